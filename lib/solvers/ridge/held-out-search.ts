// Chooses the ridge of a large fit: takes a block of rows out of the sums, solves the rest for nine
// ridges from one factor, and predicts the block. The final fit still has every row.

import type { FeatureMap } from '../../features/feature-map.js';
import { outputsOf, widthOf } from '../../features/feature-map.js';
import { addScaled } from '../../linalg/elementwise.js';
import type { Matrix64 } from '../../linalg/matrix.js';
import { columnRange } from '../../linalg/matrix.js';
import { hasMemory } from '../../linalg/memory.js';
import { during } from '../../linalg/progress.js';
import { rowsOfGroups } from '../../rows/distinct.js';
import type { LeaveOneOutSample } from '../../rows/leave-one-out.js';
import { firstGroups } from '../../rows/leave-one-out.js';
import type { Rows } from '../../rows/rows.js';
import { targetMatrix } from '../../rows/rows.js';
import { centre, withIntercept } from '../sums/centring.js';
import type { Accumulation, GramSums } from '../sums/gram-sums.js';
import { addRows, copyGramSums, totalWeight } from '../sums/gram-sums.js';
import type { RidgeEquations } from './equations.js';
import { REACH, solveNearby } from './nearby-ridges.js';
import type { LeftOutError, RidgeChoice } from './ridge-search.js';
import { candidateSpan, isBetter, leftOutError, powerRange, ridgeChoice } from './ridge-search.js';
import { plusIdentity, ShiftedCholesky } from './shifted-cholesky.js';

/** The rest must be nearly the whole fit. The margin keeps rounding from moving a row. */
const MOST_SHARE = 1 / 6 + 1e-9;
/** Fewer rows would choose the ridge by chance. */
const LEAST_ROWS = 1024;
/** With fewer features than this for each output, the Lanczos steps cost more than they save. */
const LEAST_FEATURES_PER_OUTPUT = 16;

export interface HeldOut {
  readonly sample: LeaveOneOutSample;
  readonly rows: Rows;
  /** The sums of all other rows. */
  readonly rest: GramSums;
}

/** Splits the first rows of the sample from a copy of the sums, if the fit is large enough. */
export function holdOut(
  map: FeatureMap,
  sums: GramSums,
  whole: LeaveOneOutSample,
  accumulation: Accumulation,
): HeldOut | undefined {
  const sample = firstGroups(whole, MOST_SHARE * totalWeight(sums));
  const suits =
    !whole.complete &&
    sample.indices.length >= LEAST_ROWS &&
    widthOf(map) >= LEAST_FEATURES_PER_OUTPUT * sample.rows.targets.width &&
    hasMemory(2 * sums.gram.data.byteLength);
  if (!suits) return undefined;
  const rows = rowsOfGroups(sample.rows, sample);
  return {
    sample,
    rows,
    rest: addRows(copyGramSums(sums), map, rows, { ...accumulation, scale: -1 }),
  };
}

/**
 * Takes over the held-out sums. Undefined if no ridge gives a finite error.
 * @param equations those of all rows
 */
export function searchHeldOut(
  equations: RidgeEquations,
  { sample, rows, rest }: HeldOut,
): RidgeChoice | undefined {
  const { lowest, highest, first } = powerRange(equations);
  if (!(lowest < highest)) return undefined;
  const { gram, cross, means } = centre(rest);
  const [matrix, targets] = [new ShiftedCholesky(plusIdentity(gram)), targetMatrix(rows)];
  // The best ridge for part of the rows is a little larger than that for all, by about this factor.
  const ridgeAt = (power: number): number => (2 ** power * equations.means.weight) / means.weight;

  /** The residuals at each of these powers, from a factor at the middle one. */
  function residualsAt(middle: number, powers: readonly number[]): Matrix64[] {
    if (!matrix.factor(ridgeAt(middle))) return [];
    const offsets = powers.map((power) => ridgeAt(power) - ridgeAt(middle));
    const weights = solveNearby(matrix.lower, cross, offsets);
    const stacked = weights.rows;
    const repeated = new Float64Array(stacked).map((_, k) => means.targets[k % cross.rows]);
    const readout = withIntercept(weights, { ...means, targets: repeated });
    const outputs = outputsOf(equations.map, readout, rows.X);
    return powers.map((_, index) =>
      addScaled(columnRange(outputs, index * cross.rows, (index + 1) * cross.rows), targets, 1, -1),
    );
  }

  const tried = new Map<number, LeftOutError>();
  let [best, middle] = [highest, Math.max(first - REACH, lowest + REACH)];
  const errorAt = (power: number): number => tried.get(power)?.error ?? Infinity;
  const isOpen = (power: number): boolean =>
    lowest <= power && power <= highest && !tried.has(power);
  for (let round = 0; ; round++) {
    const powers = Array.from({ length: 2 * REACH + 1 }, (_, k) => middle + REACH - k).filter(
      isOpen,
    );
    const found = during('selecting', ...candidateSpan(4 * round, 4), () =>
      residualsAt(middle, powers),
    );
    for (const [index, power] of powers.entries())
      tried.set(power, leftOutError(sample, found[index]));
    best = [...tried.keys()]
      .sort((a, b) => b - a)
      .reduce((kept, power) =>
        isBetter(errorAt(power), errorAt(kept), power - kept) ? power : kept,
      );
    if (errorAt(best) === Infinity) return undefined;
    const side = [-1, 1].find((step) => isOpen(best + step));
    if (!side) break;
    middle = Math.max(best + side * (REACH + 1), lowest);
  }
  return ridgeChoice(2 ** best, 'held-out', { sample, ...tried.get(best) }, best === lowest);
}
