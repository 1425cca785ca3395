import type { Scored } from '../metrics/left-out.js';
import type { Calibration } from '../solvers/calibration.js';
export interface Learned<State, Report> {
  /** All that `evaluate` needs: plain objects and arrays of primitives, typed arrays and matrices. */
  readonly state: State;
  readonly report: Report;
  /** Outputs of rows that the fit did not use. They score it, and calibrate a classifier. */
  readonly heldOut?: Scored | undefined;
  /** From a classifier that calibrates itself. Without either, training rows calibrate it. */
  readonly calibration?: Calibration | undefined;
  /** From an online method: plain data that its updates need. */
  readonly memory?: unknown;
}
