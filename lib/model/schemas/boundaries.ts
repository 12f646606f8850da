import * as z from "zod";
import { component, each, field, index, name, nonNegative, oneOf, real } from "./common.js";

const RATE = "2 ε0/dt";
const order = field(index.default(3), "The power of depth with which this parameter is graded.");
const sigma = {
  sigma_order: order,
  sigma_min: field(nonNegative.default(0), "Conductivity at the inner face.", RATE),
  sigma_max: field(nonNegative.default(1.5), "Conductivity at the outer face.", RATE),
};

export const AbsorberParams = component("AbsorberParams", "The grading of an absorber.", sigma);
export const PMLParams = component("PMLParams", "The grading of a perfectly matched layer.", {
  ...sigma,
  kappa_order: order,
  kappa_min: field(nonNegative.default(0), "Real stretch at the inner face."),
  kappa_max: field(nonNegative.default(1.5), "Real stretch at the outer face."),
  alpha_order: order,
  alpha_min: field(nonNegative.default(0), "Frequency shift at the outer face.", RATE),
  alpha_max: field(nonNegative.default(1.5), "Frequency shift at the inner face.", RATE),
});

const layers = (usual: number) => field(z.int().min(6).default(usual), "Cells added outside the domain.");
const GRADING = "How the layers are graded.";

export const PML = component("PML", "A perfectly matched layer.", {
  name,
  num_layers: layers(12),
  parameters: field(PMLParams.prefault({ kappa_min: 1, kappa_max: 3, alpha_order: 1, alpha_max: 0 }), GRADING),
});
export const StablePML = component("StablePML", "A thicker matched layer that diverges less readily.", {
  name,
  num_layers: layers(40),
  parameters: field(
    PMLParams.prefault({ sigma_max: 1, kappa_min: 1, kappa_max: 5, alpha_order: 1, alpha_max: 0.9 }),
    GRADING,
  ),
});
export const Absorber = component("Absorber", "A graded conductor: always stable, but it reflects more than a PML.", {
  name,
  num_layers: layers(40),
  parameters: field(AbsorberParams.prefault({ sigma_max: 6.4 }), GRADING),
});
export const Periodic = component("Periodic", "Joins a wall to the opposite one.", { name });
export const PECBoundary = component("PECBoundary", "A perfect electric conductor.", { name });
export const PMCBoundary = component("PMCBoundary", "A perfect magnetic conductor.", { name });
export const BlochBoundary = component("BlochBoundary", "Joins a wall to the opposite one with a phase shift.", {
  name,
  bloch_vec: field(real, "The wave vector along this axis.", "2π/size"),
});

const boundaryEdge = oneOf([PML, StablePML, Absorber, Periodic, PECBoundary, PMCBoundary, BlochBoundary]);

export const Boundary = component(
  "Boundary",
  "The two walls of one axis.",
  each(["plus", "minus"], field(boundaryEdge.prefault({ type: "PML" }), "The wall on this side.")),
);
export const BoundarySpec = component(
  "BoundarySpec",
  "The walls of the domain.",
  each(["x", "y", "z"], field(Boundary.prefault({}), "The walls across this axis.")),
);
