// Variational Bayes for T = H B + noise of precision beta, where row j of B has a Gaussian prior
// of precision alpha[j], and alpha and beta have Gamma priors. The intercept's prior is flat.
import { rowDots, sum } from '../../linalg/elementwise.js';
import { transpose } from '../../linalg/products.js';
import { dot } from '../../linalg/vectors.js';
import { type IterationLimits, type IterationReport, iterate } from '../../solvers/iteration.js';
import type { PenalisedFit, PenalisedProblem } from './penalised-problem.js';

export interface VariationalSettings extends IterationLimits {
  /**
   * The sparse prior is vague, and lets a few features fit the noise unless rows abound.
   * The pooled one keeps the alphas near a common size, which it learns.
   */
  readonly prior: 'pooled' | 'sparse';
  /** Both have the same fixed points. Only the variational one never lowers the bound. */
  readonly update: 'mackay' | 'variational';
  /** Holds beta fixed. */
  readonly noisePrecision?: number | undefined;
}

export interface Posterior extends IterationReport {
  readonly fit: PenalisedFit;
  /** The alpha / beta and the beta that gave the fit. */
  readonly penalties: Float64Array;
  readonly noisePrecision: number;
  /** The lower bound on the log evidence, less a constant. */
  readonly bound: number;
}

/** The paper's shape and rate of a Gamma prior, and its beta. They suit targets of size 1. */
const [VAGUE, FIRST_BETA] = [1e-4, 10];
const POOLED_SHAPE = 3;
/** Without any signal, the pooled rate would fall to 0. */
const LEAST_RATE = 1e-30;

export function inferPosterior(
  problem: PenalisedProblem,
  settings: VariationalSettings,
): Posterior {
  const { means, leastPenalty } = problem;
  const [outputs, features] = [means.targets.length, means.features.length];
  const [mackay, pooled] = [settings.update === 'mackay', settings.prior === 'pooled'];
  const learnsNoise = settings.noisePrecision === undefined;
  // The intercepts use up one row.
  const observations = outputs * (means.weight - 1);
  const shape = pooled ? POOLED_SHAPE : VAGUE;
  let rate = shape;
  let alpha = new Float64Array(features).fill(1);
  let beta = settings.noisePrecision ?? FIRST_BETA;
  let last: Omit<Posterior, keyof IterationReport> | undefined;

  const report = iterate(settings, () => {
    alpha = alpha.map((value) => Math.max(value, beta * leastPenalty));
    const penalties = alpha.map((value) => value / beta);
    const fit = problem.solve(penalties);
    const [squares, error] = [rowDots(transpose(fit.weights)), sum(fit.errors)];
    const fixed = fit.relevance.map((relevance) => outputs * relevance);
    const determined = sum(fixed);

    // The Gamma posteriors gain half the expected squares of each row of B, and of the errors.
    const rates = squares.map((square, j) => rate + (square + (outputs - fixed[j]) / alpha[j]) / 2);
    const noiseRate = VAGUE + (error + determined / beta) / 2;
    const [nodeShape, noiseShape] = [shape + outputs / 2, VAGUE + observations / 2];
    const bound =
      features * shape * Math.log(rate) -
      nodeShape * sum(rates.map(Math.log)) -
      (outputs / 2) * (fit.logDeterminant + sum(alpha.map(Math.log))) -
      (learnsNoise ? noiseShape * Math.log(noiseRate) : beta * noiseRate);
    const change = Math.abs(bound - (last?.bound ?? -Infinity)) / (outputs * means.weight);
    last = { fit, penalties, noisePrecision: beta, bound };

    if (mackay) {
      if (pooled) rate = Math.max((rate * dot(alpha, squares)) / determined || 0, LEAST_RATE);
      alpha = squares.map((square, j) => (shape + fixed[j] / 2) / (rate + square / 2));
      const free = Math.max(observations - determined, 0);
      if (learnsNoise) beta = (VAGUE + free / 2) / (VAGUE + error / 2);
    } else {
      alpha = rates.map((nodeRate) => nodeShape / nodeRate);
      if (pooled) rate = (features * shape) / sum(alpha);
      if (learnsNoise) beta = noiseShape / noiseRate;
    }
    return change;
  });
  return { ...(last as Posterior), ...report };
}
