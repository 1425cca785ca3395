// Seeded permutations, subsets and resamples of row indices.
import { addon } from './addon.js';
import { randomUnits } from './random.js';

/** A whole number below `count`, from a uniform number that rounding may have taken to 0 or 1. */
export function below(count: number, unit: number): number {
  return Math.min(Math.max(Math.floor(unit * count), 0), count - 1);
}

/** The numbers from 0 up to `count`, in random order. */
export function randomPermutation(count: number, seed: number): Int32Array {
  const [order, units] = [new Int32Array(count), randomUnits(count, seed)];
  for (let i = 0; i < count; i++) {
    const place = below(i + 1, units[i]);
    order[i] = order[place];
    order[place] = i;
  }
  return order;
}

/** `size` distinct numbers below `count`, ascending. Floyd's method costs nothing for the rest. */
export function randomSubset(count: number, size: number, seed: number): Int32Array {
  const subset = new Int32Array(size);
  addon().randomSubset(count, seed, subset);
  return subset;
}

/** How often each of `size` equally likely items comes up in `draws` draws with replacement. */
export function resampleCounts(size: number, draws: number, seed: number): Float64Array {
  const counts = new Float64Array(size);
  addon().resampleCounts(draws, seed, counts);
  return counts;
}

/** The weights of a random `fraction` of the rows, and 0 for the rest. Equal hashes go together. */
export function thinRows(
  weights: Float64Array,
  hashes: Float64Array,
  fraction: number,
  seed: number,
): Float64Array {
  const thinned = weights.slice();
  addon().thinRows(hashes, fraction, seed, thinned);
  return thinned;
}
