/** The dimensions of each class of data array, outermost first. */
export const DATA_ARRAY_DIMS = deepFreeze({
  CellDataArray: ["cell_index", "vertex_index"],
  ChargeDataArray: ["n", "p"],
  CurrentFreqModeDataArray: ["f", "mode_index"],
  CurrentFreqTerminalModeDataArray: ["f", "terminal_label", "mode_index"],
  DiffractionDataArray: ["orders_x", "orders_y", "f"],
  DipoleEmissionDataArray: ["dipole_axis", "f"],
  DipoleEmissionPositionDataArray: ["index", "dipole_axis", "f"],
  EMEFreqModeDataArray: ["f", "sweep_index", "eme_cell_index", "mode_index"],
  FieldProjectionAngleDataArray: ["r", "theta", "phi", "f"],
  FieldProjectionCartesianDataArray: ["x", "y", "z", "f"],
  FieldProjectionKSpaceDataArray: ["ux", "uy", "r", "f"],
  FluxDataArray: ["f"],
  FluxTimeDataArray: ["t"],
  FreqDataArray: ["f"],
  FreqModeDataArray: ["f", "mode_index"],
  GroupIndexDataArray: ["f", "mode_index"],
  HeatDataArray: ["T"],
  ImpedanceFreqModeDataArray: ["f", "mode_index"],
  ImpedanceFreqTerminalTerminalDataArray: ["f", "terminal_label_out", "terminal_label_in"],
  IndexedDataArray: ["index"],
  IndexedFieldDataArray: ["index", "axis", "f"],
  IndexedFieldTimeDataArray: ["index", "axis", "t"],
  IndexedFieldVoltageDataArray: ["index", "axis", "voltage"],
  IndexedFreqDataArray: ["index", "f"],
  IndexedSurfaceFieldDataArray: ["index", "side", "axis", "f"],
  IndexedSurfaceFieldTimeDataArray: ["index", "side", "axis", "t"],
  IndexedSurfaceFreqDataArray: ["index", "side", "f"],
  IndexedSurfaceTimeDataArray: ["index", "side", "t"],
  IndexedTimeDataArray: ["index", "t"],
  IndexedVoltageDataArray: ["index", "voltage"],
  ModeAmpsDataArray: ["direction", "f", "mode_index"],
  ModeAmpsTimeDataArray: ["direction", "t", "mode_index"],
  ModeDispersionDataArray: ["f", "mode_index"],
  ModeIndexDataArray: ["f", "mode_index"],
  PointDataArray: ["index", "axis"],
  ScalarFieldDataArray: ["x", "y", "z", "f"],
  ScalarFieldTimeDataArray: ["x", "y", "z", "t"],
  ScalarModeFieldDataArray: ["x", "y", "z", "f", "mode_index"],
  SpatialDataArray: ["x", "y", "z"],
  TimeDataArray: ["t"],
  TriangleMeshDataArray: ["face_index", "vertex_index", "axis"],
  VoltageFreqModeDataArray: ["f", "mode_index"],
  VoltageFreqTerminalModeDataArray: ["f", "terminal_label", "mode_index"],
} as const);

function deepFreeze<Table extends Record<string, readonly string[]>>(table: Table): Table {
  Object.values(table).forEach((dims) => Object.freeze(dims));
  return Object.freeze(table);
}

/** A class of data array that files can hold. */
export type DataArrayType = keyof typeof DATA_ARRAY_DIMS;

export function isDataArrayType(name: unknown): name is DataArrayType {
  return typeof name === "string" && Object.hasOwn(DATA_ARRAY_DIMS, name);
}

export type Coordinate = number | string;
export type Coordinates = Readonly<Record<string, readonly Coordinate[]>>;

/** Element types that an array keeps as given, so that files survive a round trip bit for bit. */
export const STORAGE_TYPES = {
  Float32Array,
  Float64Array,
  Int8Array,
  Int16Array,
  Int32Array,
  BigInt64Array,
  Uint8Array,
  Uint16Array,
  Uint32Array,
  BigUint64Array,
};
export type StorageName = keyof typeof STORAGE_TYPES;

/** 64-bit integers are held as doubles, which is exact up to 2^53, and keep their name in `DataArray.storage`. */
export type Values =
  Float32Array | Float64Array | Int8Array | Int16Array | Int32Array | Uint8Array | Uint16Array | Uint32Array;

/** The name of a typed array's class, whichever realm made it. */
export function storageNameOf(values: unknown): StorageName | undefined {
  const name = ArrayBuffer.isView(values) ? (values as Values)[Symbol.toStringTag] : undefined;
  return name !== undefined && Object.hasOwn(STORAGE_TYPES, name) ? name : undefined;
}

/** Zeros of the same element type as `values`. */
export function allocateLike(values: Values, length: number): Values {
  return new STORAGE_TYPES[values[Symbol.toStringTag]](length);
}
