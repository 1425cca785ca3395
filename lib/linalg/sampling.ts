// Seeded permutations, subsets and resamples of row indices.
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
  const chosen = new Set<number>();
  randomUnits(size, seed).forEach((unit, i) => {
    const last = count - size + i;
    const pick = below(last + 1, unit);
    chosen.add(chosen.has(pick) ? last : pick);
  });
  return Int32Array.from(chosen).sort();
}

/** How often each of `size` equally likely items comes up in `draws` draws with replacement. */
export function resampleCounts(size: number, draws: number, seed: number): Float64Array {
  let left = draws;
  return randomUnits(size, seed).map((unit, i) => {
    const count = i === size - 1 ? left : binomialQuantile(left, 1 / (size - i), unit);
    left -= count;
    return count;
  });
}

/** Inverts the binomial distribution over the counts that are not negligible beside its mode. */
function binomialQuantile(trials: number, chance: number, unit: number): number {
  const odds = chance / (1 - chance);
  const rise = (count: number): number => (odds * (trials - count)) / (count + 1);
  // Masses are relative to the mode's, so none underflows however many the trials.
  const mode = Math.floor((trials + 1) * chance);
  let [count, mass, total] = [mode, 1, 1];
  for (let k = mode, above = 1; k < trials && above > Number.EPSILON; k++) {
    above *= rise(k);
    total += above;
  }
  while (count > 0 && mass > Number.EPSILON) {
    mass /= rise(--count);
    total += mass;
  }
  let rest = unit * total - mass;
  while (rest > 0 && count < trials && (count < mode || mass > Number.EPSILON)) {
    mass *= rise(count++);
    rest -= mass;
  }
  return count;
}
