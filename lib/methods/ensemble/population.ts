// Weighted rows as a population of equal units, from which subsets are drawn.
//
// The distinct rows lie along a line in the order of their hashes, each as long as its weight.
// So neither the order of the rows matters, nor whether a row is doubled or has weight 2.

import { ascendingOrder } from '../../kernels/order.js';
import { deriveSeed, randomUnits } from '../../linalg/random.js';
import { randomSubset } from '../../linalg/sampling.js';
import { rowHashes } from '../../rows/distinct.js';
import { type Rows, weightsOf } from '../../rows/rows.js';

export interface Population {
  /** The number of units. Without weights, it is the number of rows. */
  readonly size: number;
  readonly unitWeight: number;
  /** The first copy of each distinct row, and where on the line that row ends. */
  readonly rows: readonly number[];
  readonly ends: readonly number[];
}

/** Large weights make units heavier rather than more numerous, which bounds a member's cost. */
const [MOST_UNITS_PER_ROW, UNITS_ALWAYS_ALLOWED] = [4, 2 ** 14];

export function populationOf(source: Rows): Population {
  const [hashes, weights] = [rowHashes(source), weightsOf(source)];
  const [rows, ends]: number[][] = [[], []];
  let [total, lastHash] = [0, -1];
  for (const i of ascendingOrder(hashes)) {
    if (weights[i] === 0) continue;
    if (hashes[i] !== lastHash) rows.push(i);
    total += weights[i];
    ends[rows.length - 1] = total;
    lastHash = hashes[i];
  }
  const most = Math.max(MOST_UNITS_PER_ROW * rows.length, UNITS_ALWAYS_ALLOWED);
  const size = Math.min(Math.max(Math.round(total), rows.length), most);
  return { size, unitWeight: total / size, rows, ends };
}

/** The rows of `count` distinct units. */
export function drawUnits(population: Population, count: number, seed: number): Int32Array {
  const { size, unitWeight, rows, ends } = population;
  // A random point within the units gives a row that is lighter than one its fair chance.
  const [offset] = randomUnits(1, deriveSeed(seed, 'offset'));
  return randomSubset(size, count, seed).map((unit) => {
    let [low, high] = [0, rows.length - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (ends[middle] > (unit + offset) * unitWeight) high = middle;
      else low = middle + 1;
    }
    return rows[low];
  });
}
