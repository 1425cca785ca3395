import type { Scored } from '../solvers/calibration.js';
export interface Learned<State, Report> {
  /** All that `evaluate` needs: plain objects and arrays of primitives, typed arrays and matrices. */
  readonly state: State;
  readonly report: Report;
  /** Scores of rows that the fit did not use. Without them, training rows calibrate a classifier. */
  readonly heldOut?: Scored | undefined;
  /** In place of `heldOut`, from a method that keeps no rows to calibrate on. */
  readonly inverseTemperature?: number | undefined;
  /** From an online method: plain data that its updates need. */
  readonly memory?: unknown;
}
