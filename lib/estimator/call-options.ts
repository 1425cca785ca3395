// The options of a call, as opposed to those of an estimator.
import { isList } from '../linalg/input.js';
import type { Progress } from '../linalg/progress.js';
import { kind, optional } from '../options.js';

export interface FitOptions {
  /** A weight of at least 0 for each row. A weight of 2 equals a doubled row. */
  readonly sampleWeight?: ArrayLike<number> | undefined;
}

export interface AsyncOptions {
  /** Aborting rejects the call at once and leaves the model as it was. */
  readonly signal?: AbortSignal | undefined;
  /** Called on the caller's thread, about 20 times a second at most. */
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

export type AsyncFitOptions = FitOptions & AsyncOptions;

export const FIT_RULES = {
  sampleWeight: optional(kind<ArrayLike<number>>('an array of numbers', isList), 'row weights'),
};

export const ASYNC_RULES = {
  signal: optional(
    kind<AbortSignal>('an AbortSignal', (value) => value instanceof AbortSignal),
    'stops the call',
  ),
  onProgress: optional(
    kind<(progress: Progress) => void>('a function', (value) => typeof value === 'function'),
    'receives progress',
  ),
};
