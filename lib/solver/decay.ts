/** Once the sources are over, passive media cannot raise the energy; the measure itself wavers far less than this. */
const PASSIVE_GROWTH = 1e4;
/** No amplifier that a float32 field can describe gains more than this. */
const ACTIVE_GROWTH = 1e12;

/** Follows the energy in the fields, to tell when a run has died away and when it has blown up. */
export class DecayWatch {
  /** The energy over the highest so far. Fields that have never been anything but zero have not decayed. */
  decay = 1;
  diverged = false;
  private peak = 0;
  private drivenPeak = 0;
  private quiet = false;

  constructor(
    private readonly shutoff: number,
    private readonly hasGain: boolean,
  ) {}

  get decayed(): boolean {
    return this.quiet && this.shutoff > 0 && this.decay < this.shutoff;
  }

  /** `quiet` says that every source is over. */
  observe(energy: number, quiet: boolean): void {
    if (!this.quiet) this.drivenPeak = Math.max(this.drivenPeak, energy);
    this.quiet = quiet;
    this.peak = Math.max(this.peak, energy);
    this.diverged = !(energy <= this.drivenPeak * (this.hasGain ? ACTIVE_GROWTH : PASSIVE_GROWTH) && energy < Infinity);
    this.decay = this.diverged || this.peak === 0 ? 1 : energy / this.peak;
  }
}
