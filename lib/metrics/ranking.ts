// How well scores put the positive rows first: the ROC and precision-recall curves, and their areas.
import { ascendingOrder } from '../kernels/order.js';

/**
 * The weight of the rows at or above each distinct score, from the highest down. The first entry is
 * of no rows and the last of all.
 */
export interface Ranking {
  readonly truePositives: Float64Array;
  readonly falsePositives: Float64Array;
}

export function rankingOf(
  scores: Float64Array,
  isPositive: (row: number) => boolean,
  weights: Float64Array | null = null,
): Ranking {
  const order = ascendingOrder(scores).reverse();
  const [hits, misses] = [0, 1].map(() => new Float64Array(order.length + 1));
  let level = 0;
  order.forEach((i, place) => {
    if (place === 0 || scores[i] !== scores[order[place - 1]]) {
      level++;
      hits[level] = hits[level - 1];
      misses[level] = misses[level - 1];
    }
    (isPositive(i) ? hits : misses)[level] += weights?.[i] ?? 1;
  });
  return {
    truePositives: hits.subarray(0, level + 1),
    falsePositives: misses.subarray(0, level + 1),
  };
}

export function totalsOf({ truePositives, falsePositives }: Ranking): {
  positives: number;
  negatives: number;
} {
  const last = truePositives.length - 1;
  return { positives: truePositives[last], negatives: falsePositives[last] };
}

/** The chance that a positive row outscores a negative one, a tie counting half; NaN without both. */
export function rocAreaOf(ranking: Ranking): number {
  const { truePositives: hits, falsePositives: misses } = ranking;
  const { positives, negatives } = totalsOf(ranking);
  let wins = 0;
  for (let t = 1; t < hits.length; t++)
    wins += ((misses[t] - misses[t - 1]) * (hits[t] + hits[t - 1])) / 2;
  return wins / positives / negatives;
}

/** The mean, over the positive rows, of the precision at each one's score. */
export function averagePrecisionOf(ranking: Ranking): number {
  const { truePositives: hits, falsePositives: misses } = ranking;
  let total = 0;
  for (let t = 1; t < hits.length; t++)
    if (hits[t] > 0) total += ((hits[t] - hits[t - 1]) * hits[t]) / (hits[t] + misses[t]);
  return total / totalsOf(ranking).positives;
}
