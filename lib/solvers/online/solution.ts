// The ridge solution of some sums, and its way to the solution for a few rows more or less.

import { overflowError } from '../../errors.js';
import type { FeatureMap } from '../../features/feature-map.js';
import type { Readout } from '../../kernels/layer.js';
import { eigenInPlace } from '../../linalg/decompositions.js';
import { rowDots, sum } from '../../linalg/elementwise.js';
import { clone, type Matrix64 } from '../../linalg/matrix.js';
import { product } from '../../linalg/products.js';
import type { Renumbering } from '../../rows/rows.js';
import type { Calibration } from '../calibration.js';
import type { Equations } from '../ridge/equations.js';
import { primalEquations } from '../ridge/equations.js';
import { factorSums } from '../ridge/orthogonal.js';
import type { SolverReport } from '../ridge/recovery.js';
import { leastRidge, solveOrRecover } from '../ridge/recovery.js';
import type { Means } from '../sums/centring.js';
import { targetSquares } from '../sums/centring.js';
import { renumberOutputs, renumberValues } from '../sums/renumbering.js';
import type { RidgeSums } from '../sums/ridge-sums.js';
import { absorb, type Covariance, covarianceOf, tidy } from './covariance.js';

export interface Solution extends Pick<SolverReport, 'ridge' | 'solver' | 'fallback'> {
  /** A row for each output. */
  readonly coefficients: Matrix64;
  readonly means: Means;
  /** The squared errors plus the penalty. */
  readonly objective: number;
  /** Null if the Gram matrix has no factor that is fit to be updated. */
  readonly covariance: Covariance | null;
}

const MOST_CONDITION = 1e12;
/** Plain generalised cross-validation is too ready to interpolate when rows are few. */
const FREEDOM_COST = 1.2;
/** A class is rare below this part of an even share. */
const RARE_SHARE = 0.5;

/** @param copySums gives the sums, in new memory each time */
export function solveSums(
  map: FeatureMap,
  copySums: () => RidgeSums,
  setting: number | 'auto',
): Solution {
  const sums = copySums();
  const spread = sum(targetSquares(sums.statistics));
  const equations = primalEquations(map, sums.statistics, sums.float32Sums);
  if (!Number.isFinite(equations.trace + spread)) throw overflowError();
  const { means } = equations;
  const rows = Math.max(means.weight, sums.count);
  const ridge = setting === 'auto' ? crossValidatedRidge(equations, spread, rows) : setting;
  const choice = { ridge, solver: ridge > 0 ? 'cholesky' : 'qr', rankTolerance: 0 } as const;
  const { readout, report } = solveOrRecover(equations, choice, () =>
    factorSums(sums.triangle ? sums : copySums()),
  );
  const { solver, fallback, condition } = report;
  const updatable = solver === 'cholesky' && !report.refined && Number(condition) < MOST_CONDITION;
  return {
    ridge,
    solver,
    fallback,
    coefficients: readout.weights,
    means,
    objective: spread - sum(rowDots(readout.weights, equations.rightSides)),
    covariance: updatable ? covarianceOf(equations.matrix.lower) : null,
  };
}

/**
 * The power of two that minimises (squared errors) / (rows - degrees of freedom)^2. Unlike
 * leave-one-out, this needs no rows: both follow from the eigenvalues e of S and z = V b.
 */
function crossValidatedRidge(equations: Equations, spread: number, rows: number): number {
  const vectors = clone(equations.matrix.shifted(0));
  const values = eigenInPlace(vectors).map((value) => Math.max(value, 0));
  const squares = rowDots(product(vectors, equations.rightSides, 'NT'));
  const highest =
    2 ** Math.ceil(Math.log2(Math.max(16 * equations.trace, leastRidge(equations), 1e-9)));
  let [best, leastError] = [highest, Infinity];
  for (let ridge = highest; ridge >= leastRidge(equations); ridge /= 2) {
    const left = rows - FREEDOM_COST * (1 + sum(values.map((e) => e / (e + ridge))));
    if (left <= 0) break;
    const explained = sum(values.map((e, j) => (squares[j] * (e + 2 * ridge)) / (e + ridge) ** 2));
    const error = Math.max(spread - explained, 0) / left ** 2;
    if (error < leastError) [best, leastError] = [ridge, error];
  }
  return best;
}

export function solutionReadout({ coefficients, means }: Solution): Readout {
  // As `withIntercept`, whose call of the addon would slow a one-row update.
  const intercept = means.targets.slice();
  const { data, cols } = coefficients;
  for (let k = 0; k < intercept.length; k++) {
    let atMean = 0;
    for (let j = 0; j < cols; j++) atMean += data[k * cols + j] * means.features[j];
    intercept[k] -= atMean;
  }
  return { weights: coefficients, intercept };
}

/**
 * The solution after rows of signed weight, which it overwrites. Undefined if it must be solved
 * for anew; otherwise `solution` has been taken over.
 */
export function advance(
  solution: Solution,
  features: Matrix64,
  targets: Matrix64,
  weights: Float64Array,
): Solution | undefined {
  if (!solution.covariance) return undefined;
  const { ridge, solver, fallback, means } = solution;
  const [featureMean, targetMean] = [means.features.slice(), means.targets.slice()];
  let { weight } = means;
  // Welford: a row changes the centred sums as its offset from the means does, with weight
  // w W / (W + w). So the intercept needs no place in P.
  for (let i = 0; i < weights.length; i++) {
    const [before, share] = [weight, weights[i] / (weight + weights[i])];
    moveMean(featureMean, features, i, share);
    moveMean(targetMean, targets, i, share);
    weight += weights[i];
    weights[i] = share * before;
  }
  const coefficients = clone(solution.coefficients);
  const step = absorb(solution.covariance, features, targets, weights, coefficients);
  if (!step) return undefined;
  return {
    ridge,
    solver,
    fallback,
    coefficients,
    means: { features: featureMean, targets: targetMean, weight },
    objective: solution.objective + step.rise,
    covariance: tidy(step.covariance),
  };
}

/** Turns one row into its offset from `mean`, and moves the mean by a share of it. */
function moveMean(mean: Float64Array, { data }: Matrix64, index: number, share: number): void {
  // For one row, this loop ends sooner than two calls of the addon do.
  for (let j = 0, at = index * mean.length; j < mean.length; j++, at++) {
    data[at] -= mean[j];
    mean[j] += share * data[at];
  }
}

export function renumberSolution(solution: Solution, renumbering: Renumbering): Solution {
  const { coefficients, means } = solution;
  return {
    ...solution,
    coefficients: renumberOutputs(coefficients, renumbering),
    means: { ...means, targets: renumberValues(means.targets, renumbering) },
  };
}

/**
 * The calibration of a classifier that keeps no rows, from the share u of the targets' variance
 * that is unexplained. Gaussian scores would call for the inverse temperature K / u, which is too
 * sure; scores that are probabilities call for log(1 + K (1 - u) / u) / (1 - u), which is too timid.
 * Both tend to K as u nears 1. A quarter of the way from the timid to the sure, on a log scale, is
 * an empirical compromise.
 *
 * A row of class j has the mean scores u shares + (1 - u) e_j. The bias makes the mean probability
 * of such rows the share of each class: exactly so where u is 1 or 0, and nearly in between.
 */
export function calibrationOf({
  objective,
  means,
}: Pick<Solution, 'objective' | 'means'>): Calibration {
  const shares = means.targets;
  const variance = shares.reduce((total, share) => total + share * (1 - share), 0);
  const classes = shares.filter((share) => share > 1e-12).length;
  const unexplained = Math.min(Math.max(objective / (means.weight * variance) || 0, 0.02), 0.999);
  const timid = Math.log1p((classes * (1 - unexplained)) / unexplained) / (1 - unexplained);
  const inverseTemperature = (classes / unexplained) ** 0.25 * timid ** 0.75 || 1;
  if (shares.every((share) => share > RARE_SHARE / classes)) return { inverseTemperature };
  const classBias = shares.map(
    (share) =>
      ((1 + unexplained) / 2) * Math.log(Math.max(share, 1e-12)) -
      inverseTemperature * unexplained * share,
  );
  return { inverseTemperature, classBias };
}
