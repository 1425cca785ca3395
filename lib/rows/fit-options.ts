import { isList } from '../linalg/input.js';
import { kind, optional } from '../options.js';
export interface FitOptions {
  /** A weight of at least 0 for each row. A weight of 2 equals a doubled row. */
  readonly sampleWeight?: ArrayLike<number> | undefined;
}

export const FIT_RULES = {
  sampleWeight: optional(kind<ArrayLike<number>>('an array of numbers', isList), 'row weights'),
};
