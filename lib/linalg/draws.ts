// Seeded draws one at a time, for loops that cannot know how many they will need.
import { deriveSeed, randomUnits } from './random.js';

/** Gives the next uniform number from 0 to 1. */
export type Draw = () => number;

const BLOCK = 4096;

export function unitStream(seed: number): Draw {
  let [drawn, block]: [number, Float64Array] = [0, new Float64Array(0)];
  return () => {
    if (drawn % BLOCK === 0) block = randomUnits(BLOCK, deriveSeed(seed, `from ${drawn}`));
    return block[drawn++ % BLOCK];
  };
}

/** Picks places with chances in proportion to their weights, which must all be positive. */
export class WeightedSampler {
  /** The weight before each place, and then the total. */
  readonly #starts: Float64Array;

  constructor(weights: Float64Array) {
    this.#starts = new Float64Array(weights.length + 1);
    for (const [i, weight] of weights.entries()) this.#starts[i + 1] = this.#starts[i] + weight;
  }

  /** The place that a uniform `unit` stands for, among all but those from `begin` up to `end`. */
  pick(unit: number, begin = 0, end = 0): number {
    const [starts, count] = [this.#starts, this.#starts.length - 1];
    const point = unit * (starts[begin] + (starts[count] - starts[end]));
    const before = begin > 0 && (point < starts[begin] || end === count);
    const target = before ? point : point - starts[begin] + starts[end];
    let [low, high] = before ? [0, begin - 1] : [end, count - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (starts[middle] <= target) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
