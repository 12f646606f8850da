/** The fields on perfect conductors, where E is normal to the surface and H lies along it. */
import { AXES, AXIS_NAMES } from "../../model/axes.js";
import { adoptArray, type DataArray } from "../../model/data-array.js";
import { invalidInput } from "../../model/diagnostics.js";
import type { SurfaceMesh } from "../../model/geometry/surface-mesh.js";
import { timeSamples } from "../../model/grid/monitor-grid.js";
import { timeStep } from "../../model/grid/time.js";
import type * as Model from "../../model/types.js";
import { ConductorSurface } from "../../plan/monitors/conductors.js";
import { reelOf } from "../../plan/monitors/film.js";
import type { Recording } from "../../plan/monitors/recording.js";
import type { Engine } from "../../plan/native/engine.js";
import { historyObserver } from "./history.js";
import type { Observer } from "./observer.js";
import { overFrequencies, scatteredSpectrum, scatteredTrace } from "./scatter.js";

type SurfaceMonitor = Model.SurfaceFieldMonitor | Model.SurfaceFieldTimeMonitor;
type Field = "E" | "H";

const SIDES = ["outside", "inside"];

function surfaceOf(sim: Model.Simulation, monitor: SurfaceMonitor) {
  const surface = new ConductorSurface(sim, monitor);
  const { mesh } = surface;
  if (mesh.vertices.length === 0) {
    throw invalidInput(
      "no_conductor_surface",
      ["monitors", sim.monitors.indexOf(monitor)],
      "The grid shows no surface of a perfect conductor inside the monitor.",
      "Widen the monitor, or refine the grid until the conductor holds some of its points.",
    );
  }
  const fields = [...new Set(monitor.fields)].map((field) => ({
    field,
    components: AXIS_NAMES.map((axis) => `${field}${axis}` as const).map((name) => ({
      name,
      sums: surface.sums(name),
    })),
  }));
  return { mesh, fields, size: mesh.vertices.length * SIDES.length * AXES.length };
}

/** From three components, each [vertex][side][part], to the field that a conductor allows: [vertex][side][axis][part]. */
function allowed({ vertices }: SurfaceMesh, field: Field, components: readonly Float64Array[]): Float64Array {
  const values = new Float64Array(3 * components[0].length);
  for (let n = 0; n < components[0].length; n++) {
    const [row, part] = [n >> 1, n % 2];
    const { normal } = vertices[row >> 1];
    const across = normal[0] * components[0][n] + normal[1] * components[1][n] + normal[2] * components[2][n];
    for (const axis of AXES) {
      const normalPart = across * normal[axis];
      values[2 * (3 * row + axis) + part] = field === "E" ? normalPart : components[axis][n] - normalPart;
    }
  }
  return values;
}

/** The coordinates of a field but for the last, and the function that puts the fields on the mesh. */
function layoutOf(sim: Model.Simulation, { vertices, triangles }: SurfaceMesh) {
  const coords = { index: [...vertices.keys()], axis: AXES };
  const vectors = (key: "position" | "normal") =>
    adoptArray({ type: "PointDataArray", coords, values: vertices.flatMap((vertex) => vertex[key]) });
  const cells = adoptArray({
    type: "CellDataArray",
    coords: { cell_index: [...triangles.keys()], vertex_index: AXES },
    values: triangles.flat(),
    storage: "BigInt64Array",
  });
  const [points, normals] = [vectors("position"), vectors("normal")];
  const onMesh = (values: DataArray) =>
    ({ type: "TriangularSurfaceDataset", attrs: {}, points, values, cells }) as const;
  return {
    coords: { ...coords, side: SIDES },
    assemble: (arrays: readonly (readonly [Field, DataArray])[]) => ({
      attrs: {},
      E: null,
      H: null,
      ...Object.fromEntries(arrays.map(([field, values]) => [field, onMesh(values)])),
      normal: onMesh(normals),
      symmetry: [0, 0, 0] as const,
      symmetry_center: sim.center,
    }),
  };
}

export function surfaceObserver(
  monitor: Model.SurfaceFieldMonitor,
  sim: Model.Simulation,
  recording: Recording,
): Observer {
  const { mesh, fields, size } = surfaceOf(sim, monitor);
  const { coords, assemble } = layoutOf(sim, mesh);
  const record = recording.spectra(monitor);
  const readers = fields.map(({ field, components }) => {
    const spectra = components.map(({ name, sums }) => scatteredSpectrum(record, name, sums.points));
    return (engine: Engine, f: number) =>
      allowed(
        mesh,
        field,
        components.map(({ sums }, axis) => sums.of(spectra[axis](engine, f))),
      );
  });
  return {
    read(engine): Model.SurfaceFieldData {
      const layout = { type: "IndexedSurfaceFieldDataArray", coords: { ...coords, f: monitor.freqs } } as const;
      const arrays = fields.map(({ field }, n) => {
        const values = overFrequencies(size, monitor.freqs.length, (f) => readers[n](engine, f));
        return [field, adoptArray({ ...layout, values, complex: true })] as const;
      });
      return { type: "SurfaceFieldData", monitor, ...assemble(arrays) };
    },
  };
}

export function surfaceTimeObserver(
  monitor: Model.SurfaceFieldTimeMonitor,
  sim: Model.Simulation,
  recording: Recording,
): Observer {
  const { mesh, fields, size } = surfaceOf(sim, monitor);
  const { coords, assemble } = layoutOf(sim, mesh);
  const clock = timeSamples(sim, monitor);
  const reels = fields.map(({ field, components }) => {
    const traces = components.map(({ name, sums }) => scatteredTrace(recording, clock, name, sums.points));
    const next = (engine: Engine) => {
      const frames = traces.map((trace) => trace(engine));
      // A component that the walls keep at zero has no points, and so no frames.
      const times = Math.max(...frames.map(({ length }) => length));
      const values = new Float32Array(times * size);
      for (let time = 0; time < times; time++) {
        const sampled = components.map(({ sums }, axis) => sums.of(frames[axis][time]));
        const frame = allowed(mesh, field, sampled);
        for (let n = 0; n < size; n++) values[time * size + n] = frame[2 * n];
      }
      return values;
    };
    return reelOf(size, next);
  });
  return historyObserver(reels, clock, timeStep(sim), (t, values): Model.SurfaceFieldTimeData => {
    const layout = { type: "IndexedSurfaceFieldTimeDataArray", coords: { ...coords, t } } as const;
    const arrays = fields.map(({ field }, n) => [field, adoptArray({ ...layout, values: values[n] })] as const);
    return { type: "SurfaceFieldTimeData", monitor, ...assemble(arrays) };
  });
}
