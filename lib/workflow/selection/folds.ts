// Which rows are held out, and the two sides of one fold as a method takes them.
import { UlmusError } from '../../errors.js';
import { deriveSeed } from '../../linalg/random.js';
import { randomPermutation } from '../../linalg/sampling.js';
import { integer, rule } from '../../options.js';
import { classIndices, type Rows } from '../../rows/rows.js';
import type { Coding } from '../../rows/targets.js';

export const SPLIT_SEED = rule(integer(0), 0, 'the same seed holds out the same rows');

/** Row indices, ascending. */
export interface Split {
  readonly train: Int32Array;
  readonly test: Int32Array;
}

export interface Fold {
  readonly train: Rows;
  /** Of the training rows alone, as a fit to them would have it. */
  readonly coding: Coding;
  /** Classes that the training rows lack are numbered after those that they have. */
  readonly test: Rows;
}

export function groupBy<Item>(
  items: Iterable<Item>,
  keyOf: (item: Item) => unknown,
): [Item, ...Item[]][] {
  const groups = new Map<unknown, [Item, ...Item[]]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** Sets of rows that stay on one side of a split. */
export type Units = readonly (readonly number[])[];

export function singleRows(count: number): Units {
  return Array.from({ length: count }, (_, i) => [i]);
}

/** The units in random order, but each stratum in one run. Even steps along it are stratified. */
function shuffle(units: Units, strata: ArrayLike<unknown> | undefined, seed: number): Units {
  const order = Array.from(
    randomPermutation(units.length, deriveSeed(seed, 'split')),
    (u) => units[u],
  );
  return strata ? groupBy(order, ([i]) => strata[i]).flat() : order;
}

/** Too few distinct rows for the parts of a split are separated after all. */
function atLeast(parts: number, units: Units): Units {
  return units.length < parts ? units.flat().map((i) => [i]) : units;
}

export function splitOff(count: number, held: readonly number[]): Split {
  const isHeld = new Uint8Array(count);
  for (const i of held) isHeld[i] = 1;
  const all = Int32Array.from(isHeld.keys());
  return { train: all.filter((i) => !isHeld[i]), test: all.filter((i) => isHeld[i]) };
}

/** Holds out a share of the units, rounded, but so that neither side is empty. */
export function holdOut(
  units: Units,
  share: number,
  strata: ArrayLike<unknown> | undefined,
  seed: number,
): Split {
  const order = shuffle(atLeast(2, units), strata, seed);
  const count = order.length;
  if (count < 2) throw new UlmusError('INVALID_INPUT', `A split needs 2 rows, but got ${count}`);
  const size = Math.min(Math.max(Math.round(share * count), 1), count - 1);
  const held = Array.from(
    { length: size },
    (_, k) => order[Math.floor(((k + 0.5) * count) / size)],
  );
  return splitOff(order.flat().length, held.flat());
}

/** The rows of each fold, dealt in turn, so that a class rarer than the folds misses some. */
export function dealFolds(
  units: Units,
  folds: number,
  strata: ArrayLike<unknown> | undefined,
  seed: number,
): number[][] {
  const order = shuffle(atLeast(folds, units), strata, seed);
  const count = order.length;
  if (count < folds)
    throw new UlmusError('INVALID_INPUT', `${folds} folds need as many rows, but got ${count}`);
  const dealt = Array.from({ length: folds }, (): number[] => []);
  for (const [place, unit] of order.entries()) for (const i of unit) dealt[place % folds].push(i);
  return dealt;
}

/** Numbers the classes of both sides anew, if the training rows lack some. */
export function foldOf(train: Rows, test: Rows, coding: Coding): Fold {
  const present = new Set(classIndices(train.targets));
  const { classes } = coding;
  if (!classes || present.size === classes.length) return { train, test, coding };
  const order = [...classes.keys()].sort((a, b) => Number(present.has(b)) - Number(present.has(a)));
  const places = new Int32Array(order.length);
  for (const [place, k] of order.entries()) places[k] = place;
  const renumbered = (rows: Rows, width: number): Rows => ({
    ...rows,
    targets: { width, data: Int32Array.from(rows.targets.data, (k) => places[k]) },
  });
  return {
    train: renumbered(train, present.size),
    test: renumbered(test, classes.length),
    coding: { classes: classes.filter((_, k) => present.has(k)) },
  };
}
