// Chooses the ridge by leave-one-out error, among powers of two.
// A candidate costs one Cholesky factor; an eigendecomposition would cost more than all of them.

import { overflowError } from '../../errors.js';
import { rowDots, sum } from '../../linalg/elementwise.js';
import type { Matrix64 } from '../../linalg/matrix.js';
import { during } from '../../linalg/progress.js';
import { dot } from '../../linalg/vectors.js';
import type { LeaveOneOutSample } from '../../rows/leave-one-out.js';
import { drawSample } from '../../rows/leave-one-out.js';
import type { Rows } from '../../rows/rows.js';
import type { RidgeEquations } from './equations.js';
import { leftOutResiduals } from './equations.js';
import { leastRidge } from './recovery.js';

export interface SelectionReport {
  readonly selection: 'fixed' | 'leave-one-out' | 'sampled leave-one-out';
  /** The mean squared left-out residual, summed over outputs; null for a fixed ridge. */
  readonly leaveOneOutError: number | null;
}

export interface RidgeChoice {
  readonly ridge: number;
  readonly selection: SelectionReport;
  /** Whether the error was still falling where rounding ended the search. */
  readonly limitedByNoise: boolean;
  /** Of the sample, at this ridge. */
  readonly residuals?: Matrix64 | undefined;
}

/** Doublings of the ridge: a long stride walks downhill, and the short ones refine. */
const [LONG_STRIDE, SHORT_STRIDES] = [4, [2, 1]];
/** A smaller ridge must earn its place by at least this share of the error. */
const LEAST_GAIN = 1e-4;

function choice(
  ridge: number,
  sample?: LeaveOneOutSample,
  error = Number.NaN,
  limitedByNoise = false,
): RidgeChoice {
  const selection = !sample ? 'fixed' : sample.complete ? 'leave-one-out' : 'sampled leave-one-out';
  return {
    ridge,
    selection: { selection, leaveOneOutError: Number.isFinite(error) ? error : null },
    limitedByNoise,
  };
}

/** 'auto' needs the sample. */
export function selectRidge(
  equations: RidgeEquations,
  asked: number | 'auto',
  sample: LeaveOneOutSample | undefined,
): RidgeChoice {
  return asked === 'auto' && sample ? searchRidge(equations, sample) : choice(Number(asked));
}

function searchRidge(equations: RidgeEquations, sample: LeaveOneOutSample): RidgeChoice {
  if (!Number.isFinite(equations.trace)) throw overflowError();
  const lowest = Math.ceil(Math.log2(leastRidge(equations)));
  const highest = Math.ceil(Math.log2(equations.trace)) + LONG_STRIDE;
  // With constant features or a single distinct row, every ridge gives the mean.
  if (!(lowest < highest) || sample.indices.length < 2) {
    return choice(2 ** Math.max(lowest, 0), sample);
  }

  const tried = new Map<number, LeftOutError>();
  const errorAt = (power: number): number => {
    // The number of candidates is not known in advance.
    const [from, to] = [0, 1].map((next) => 1 - 0.8 ** (tried.size + next));
    const found =
      tried.get(power) ??
      during('selecting', from, to, () => errorOf(equations, sample, 2 ** power));
    tried.set(power, found);
    return found.error;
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
  return {
    ...choice(2 ** best, sample, errorAt(best), best === lowest),
    residuals: tried.get(best)?.residuals,
  };
}

interface LeftOutError {
  readonly error: number;
  readonly residuals?: Matrix64;
}

function errorOf(
  equations: RidgeEquations,
  sample: LeaveOneOutSample,
  ridge: number,
): LeftOutError {
  if (!equations.matrix.factor(ridge)) return { error: Infinity };
  const residuals = leftOutResiduals(equations, sample, ridge);
  const error = dot(rowDots(residuals), sample.weights) / sum(sample.weights);
  return { error: Number.isNaN(error) ? Infinity : error, residuals };
}

/** The ridge that was asked for or, for 'auto', the best one for a sample of `size` rows. */
export function chooseRidge(
  equations: RidgeEquations,
  rows: Rows,
  asked: number | 'auto',
  size: number,
): number {
  return selectRidge(equations, asked, asked === 'auto' ? drawSample(rows, size) : undefined).ridge;
}
