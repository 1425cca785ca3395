// Least squares with learned targets: regress on the targets, move them, and repeat.
// With the weights eliminated, that is a proximal gradient method on the targets, so Nesterov's
// momentum applies. It restarts when a step turns back, after O'Donoghue and Candès.

import type { Readout } from '../kernels/layer.js';
import { measureStep } from '../kernels/margin.js';
import { addScaled, rowDots, sum } from '../linalg/elementwise.js';
import { clone, type Matrix64 } from '../linalg/matrix.js';
import { dot } from '../linalg/vectors.js';
import { BOOLEAN, rule, type Settings } from '../options.js';
import { type Rows, targetMatrix } from '../rows/rows.js';
import { type IterationReport, iterate, iterationRules } from './iteration.js';
import type { Refit, Regression } from './ridge/refit.js';

export const RETARGETING_RULES = {
  ...iterationRules({ maxIterations: 1000, tolerance: 1e-5 }, 'the relative change of the targets'),
  momentum: rule(BOOLEAN, true, 'extrapolates the targets: the same optimum in fewer iterations'),
};

/** What tells one margin method from another. `fitted` is the regression on `targets`. */
export interface TargetStep {
  /** The next targets. It may overwrite `fitted`. */
  next(fitted: Matrix64, targets: Matrix64): Matrix64;
  /** The objective, less the regression's penalty. It changes neither argument. */
  loss(fitted: Matrix64, targets: Matrix64): number;
}

export interface RetargetingReport extends IterationReport {
  /** The loss plus the penalty, for the model that was kept. */
  readonly objective: number;
}

export function retarget(
  rows: Rows,
  refit: Refit,
  step: TargetStep,
  settings: Settings<typeof RETARGETING_RULES>,
): { readout: Readout; report: RetargetingReport } & Pick<Regression, 'leftOut'> {
  let targets = targetMatrix(rows);
  let [last, ahead, speed] = [clone(targets), targets, 1];
  let solved!: Regression;
  const progress = iterate(settings, () => {
    targets = ahead;
    solved = refit.solve(targets);
    const next = step.next(clone(solved.fitted), targets);
    const { change, turnedBack } = measureStep(targets, next, last, rows.weights);
    const before = turnedBack || !settings.momentum ? 1 : speed;
    speed = (1 + Math.sqrt(1 + 4 * before ** 2)) / 2;
    const push = (before - 1) / speed;
    ahead = addScaled(last, next, 1 + push, -push);
    last = next;
    return change;
  });
  const { fitted, readout, leftOut } = solved;
  // By the normal equations, the penalty is F . W (T - F).
  const penalty = weightedSum(rows, rowDots(fitted, difference(targets, fitted)));
  const objective = step.loss(fitted, targets) + penalty;
  return { readout: readout(), report: { ...progress, objective }, leftOut };
}

function difference(a: Matrix64, b: Matrix64): Matrix64 {
  return addScaled(clone(a), b, -1);
}

/** The sum of a value for each row, under the row weights. */
export function weightedSum({ weights }: Rows, values: Float64Array): number {
  return weights ? dot(values, weights) : sum(values);
}

/** |a - b|^2, under the row weights. */
export function squaredDistance(rows: Rows, a: Matrix64, b: Matrix64): number {
  return weightedSum(rows, rowDots(difference(a, b)));
}
