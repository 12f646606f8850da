/** A small GDSII writer for the examples and tests. Coordinates are whole steps of the file's grid. */

const words = (...values) => Buffer.from(Uint16Array.from(values).buffer).swap16();
const integers = (...values) => Buffer.from(Int32Array.from(values, Math.round).buffer).swap32();

function characters(text) {
  const bytes = Buffer.from(text);
  return Buffer.concat([bytes, Buffer.alloc(bytes.length % 2)]);
}

/** A sign, a power of 16 in excess 64, and a fraction of 56 bits. */
function real(value) {
  const bytes = Buffer.alloc(8);
  if (value === 0) return bytes;
  const power = Math.floor(Math.log2(Math.abs(value)) / 4) + 1;
  bytes.writeBigUInt64BE(BigInt(Math.round((Math.abs(value) / 16 ** power) * 2 ** 56)));
  bytes[0] = (value < 0 ? 0x80 : 0) | (power + 64);
  return bytes;
}

/** `code` holds the kind of record in its high byte, and the type of its data in the low one. */
const record = (code, data = Buffer.alloc(0)) => Buffer.concat([words(data.length + 4, code), data]);
const element = (code, ...records) => Buffer.concat([record(code), ...records, record(0x1100)]);
const onLayer = ([layer, type], code = 0x0e02) => [record(0x0d02, words(layer)), record(code, words(type))];
const xy = (points) => record(0x1003, integers(...points.flat()));
/** A fixed date, so that the same design gives the same bytes. */
const DATES = words(2000, 1, 1, 0, 0, 0, 2000, 1, 1, 0, 0, 0);

const corners = (x0, y0, x1, y1) => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
  [x0, y0],
];

export const boundary = (layer, points) => element(0x0800, ...onLayer(layer), xy([...points, points[0]]));
export const rectangle = (layer, ...edges) => element(0x0800, ...onLayer(layer), xy(corners(...edges)));
export const box = (layer, ...edges) => element(0x2d00, ...onLayer(layer, 0x2e02), xy(corners(...edges)));

export function path(layer, points, width, { type = 0, extensions } = {}) {
  const ends = extensions?.map((length, end) => record(end === 0 ? 0x3003 : 0x3103, integers(length))) ?? [];
  const style = [record(0x2102, words(type)), record(0x0f03, integers(width)), ...ends];
  return element(0x0900, ...onLayer(layer), ...style, xy(points));
}

export const text = (layer, at, string) =>
  element(0x0c00, ...onLayer(layer, 0x1602), xy([at]), record(0x1906, characters(string)));

/** A SiEPIC pin. `outwards` is the unit vector out of the device. */
export function pin(layer, name, [x, y], outwards, width) {
  const ends = [-10, 10].map((along) => [x + along * outwards[0], y + along * outwards[1]]);
  return Buffer.concat([path(layer, ends, width), text(layer, [x, y], name)]);
}

/** With `array: { columns, rows, columnStep, rowStep }` it places many copies. `absolute` fixes size and angle. */
export function reference(name, at = [0, 0], { reflected, absolute, magnification = 1, degrees = 0, array } = {}) {
  const placement = [
    record(0x1206, characters(name)),
    record(0x1a01, words((reflected ? 0x8000 : 0) | (absolute ? 0x0006 : 0))),
    record(0x1b05, real(magnification)),
    record(0x1c05, real(degrees)),
  ];
  if (!array) return element(0x0a00, ...placement, xy([at]));
  const { columns, rows, columnStep, rowStep } = array;
  const after = (count, step) => at.map((start, axis) => start + count * step[axis]);
  const points = [at, after(columns, columnStep), after(rows, rowStep)];
  return element(0x0b00, ...placement, record(0x1302, words(columns, rows)), xy(points));
}

/** `cells` maps each name to a list of elements, and `unit` is the grid's step in metres. */
export function library(cells, { unit = 1e-9 } = {}) {
  return Buffer.concat([
    record(0x0002, words(600)),
    record(0x0102, DATES),
    record(0x0206, characters("leapwave")),
    record(0x0305, Buffer.concat([real(unit / 1e-6), real(unit)])),
    ...Object.entries(cells).flatMap(([name, elements]) => [
      record(0x0502, DATES),
      record(0x0606, characters(name)),
      ...elements,
      record(0x0700),
    ]),
    record(0x0400),
  ]);
}
