// Ridge regression in a kernel's feature space: the ridge weighs the function's squared norm there.
import type { Kernel } from '../../features/kernel.js';
import type { Readout } from '../../kernels/layer.js';
import { during } from '../../linalg/progress.js';
import { BOOLEAN, optional, rule } from '../../options.js';
import type { LeaveOneOutSample } from '../../rows/leave-one-out.js';
import {
  leftOutScores,
  RIDGE_RULES,
  type RidgeFit,
  type RidgeReport,
  selectionReport,
} from '../ridge/ridge.js';
import { leastRidge, type Searchable, searchRidge } from '../ridge/ridge-search.js';
import { overflowError } from '../ridge/ridge-system.js';

export const KERNEL_RIDGE_RULES = {
  ridge: rule(
    RIDGE_RULES.ridge,
    'auto',
    "the penalty on the function's norm in kernel space; auto chooses by leave-one-out",
  ),
  intercept: optional(BOOLEAN, 'adds a free constant; unset, all but an rbf classifier have one'),
};

/**
 * Far from every landmark an rbf model gives its intercept. For numbers that is a fair guess, but
 * for classes it drowns the small scores that still tell which class is nearest.
 */
export function hasIntercept(
  { intercept, kernel }: { intercept: boolean | undefined; kernel: Kernel['kind'] },
  labelled: boolean,
): boolean {
  return intercept ?? !(labelled && kernel === 'rbf');
}

export interface KernelSystem extends Searchable {
  /** The rows to leave out: enough to choose the ridge, or only enough to calibrate. */
  probe(selecting: boolean): LeaveOneOutSample;
  /** The model at the factored ridge. */
  readout(): Readout;
}

export interface KernelRidgeReport
  extends Pick<RidgeReport, 'ridge' | 'selection' | 'leaveOneOutError' | 'fallback'> {
  readonly solver: 'cholesky';
}

export interface KernelRidgeFit extends Omit<RidgeFit, 'report'> {
  readonly report: KernelRidgeReport;
}

export function solveKernelRidge(
  system: KernelSystem,
  asked: number | 'auto',
  scoreLeftOut: boolean,
): KernelRidgeFit {
  if (!Number.isFinite(system.trace)) throw overflowError();
  const selecting = asked === 'auto';
  const probe = selecting || scoreLeftOut ? system.probe(selecting) : undefined;
  const choice =
    selecting && probe ? during('selecting', 0, 0.9, () => searchRidge(system, probe)) : undefined;
  const wanted = choice?.ridge ?? (asked as number);

  return during('solving', choice ? 0.9 : 0, 1, () => {
    const ridge = during('solving', 0, 0.9, () => factorAtLeast(system, wanted));
    const readout = system.readout();
    if (![readout.weights.data, readout.intercept].every((part) => part.every(Number.isFinite)))
      throw overflowError();
    const heldOut =
      scoreLeftOut && probe
        ? during('solving', 0.9, 1, () => leftOutScores(system, probe, ridge))
        : undefined;
    const report: KernelRidgeReport = {
      ridge,
      ...selectionReport(choice, probe),
      solver: 'cholesky',
      fallback:
        ridge === wanted ? null : `the matrix is singular at ridge ${wanted}, which was raised`,
    };
    return { readout, report, heldOut };
  });
}

/** Factors the system at `wanted` or, if that is lost in rounding, at a ridge that is not. */
function factorAtLeast(system: KernelSystem, wanted: number): number {
  for (let ridge = wanted; ridge < Infinity; ridge = Math.max(16 * ridge, leastRidge(system))) {
    if (during('solving', Number(ridge > wanted), 1, () => system.matrix.factor(ridge)))
      return ridge;
  }
  throw overflowError();
}
