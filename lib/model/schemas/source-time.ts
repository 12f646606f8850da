import { component, field, flag, nonNegative, oneOf, positive, real } from "./common.js";
import { TimeDataset } from "./datasets.js";

export const carrier = {
  amplitude: field(nonNegative.default(1), "Scales the signal."),
  phase: field(real.default(0), "Phase of the carrier.", "rad"),
  freq0: field(positive, "Carrier frequency.", "Hz"),
};
const pulse = {
  ...carrier,
  fwidth: field(positive, "Standard deviation of the spectrum, not its full width.", "Hz"),
  offset: field(real.min(2.5).default(5), "Delay of the pulse's peak, or of the middle of the ramp.", "1/(2π fwidth)"),
};

export const GaussianPulse = component("GaussianPulse", "A Gaussian envelope on a carrier wave.", {
  ...pulse,
  remove_dc_component: field(flag.default(true), "Shape the pulse so that it leaves no static charge behind."),
});
export const ContinuousWave = component("ContinuousWave", "A carrier wave that ramps up and stays on.", pulse);
export const CustomSourceTime = component("CustomSourceTime", "A sampled envelope on a carrier wave.", {
  ...pulse,
  offset: field(real.default(0), "Delay of the envelope.", "1/(2π fwidth)"),
  source_time_dataset: field(TimeDataset, "The envelope: linear between its samples, and held at its end values."),
});

export const sourceTime = oneOf([GaussianPulse, ContinuousWave, CustomSourceTime]);
