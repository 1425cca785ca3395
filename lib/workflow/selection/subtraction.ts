// The statistics of each fold's training rows, as those of all rows less those of the fold.
import type { FeatureMap } from '../../features/feature-map.js';
import { type Rows, selectRows } from '../../features/rows.js';
import { addScaled, sum } from '../../linalg/elementwise.js';
import { diagonalOf } from '../../linalg/matrix.js';
import { addRows, createStatistics, type Statistics } from '../../solvers/statistics.js';

/** If the sums of all folds are larger than this, a second pass stands in for keeping them. */
const MOST_KEPT_BYTES = 2 ** 28;
/** Where a fold leaves less than this share of the sums, subtracting it cancels digits. */
const LEAST_REMAINDER = 0.1;

/** y = beta y + x */
function combine(y: Statistics, x: Statistics, beta: number): Statistics {
  for (const part of ['gram', 'cross', 'totals'] as const) addScaled(y[part], x[part], 1, beta);
  return y;
}

function traceOf({ gram }: Statistics): number {
  return sum(diagonalOf(gram));
}

/**
 * Sums all rows, and returns a function to be called once for each fold of `held`. That gives
 * undefined where the training rows are better summed anew.
 */
export function subtractor(
  map: FeatureMap,
  whole: Rows,
  held: readonly number[][],
): (fold: number) => Statistics | undefined {
  // All sums are taken about the same origins, those that suit `whole`.
  const sumsOf = (indices: readonly number[]): Statistics =>
    addRows(createStatistics(map, whole), map, selectRows(whole, indices));
  const total = createStatistics(map, whole);
  const kept = held.length * total.gram.data.byteLength <= MOST_KEPT_BYTES ? held.map(sumsOf) : [];
  for (const part of kept) combine(total, part, 1);
  if (kept.length === 0) addRows(total, map, whole);
  return (fold) => {
    const rest = combine(kept[fold] ?? sumsOf(held[fold]), total, -1);
    return traceOf(rest) > LEAST_REMAINDER * traceOf(total) ? rest : undefined;
  };
}
