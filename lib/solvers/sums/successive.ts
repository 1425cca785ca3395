// Sums of one set of weights and targets after another, on the same X.

import type { FeatureMap } from '../../features/feature-map.js';
import { widthOf } from '../../features/feature-map.js';
import type { Rows } from '../../rows/rows.js';
import { countPresent, weightsOf } from '../../rows/rows.js';
import type { GramSums } from './gram-sums.js';
import { addRows, sumRows } from './gram-sums.js';
import type { TrainingSource } from './training-source.js';
import { summedSource } from './training-source.js';

/** For one target. Where few rows change, only those are taken out of the last sums and put in again. */
export function successiveSources(map: FeatureMap): (rows: Rows) => TrainingSource {
  let last: { rows: Rows; sums: GramSums } | undefined;

  function sumsOf(rows: Rows): GramSums {
    if (last) {
      const [leaving, entering] = [differing(last.rows, rows), differing(rows, last.rows)];
      if (countPresent(leaving) + countPresent(entering) < countPresent(rows))
        return addRows(addRows(last.sums, map, entering), map, leaving, { scale: -1 });
    }
    return sumRows(map, rows);
  }

  return (rows) => {
    if (countPresent(rows) < widthOf(map)) return { rows };
    last = { rows, sums: sumsOf(rows) };
    return summedSource(map, rows, last.sums);
  };
}

/** `rows`, with weight 0 where `other` has the same weight and target. */
export function differing(rows: Rows, other: Rows): Rows {
  const [weights, otherWeights] = [weightsOf(rows).slice(), weightsOf(other)];
  const [targets, otherTargets] = [rows.targets.data, other.targets.data];
  for (let i = 0; i < weights.length; i++) {
    if (weights[i] === otherWeights[i] && targets[i] === otherTargets[i]) weights[i] = 0;
  }
  return { ...rows, weights };
}
