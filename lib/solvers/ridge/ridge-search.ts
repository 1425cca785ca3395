// Chooses the ridge by leave-one-out error, among powers of two.
// A candidate costs one Cholesky factor; an eigendecomposition would cost more than all of them.
import { rowDots, sum } from '../../linalg/elementwise.js';
import { during } from '../../linalg/progress.js';
import type { LeaveOneOutSample } from '../../rows/leave-one-out.js';
import type { RidgeSystem } from './ridge-system.js';

/** What the search needs of a system. */
export interface Searchable extends Pick<RidgeSystem, 'trace' | 'noise' | 'leftOutResiduals'> {
  readonly matrix: Pick<RidgeSystem['matrix'], 'factor'>;
}

export interface RidgeChoice {
  readonly ridge: number;
  /** The weighted mean of the squared left-out residuals, summed over outputs. */
  readonly error: number;
  /** Whether the error was still falling where rounding ended the search. */
  readonly limitedByNoise: boolean;
}

/** Doublings of the ridge: a long stride walks downhill, and the short ones refine. */
const [LONG_STRIDE, SHORT_STRIDES] = [4, [2, 1]];
/** A smaller ridge must earn its place by at least this share of the error. */
const LEAST_GAIN = 1e-4;

/** The least ridge at which left-out residuals can be trusted. */
export function leastRidge({ noise }: Searchable): number {
  return Math.max(8 * noise, 2 ** -1000);
}

export function searchRidge(system: Searchable, probe: LeaveOneOutSample): RidgeChoice {
  const lowest = Math.ceil(Math.log2(leastRidge(system)));
  const highest = Math.ceil(Math.log2(system.trace)) + LONG_STRIDE;
  // With constant features or a single distinct row, every ridge gives the mean.
  if (!(lowest < highest) || probe.indices.length < 2) {
    return { ridge: 2 ** Math.max(lowest, 0), error: Number.NaN, limitedByNoise: false };
  }

  const errors = new Map<number, number>();
  const errorAt = (power: number): number => {
    // The number of candidates is not known in advance.
    const [from, to] = [0, 1].map((next) => 1 - 0.8 ** (errors.size + next));
    const error =
      errors.get(power) ?? during('selecting', from, to, () => errorOf(system, probe, 2 ** power));
    errors.set(power, error);
    return error;
  };

  let best = Math.max(lowest, highest - 20);
  const step = (stride: number): boolean => {
    const next = Math.min(Math.max(best + stride, lowest), highest);
    const margin = stride < 0 ? 1 - LEAST_GAIN : 1;
    const isBetter = errorAt(next) < margin * errorAt(best) || errorAt(best) === Infinity;
    if (next === best || !isBetter || (stride < 0 && errorAt(next) === Infinity)) return false;
    best = next;
    return true;
  };
  for (const stride of [-LONG_STRIDE, LONG_STRIDE]) while (step(stride));
  for (const stride of SHORT_STRIDES) if (!step(-stride)) step(stride);
  return { ridge: 2 ** best, error: errorAt(best), limitedByNoise: best === lowest };
}

function errorOf(system: Searchable, probe: LeaveOneOutSample, ridge: number): number {
  if (!system.matrix.factor(ridge)) return Infinity;
  const squares = rowDots(system.leftOutResiduals(probe));
  const error = sum(squares.map((square, i) => square * probe.weights[i])) / sum(probe.weights);
  return Number.isNaN(error) ? Infinity : error;
}
