// The statistics of each fold's training rows, as those of all rows less those of the fold.

import type { FeatureMap } from '../../features/feature-map.js';
import { traceOf } from '../../linalg/vectors.js';
import { type Rows, selectRows } from '../../rows/rows.js';
import {
  addGramSums,
  addRows,
  copyGramSums,
  createGramSums,
  type GramSums,
} from '../../solvers/sums/gram-sums.js';

/** If the sums of all folds are larger than this, a second pass stands in for keeping them. */
const MOST_KEPT_BYTES = 2 ** 28;
/** Where a fold leaves less than this share of the sums, subtracting it cancels digits. */
const LEAST_REMAINDER = 0.1;

/**
 * Sums all rows, and returns a function of a place in `held`. That gives undefined where the
 * training rows are better summed anew.
 */
export function subtractor(
  map: FeatureMap,
  whole: Rows,
  held: readonly number[][],
): (fold: number) => GramSums | undefined {
  // All sums are taken about the same origins, those that suit `whole`.
  const sumsOf = (indices: readonly number[]): GramSums =>
    addRows(createGramSums(map, whole), map, selectRows(whole, indices));
  const total = createGramSums(map, whole);
  const kept = held.length * total.gram.data.byteLength <= MOST_KEPT_BYTES ? held.map(sumsOf) : [];
  for (const part of kept) addGramSums(total, part);
  if (kept.length === 0) addRows(total, map, whole);
  return (fold) => {
    const rest = addGramSums(copyGramSums(total), kept[fold] ?? sumsOf(held[fold]), -1);
    return traceOf(rest.gram) > LEAST_REMAINDER * traceOf(total.gram) ? rest : undefined;
  };
}
