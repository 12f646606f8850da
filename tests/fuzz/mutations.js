/** Ways to damage bytes and values. Each takes the dice of tests/seeded.js. */
import { range } from "../seeded.js";

const WORDS = [0, 1, 0x7f, 0x80, 0xff, 0x7fff, 0x8000, 0xffff, 0x7fffffff, 0x80000000, 0xffffffff, 0x7fc00000];
const TEXTS = [
  "",
  "-",
  "1e999",
  "NaN",
  "\0",
  '"',
  ",",
  ";",
  "\r",
  "\n",
  "\t",
  "#",
  "9".repeat(400),
  " ".repeat(20_000),
  "[".repeat(2000),
  "\uFEFF",
];

const spliced = (bytes, at, length, insert) =>
  Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + length)]);

const BYTE_CHANGES = [
  (bytes, at) => bytes.subarray(0, at),
  (bytes, at, { whole }) => spliced(bytes, at, 1, Buffer.of(bytes[at] ^ (1 << whole(0, 7)))),
  (bytes, at, { whole }) => spliced(bytes, at, whole(1, 60), Buffer.alloc(0)),
  (bytes, at, { whole, pick }) => spliced(bytes, at, whole(0, 4), Buffer.from(pick(TEXTS))),
  (bytes, at, { whole, pick }) =>
    spliced(bytes, at, 0, Buffer.concat(Array(pick([1, 1, 500])).fill(bytes.subarray(at, at + whole(1, 120))))),
  ...["writeUIntBE", "writeUIntLE"].map((write) => (bytes, at, { pick }) => {
    const word = Buffer.alloc(pick([1, 2, 4]));
    word[write](pick(WORDS) % 256 ** word.length, 0, word.length);
    return spliced(bytes, at - (at % word.length), word.length, word);
  }),
];

export function damagedBytes(bytes, dice) {
  return range(dice.pick([1, 1, 2, 5])).reduce(
    (last) => dice.pick(BYTE_CHANGES)(last, dice.whole(0, last.length - 1), dice),
    bytes,
  );
}

const NUMBERS = [
  0,
  -0,
  1,
  -1,
  2,
  3,
  0.5,
  7,
  1e-320,
  1e-30,
  1e30,
  1e308,
  -1e308,
  2 ** 31 - 1,
  2 ** 31,
  2 ** 32,
  -(2 ** 31),
  NaN,
  Infinity,
  -Infinity,
];
const STRANGERS = [undefined, null, true, "", "box", [], {}, new Float64Array(0), new Uint8Array(3), 1n];

/** A copy of a tree of objects, lists and typed arrays, with one place changed. */
export function damagedValue(value, dice) {
  const { chance, pick, whole } = dice;
  if (chance(0.03)) return pick(STRANGERS);
  if (typeof value === "number") return pick(NUMBERS);
  if (typeof value === "boolean") return !value;
  if (ArrayBuffer.isView(value)) {
    if (value.length === 0 || chance(0.2))
      return value.constructor.from({ length: whole(0, value.length + 2) }, (_, n) => value[n] ?? 1);
    return chance(0.2) ? value.slice().fill(pick(NUMBERS)) : value.with(whole(0, value.length - 1), pick(NUMBERS));
  }
  const keys = Object.keys(typeof value === "object" ? (value ?? {}) : {});
  if (keys.length === 0) return pick(STRANGERS);
  const key = pick(keys);
  if (!Array.isArray(value)) return { ...value, [key]: damagedValue(value[key], dice) };
  if (chance(0.1)) return chance(0.5) ? value.toSpliced(Number(key), 1) : [...value, value[key]];
  return value.with(Number(key), damagedValue(value[key], dice));
}
