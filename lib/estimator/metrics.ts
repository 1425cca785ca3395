// The scores of classifiers and regressors, on checked data.
import { columnMoments } from '../features/moments.js';
import { addScaled, rowDots, scaleRows, sum } from '../linalg/elementwise.js';
import { clone, type Dense } from '../linalg/matrix.js';
import { transpose } from '../linalg/products.js';
import type { Label } from './targets.js';

/** The weighted share of rows whose label was predicted. */
export function accuracyOf(
  actual: ArrayLike<Label>,
  predicted: ArrayLike<Label>,
  weights: Float64Array | null,
): number {
  let right = 0;
  for (let i = 0; i < actual.length; i++)
    if (actual[i] === predicted[i]) right += weights?.[i] ?? 1;
  return right / (weights ? sum(weights) : actual.length);
}

/** R2, averaged over outputs. A constant output scores 1 if it is predicted exactly, else 0. */
export function r2Of(actual: Dense, predicted: Dense, weights: Float64Array | null): number {
  const errors = scaleRows(
    addScaled(clone(actual), predicted, -1),
    weights?.map(Math.sqrt) ?? null,
  );
  const total = weights ? sum(weights) : actual.rows;
  const { deviation } = columnMoments(actual, weights);
  const scores = rowDots(transpose(errors)).map((squares, k) =>
    deviation[k] > 0 ? 1 - squares / total / deviation[k] ** 2 : Number(squares === 0),
  );
  return sum(scores) / scores.length;
}
