import fc from "fast-check";
import { listMaterials, material } from "../../dist/materials/library.js";
import { isBounded, passiveMedia, ring } from "../physics/stability.js";

const STEPS = 1e6;
const ROLES = ["alone", "cladding", "guide"];
const COURANTS = [0.99, 0.41, 0.7, 0.15, 1];

function expectBounded(medium, setting) {
  expect(isBounded(ring(medium, { steps: STEPS, ...setting }))).toBe(true);
}

/** Every variant in every role. The Courant number and the grid's step go round. */
const CASES = listMaterials().flatMap(({ name, variant, range: [shortest, longest] }, n) =>
  ROLES.map((role, r) => ({
    name,
    variant,
    role,
    wavelength: Math.min(Math.max(1, 1.1 * shortest), longest),
    courant: COURANTS[(n + r) % COURANTS.length],
    cellsPerWavelength: n % 2 === 0 ? 40 : 150,
  })),
);

test.each(CASES)("2D $role: $name $variant at Courant number $courant", ({ name, variant, ...setting }) =>
  expectBounded(material(name, variant), setting),
);

test.each(CASES.filter(({ role }) => role === "alone"))(
  "1D: $name $variant at Courant number $courant",
  ({ name, variant, ...setting }) => expectBounded(material(name, variant), { ...setting, dimensions: 1 }),
);

test.each([
  ["SiO2", "alone", 0.41],
  ["Al", "guide", 0.99],
  ["InP", "cladding", 0.7],
])("3D: %s as %s at Courant number %d", (name, role, courant) =>
  expectBounded(material(name), { role, courant, dimensions: 3 }),
);

test.each(ROLES)("random passive media as %s", (role) => {
  const property = fc.property(passiveMedia, fc.constantFrom(...COURANTS), (medium, courant) =>
    expectBounded(medium, { role, courant }),
  );
  fc.assert(property, { seed: 2 + ROLES.indexOf(role), numRuns: 10, endOnFailure: true });
});
