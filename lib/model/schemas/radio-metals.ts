/** The surface of a lossy metal at radio frequencies. */
import { type ValueOf, component, count, field, flag, list, nonNegative, pair, positive, real } from "./common.js";

export const HammerstadSurfaceRoughness = component("HammerstadSurfaceRoughness", "Roughness by its RMS height.", {
  rq: field(positive, "RMS height of the surface.", "µm"),
  roughness_factor: field(real.gt(1).default(2), "The most by which the loss is multiplied."),
});
export type HammerstadSurfaceRoughness = ValueOf<typeof HammerstadSurfaceRoughness>;

export const HuraySurfaceRoughness = component("HuraySurfaceRoughness", "Roughness as spheres on a base.", {
  relative_area: field(positive.default(1), "Area of the base over that of a flat surface."),
  coeffs: field(list(pair(positive)), "For each size of sphere, its share of the area and its radius.", "1, µm"),
});
export type HuraySurfaceRoughness = ValueOf<typeof HuraySurfaceRoughness>;

export const SurfaceImpedanceFitterParam = component(
  "SurfaceImpedanceFitterParam",
  "How poles are fitted to a surface impedance.",
  {
    max_num_poles: field(count.default(5), "The most poles to use."),
    tolerance_rms: field(nonNegative.default(1e-3), "The error at which to stop."),
    frequency_sampling_points: field(count.default(20), "How many frequencies are fitted."),
    log_sampling: field(flag.default(true), "Space them in equal ratios; false takes equal steps."),
  },
);
export type SurfaceImpedanceFitterParam = ValueOf<typeof SurfaceImpedanceFitterParam>;
