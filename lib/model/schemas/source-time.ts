import * as z from "zod";
import { type ValueOf, component, field, flag, nonNegative, oneOf, pair, positive, real } from "./common.js";
import { TimeDataset } from "./datasets.js";

const signal = {
  amplitude: field(nonNegative.default(1), "Scales the signal."),
  phase: field(real.default(0), "Phase of the carrier.", "rad"),
};
export const carrier = { ...signal, freq0: field(positive, "Carrier frequency.", "Hz") };
const pulse = {
  ...carrier,
  fwidth: field(positive, "Standard deviation of the spectrum, not its full width.", "Hz"),
  offset: field(real.min(2.5).default(5), "Delay of the pulse's peak, or of the middle of the ramp.", "1/(2π fwidth)"),
};

export const GaussianPulse = component("GaussianPulse", "A Gaussian envelope on a carrier wave.", {
  ...pulse,
  remove_dc_component: field(flag.default(true), "Shape the pulse so that it leaves no static charge behind."),
});
export type GaussianPulse = ValueOf<typeof GaussianPulse>;

export const ContinuousWave = component("ContinuousWave", "A carrier wave that ramps up and stays on.", pulse);
export type ContinuousWave = ValueOf<typeof ContinuousWave>;

export const CustomSourceTime = component("CustomSourceTime", "A sampled envelope on a carrier wave.", {
  ...pulse,
  offset: field(real.default(0), "Delay of the envelope.", "1/(2π fwidth)"),
  source_time_dataset: field(TimeDataset, "The envelope: linear between its samples, and held at its end values."),
});
export type CustomSourceTime = ValueOf<typeof CustomSourceTime>;

export const BroadbandPulse = component("BroadbandPulse", "A pulse that is strong over the whole of a wide band.", {
  ...signal,
  freq_range: field(pair(positive), "The band.", "Hz"),
  minimum_amplitude: field(real.gt(0.05).lt(0.5).default(0.3), "The least that the spectrum has there, over its peak."),
  offset: field(real.default(0), "Delay beyond that which lets the pulse start from rest.", "1/(2π bandwidth)"),
});
export type BroadbandPulse = ValueOf<typeof BroadbandPulse>;

const baseband = { ...signal, phase: field(z.literal(0).default(0), "Always 0: there is no carrier.") };
const rise_time = field(positive, "The time from 10% to 90% of the full value.", "s");
const delay = field(real.min(2.5).default(5), "Delay, in units of `rise_time`, or of `twidth` without one.");

export const BasebandStep = component("BasebandStep", "A smooth step, without a carrier.", {
  ...baseband,
  rise_time,
  offset: delay,
});
export type BasebandStep = ValueOf<typeof BasebandStep>;

export const BasebandGaussianPulse = component("BasebandGaussianPulse", "A Gaussian, without a carrier.", {
  ...baseband,
  twidth: field(positive, "Its standard deviation.", "s"),
  offset: delay,
});
export type BasebandGaussianPulse = ValueOf<typeof BasebandGaussianPulse>;

export const BasebandRectangularPulse = component("BasebandRectangularPulse", "A smooth step up, and one down.", {
  ...baseband,
  rise_time,
  twidth: field(positive, "The time between the steps.", "s"),
  offset: delay,
});
export type BasebandRectangularPulse = ValueOf<typeof BasebandRectangularPulse>;

export const BasebandCustomSourceTime = component("BasebandCustomSourceTime", "A sampled signal, without a carrier.", {
  ...baseband,
  source_time_dataset: field(TimeDataset, "The signal."),
});
export type BasebandCustomSourceTime = ValueOf<typeof BasebandCustomSourceTime>;

const SOURCE_TIMES = [
  GaussianPulse,
  ContinuousWave,
  CustomSourceTime,
  BroadbandPulse,
  BasebandStep,
  BasebandGaussianPulse,
  BasebandRectangularPulse,
  BasebandCustomSourceTime,
] as const;
export type SourceTime = ValueOf<(typeof SOURCE_TIMES)[number]>;
export const sourceTime: z.ZodType<SourceTime> = oneOf(SOURCE_TIMES);
