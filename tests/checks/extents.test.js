import fc from "fast-check";
import { extentOf } from "../../dist/checks/extents.js";
import { boundsOf } from "../../dist/geometry/bounds.js";
import { Box } from "../../dist/model/schemas/geometry.js";
import { inputOf } from "../io/arbitraries.js";

test("a box's extent is its bounds", () => {
  const property = fc.property(inputOf(Box), (input) => {
    const box = Box.parse(input);
    expect(extentOf(box)).toEqual(boundsOf(box));
  });
  fc.assert(property, { seed: 1 });
});
