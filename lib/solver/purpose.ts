/** What makes a run one of the two of a gradient: an assembly of its own, and more to read at its end. */
import type { Diagnostic } from "../model/diagnostics.js";
import type { Derivative } from "../model/gradients.js";
import type { Cure } from "../plan/grid/fallback.js";
import type { Engine } from "../plan/native/engine.js";
import type { Excitation } from "../plan/sources/excitation.js";
import type { Tape } from "./adjoint/tape.js";
import type { Assembly } from "./assembly.js";

export interface Ending {
  /** It still has its fields. */
  readonly engine: Engine;
  readonly steps: number;
  readonly decay: number;
  readonly diverged: boolean;
  readonly cures: readonly Cure[];
}

export interface Conclusion {
  readonly tape?: Tape;
  readonly derivatives?: readonly Derivative[];
  /** In place of the run's own. */
  readonly warnings?: readonly Diagnostic[];
}

export interface Purpose {
  /** A run that starts again asks again, and its observers must then be new. */
  assembly(): Pick<Assembly, "spec" | "observers"> & {
    readonly excitation: Pick<Excitation, "currents" | "quietStep" | "warnings">;
  };
  conclude(ending: Ending): Conclusion;
}
