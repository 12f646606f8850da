/** Reads a drawing back, using only what a person sees: the ticks give the scales. */
import { XMLParser } from "fast-xml-parser";
import { decode } from "fast-png";

function* elementsIn(nodes) {
  for (const node of nodes) {
    const name = Object.keys(node).find((key) => key !== ":@");
    if (name === "#text") continue;
    yield { name, text: node[name].map((child) => child["#text"] ?? "").join(""), ...node[":@"] };
    yield* elementsIn(node[name]);
  }
}

export function drawn(svg) {
  const options = {
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: "",
    parseTagValue: false,
    htmlEntities: true,
  };
  const elements = [...elementsIn(new XMLParser(options).parse(svg, true))];
  const ofClass = (name) => elements.filter((element) => element.class === name);
  const ticks = (name, key) => ofClass(name).map((tick) => [Number(tick[key]), Number(tick.text.replace("−", "-"))]);
  const through = (pairs, from, to) => (value) => {
    const [first, last] = [pairs[0], pairs.at(-1)];
    return first[to] + ((last[to] - first[to]) * (value - first[from])) / (last[from] - first[from]);
  };
  const [xs, ys] = [ticks("x-tick", "x"), ticks("y-tick", "y")];
  const pointsOf = ({ d }) =>
    [...d.matchAll(/[ML](-?[\d.]+),(-?[\d.]+)/g)].map(([, x, y]) => [
      through(xs, 0, 1)(Number(x)),
      through(ys, 0, 1)(Number(y)),
    ]);
  return {
    ofClass,
    pointsOf,
    names: elements.map(({ name }) => name),
    texts: elements.filter(({ name }) => name === "text" || name === "title").map(({ text }) => text),
    colourTicks: ticks("colour-tick", "y").map(([, value]) => value),
    toPixel: (x, y) => [through(xs, 1, 0)(x), through(ys, 1, 0)(y)],
    /** [least x, least y, greatest x, greatest y] of the first shape of a class. */
    boundsOf(name) {
      const points = pointsOf(ofClass(name)[0]);
      return [Math.min, Math.max].flatMap((pick) => [0, 1].map((axis) => pick(...points.map((point) => point[axis]))));
    },
  };
}

/** Returns the function that gives the colour at a point of a plot's PNG, in the units of its axes. */
export async function painted(picture) {
  const [{ toPixel }, { data, width, channels }] = [drawn(picture.svg()), decode(await picture.png())];
  return (...point) => {
    const [x, y] = toPixel(...point).map((pixel) => Math.floor(2 * pixel));
    return [...data.subarray((y * width + x) * channels, (y * width + x) * channels + 3)];
  };
}

export const near = (values, digits = 2) =>
  values.map((value) => (Array.isArray(value) ? near(value, digits) : expect.closeTo(value, digits)));
