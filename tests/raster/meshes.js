import { DataArray } from "../../dist/model/data-array.js";

export function mesh(triangles) {
  const coords = { face_index: triangles.map((_, n) => n), vertex_index: [0, 1, 2], axis: [0, 1, 2] };
  const surface_mesh = DataArray.from({ type: "TriangleMeshDataArray", coords, values: triangles.flat(2) });
  return { type: "TriangleMesh", mesh_dataset: { type: "TriangleMeshDataset", surface_mesh } };
}

/** The twelve triangles of a box, half of them wound inwards. */
export function boxTriangles(min, max) {
  const corner = (bits) => [0, 1, 2].map((k) => (bits & (1 << k) ? max : min)[k]);
  return [0, 1, 2].flatMap((k) => {
    const [u, v] = [1 << ((k + 1) % 3), 1 << ((k + 2) % 3)];
    return [0, 1 << k].flatMap((w) => [[w, w + u, w + u + v].map(corner), [w, w + u + v, w + v].map(corner)]);
  });
}

/** The eight triangles of |x| + |y| + |z| = r. */
export const octahedron = (r) =>
  [r, -r].flatMap((x) =>
    [r, -r].flatMap((y) =>
      [r, -r].map((z) => [
        [x, 0, 0],
        [0, y, 0],
        [0, 0, z],
      ]),
    ),
  );
