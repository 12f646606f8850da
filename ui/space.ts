import * as three from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { type Axis, AXES, mapAxes, type Triple } from "../lib/model/axes.js";
import type { Path } from "../lib/model/diagnostics.js";
import type { Size } from "../lib/plot/draw/layout.js";
import { pathsMeet } from "../lib/plot/draw/marks.js";
import { type ThemeName, THEMES } from "../lib/plot/draw/theme.js";
import type { Solids } from "../lib/server/view/questions.js";
import {
  axisLabels,
  ball,
  boxOf,
  cage,
  diagonalOf,
  fixtureObject,
  geometryOf,
  gridObject,
  structureObjects,
} from "./space-objects.js";

export interface Marks {
  readonly axis: Axis;
  readonly position: number;
  readonly grid: boolean;
  readonly highlight?: Path;
  readonly blowUp?: Triple<number>;
}

const TURNS: Readonly<Record<string, readonly [around: number, up: number, zoom: number]>> = {
  ArrowLeft: [0.15, 0, 1],
  ArrowRight: [-0.15, 0, 1],
  ArrowUp: [0, 0.1, 1],
  ArrowDown: [0, -0.1, 1],
  "+": [0, 0, 0.85],
  "=": [0, 0, 0.85],
  "-": [0, 0, 1 / 0.85],
};

function refill(group: three.Group, objects: readonly three.Object3D[]): void {
  group.traverse((object) => {
    const { geometry, material } = object as three.Mesh<three.BufferGeometry, three.MeshBasicMaterial>;
    for (const held of [geometry, material, material?.map]) held?.dispose();
  });
  group.clear();
  for (const object of objects) group.add(object);
}

/** A scene with z up, which is drawn only when something changes. */
export class Space {
  private readonly renderer = new three.WebGLRenderer({ antialias: true });
  private readonly camera = new three.PerspectiveCamera(28);
  private readonly scene = new three.Scene();
  private readonly parts = new three.Group();
  private readonly marks = new three.Group();
  private readonly controls: OrbitControls;
  private solids?: Solids;
  private theme = THEMES.light;

  constructor(box: HTMLElement) {
    const lamp = new three.DirectionalLight("#ffffff", 1.5);
    lamp.position.set(0.4, 0.8, 1);
    this.camera.up.set(0, 0, 1);
    this.scene.add(this.parts, this.marks, this.camera.add(lamp, lamp.target), new three.AmbientLight("#ffffff", 1.7));
    this.renderer.localClippingEnabled = true;
    this.renderer.setPixelRatio(devicePixelRatio);
    this.controls = new OrbitControls(this.camera, box.appendChild(this.renderer.domElement));
    this.controls.addEventListener("change", () => this.draw());
  }

  show(solids: Solids, themeName: ThemeName): void {
    const [theme, { bounds }] = [(this.theme = THEMES[themeName]), solids];
    const isElsewhere = !this.solids || Math.abs(Math.log(diagonalOf(this.solids.bounds) / diagonalOf(bounds))) > 0.3;
    const structures = structureObjects((this.solids = solids), theme);
    const unit = (axis: Axis, sign: number) => new three.Vector3().setComponent(axis, sign);
    const slack = diagonalOf(bounds) / 1000;
    const walls = AXES.flatMap((axis) => [
      new three.Plane(unit(axis, 1), slack - bounds.min[axis]),
      new three.Plane(unit(axis, -1), slack + bounds.max[axis]),
    ]);
    for (const object of structures) ((object as three.Mesh).material as three.Material).clippingPlanes = walls;
    const fixtures = solids.fixtures.map((fixture) =>
      fixtureObject(fixture, theme.roles[fixture.role as "source"], diagonalOf(bounds)),
    );
    this.scene.background = new three.Color(theme.paper);
    refill(this.parts, [...structures, ...fixtures, cage(bounds, theme.faint, 0), ...axisLabels(solids, theme.faint)]);
    if (isElsewhere) this.home();
  }

  mark({ axis, position, grid, highlight = [], blowUp }: Marks): void {
    const [solids, { roles, series, ink }] = [this.solids!, this.theme];
    const { bounds, structures, triangles } = solids;
    const [min, max] = [bounds.min, bounds.max].map((at) => mapAxes((a) => (a === axis ? position : at[a])));
    const index = highlight[0] === "structures" ? Number(highlight[1]) : -1;
    const glow = () =>
      new three.MeshBasicMaterial({
        color: roles.fault,
        transparent: true,
        opacity: 0.45,
        depthTest: false,
        side: three.DoubleSide,
      });
    refill(this.marks, [
      cage({ min, max }, series[0], 0.02, 0.8),
      ...(grid ? [gridObject(solids, axis, position, ink)] : []),
      ...(blowUp ? [ball(blowUp, diagonalOf(bounds) / 70, roles.fault)] : []),
      ...(structures[index]
        ? [
            new three.Mesh(
              geometryOf(triangles.subarray(structures[index - 1]?.end ?? 0, structures[index].end)),
              glow(),
            ),
          ]
        : []),
      ...solids.fixtures
        .filter(({ path }) => pathsMeet(path, highlight))
        .map((fixture) => fixtureObject(fixture, roles.fault, 1.3 * diagonalOf(bounds))),
    ]);
    this.draw();
  }

  home(): void {
    if (!this.solids) return;
    const reach = diagonalOf(this.solids.bounds);
    boxOf(this.solids.bounds).getCenter(this.controls.target);
    this.camera.position
      .set(0.5, -0.9, 0.6)
      .setLength(2.2 * reach)
      .add(this.controls.target);
    Object.assign(this.camera, { near: reach / 20, far: 40 * reach }).updateProjectionMatrix();
    Object.assign(this.controls, { minDistance: reach / 10, maxDistance: 20 * reach }).update();
  }

  press(event: KeyboardEvent): void {
    if (!Object.hasOwn(TURNS, event.key) || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const [around, up, zoom] = TURNS[event.key];
    const offset = this.camera.position.sub(this.controls.target);
    const tilt =
      Math.min(Math.PI - 0.05, Math.max(0.05, offset.angleTo(this.camera.up) - up)) - offset.angleTo(this.camera.up);
    offset
      .applyAxisAngle(this.camera.up.clone().cross(offset).normalize(), tilt)
      .applyAxisAngle(this.camera.up, around);
    offset.multiplyScalar(zoom).add(this.controls.target);
    this.controls.update();
  }

  resize({ width, height }: Size): void {
    this.renderer.setSize(width, height);
    // A narrow box must still hold the labels at the sides.
    Object.assign(this.camera, {
      aspect: width / height,
      zoom: Math.min(1, width / height / 1.25),
    }).updateProjectionMatrix();
    this.draw();
  }

  dispose(): void {
    for (const group of [this.parts, this.marks]) refill(group, []);
    this.controls.dispose();
    this.renderer.dispose();
    this.renderer.forceContextLoss();
  }

  private draw(): void {
    this.renderer.render(this.scene, this.camera);
  }
}
