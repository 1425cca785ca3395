// The options of a call, as opposed to those of an estimator.

import type { Progress } from '../linalg/progress.js';
import { kind, optional } from '../options.js';
import type { FitOptions } from '../rows/fit-options.js';

export interface AsyncOptions {
  /** Aborting rejects the call at once and leaves the model as it was. */
  readonly signal?: AbortSignal | undefined;
  /** Called on the caller's thread, about 20 times a second at most. */
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

export type AsyncFitOptions = FitOptions & AsyncOptions;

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
