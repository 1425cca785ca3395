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
  readonly selection: 'fixed' | 'leave-one-out' | 'sampled leave-one-out' | 'held-out';
  /** The mean squared left-out residual, summed over outputs; null for a fixed ridge. */
  readonly leaveOneOutError: number | null;
}

export interface RidgeChoice {
  readonly ridge: number;
  readonly selection: SelectionReport;
  /** Whether the error was still falling where rounding ended the search. */
  readonly limitedByNoise: boolean;
  /** The rows that are left out to judge the fit, and their residuals at this ridge if known. */
  readonly sample?: LeaveOneOutSample | undefined;
  readonly residuals?: Matrix64 | undefined;
}

export interface LeftOutError {
  readonly error: number;
  readonly residuals?: Matrix64;
}

/** Doublings of the ridge: a long stride walks downhill, and the short ones refine. */
const [LONG_STRIDE, SHORT_STRIDES] = [4, [2, 1]];
/** A smaller ridge must earn its place by at least this share of the error. */
const LEAST_GAIN = 1e-4;

export function ridgeChoice(
  ridge: number,
  selection: SelectionReport['selection'],
  { error = Infinity, ...leftOut }: Partial<LeftOutError> & Pick<RidgeChoice, 'sample'>,
  limitedByNoise = false,
): RidgeChoice {
  const leaveOneOutError = Number.isFinite(error) ? error : null;
  return { ridge, selection: { selection, leaveOneOutError }, limitedByNoise, ...leftOut };
}

/** The powers of two between which a search stays, and the one at which it starts. */
export function powerRange(
  equations: RidgeEquations,
): Record<'lowest' | 'highest' | 'first', number> {
  if (!Number.isFinite(equations.trace)) throw overflowError();
  const lowest = Math.ceil(Math.log2(leastRidge(equations)));
  const highest = Math.ceil(Math.log2(equations.trace)) + LONG_STRIDE;
  return { lowest, highest, first: Math.max(lowest, highest - 20) };
}

/** Whether a ridge that lies `stride` doublings from the best so far replaces it. */
export function isBetter(error: number, bestError: number, stride: number): boolean {
  return stride < 0
    ? error < (1 - LEAST_GAIN) * bestError
    : error < bestError || bestError === Infinity;
}

/** The share of a search's progress for `count` candidates. Their number is not known in advance. */
export function candidateSpan(done: number, count = 1): [from: number, to: number] {
  return [1 - 0.8 ** done, 1 - 0.8 ** (done + count)];
}

/** Without residuals, the error is infinite. */
export function leftOutError({ weights }: LeaveOneOutSample, residuals?: Matrix64): LeftOutError {
  if (!residuals) return { error: Infinity };
  const error = dot(rowDots(residuals), weights) / sum(weights);
  return { error: Number.isNaN(error) ? Infinity : error, residuals };
}

/** 'auto' needs the sample. */
export function selectRidge(
  equations: RidgeEquations,
  asked: number | 'auto',
  sample: LeaveOneOutSample | undefined,
): RidgeChoice {
  if (asked === 'auto' && sample) return searchRidge(equations, sample);
  return ridgeChoice(Number(asked), 'fixed', { sample });
}

function searchRidge(equations: RidgeEquations, sample: LeaveOneOutSample): RidgeChoice {
  const { lowest, highest, first } = powerRange(equations);
  const selection = sample.complete ? 'leave-one-out' : 'sampled leave-one-out';
  // With constant features or a single distinct row, every ridge gives the mean.
  if (!(lowest < highest) || sample.indices.length < 2) {
    return ridgeChoice(2 ** Math.max(lowest, 0), selection, { sample });
  }

  const tried = new Map<number, LeftOutError>();
  const residualsAt = (ridge: number): Matrix64 | undefined =>
    equations.matrix.factor(ridge) ? leftOutResiduals(equations, sample, ridge) : undefined;
  const errorAt = (power: number): number => {
    const found =
      tried.get(power) ??
      during('selecting', ...candidateSpan(tried.size), () =>
        leftOutError(sample, residualsAt(2 ** power)),
      );
    tried.set(power, found);
    return found.error;
  };

  let best = first;
  const step = (stride: number): boolean => {
    const next = Math.min(Math.max(best + stride, lowest), highest);
    if (!isBetter(errorAt(next), errorAt(best), stride) || next === best) return false;
    best = next;
    return true;
  };
  for (const stride of [-LONG_STRIDE, LONG_STRIDE]) while (step(stride));
  for (const stride of SHORT_STRIDES) if (!step(-stride)) step(stride);
  return ridgeChoice(2 ** best, selection, { sample, ...tried.get(best) }, best === lowest);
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
