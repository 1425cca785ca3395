// Predictions off the caller's thread.
import type { AnyMatrix, Matrix64 } from '../../linalg/matrix.js';
import { runYielding } from '../../slices.js';
import type { AsyncOptions } from '../call-options.js';
import type { Method } from '../method.js';
import { type Fitted, STEPS } from '../steps.js';
import { elementsIn, type FlatTree, flatten } from '../tree.js';
import { share } from './messages.js';
import { runInBackground } from './pool.js';

export type Evaluation = 'evaluate' | 'probabilities';

/** Rows times model size. Below this, the work takes less of the caller's time than a hand-off. */
const LEAST_WORK_TO_SEND = 2e5;

interface Sharing {
  readonly size: number;
  copy?: Promise<FlatTree>;
}

const sharings = new WeakMap<Fitted, Sharing>();

function predictorOf(fitted: Fitted): Fitted {
  return { ...fitted, online: undefined };
}

function sharingOf(fitted: Fitted): Sharing {
  const sharing = sharings.get(fitted) ?? { size: 1 + elementsIn(predictorOf(fitted)) };
  sharings.set(fitted, sharing);
  return sharing;
}

/** Takes over X. The model is put into shared memory once for each fit. */
export async function evaluateInBackground(
  step: Evaluation,
  method: Method,
  fitted: Fitted,
  X: AnyMatrix,
  options: AsyncOptions,
): Promise<Matrix64> {
  const sharing = sharingOf(fitted);
  if (X.rows * sharing.size < LEAST_WORK_TO_SEND && !options.onProgress) {
    return STEPS[step](method, fitted, X);
  }
  sharing.copy ??= runYielding(share(predictorOf(fitted)));
  const request = { estimator: method.name, step, args: [await sharing.copy, flatten(X)] };
  return (await runInBackground('predictions', request, options)) as Matrix64;
}
