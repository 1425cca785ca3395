// Variational Bayes for T = H B + noise of precision beta, where row j of B has a Gaussian prior
// of precision alpha[j], and alpha and beta have vague Gamma priors. The intercept's is flat.
import { rowDots, sum } from '../linalg/elementwise.js';
import { transpose } from '../linalg/products.js';
import { type IterationLimits, type IterationReport, iterate } from './iteration.js';
import type { PenalisedFit, PenalisedProblem } from './node-penalties.js';

export interface VariationalSettings extends IterationLimits {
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

/** The paper's shape and rate of the Gamma priors, and its beta. They suit targets of size 1. */
const [SHAPE, RATE, FIRST_BETA] = [1e-4, 1e-4, 10];

export function inferPosterior(
  problem: PenalisedProblem,
  settings: VariationalSettings,
): Posterior {
  const { means, leastPenalty } = problem;
  const [outputs, mackay] = [means.targets.length, settings.update === 'mackay'];
  // The intercepts use up one row.
  const observations = outputs * Math.max(means.weight - 1, 0);
  const [shape, noiseShape] = [SHAPE + outputs / 2, SHAPE + observations / 2];
  let alpha = means.features.map(() => SHAPE / RATE);
  let beta = settings.noisePrecision ?? FIRST_BETA;
  let last: Omit<Posterior, keyof IterationReport> | undefined;

  const report = iterate(settings, () => {
    alpha = alpha.map((value) => Math.max(value, beta * leastPenalty));
    const penalties = alpha.map((value) => value / beta);
    const fit = problem.solve(penalties);
    const { relevance, logDeterminant } = fit;
    const [squares, error] = [rowDots(transpose(fit.weights)), sum(fit.errors)];
    const determined = outputs * sum(relevance);

    // Half the expected squares of each row of B, and of the errors.
    const rates = squares.map(
      (square, j) => RATE + (square + (outputs * (1 - relevance[j])) / alpha[j]) / 2,
    );
    const noiseRate = RATE + (error + determined / beta) / 2;
    const learning = settings.noisePrecision === undefined;
    const bound =
      -(learning ? noiseShape * Math.log(noiseRate) : beta * noiseRate) -
      (outputs / 2) * (logDeterminant + sum(alpha.map(Math.log))) -
      shape * sum(rates.map(Math.log));
    const change = Math.abs(bound - (last?.bound ?? -Infinity)) / (outputs * means.weight);
    last = { fit, penalties, noisePrecision: beta, bound };

    alpha = mackay
      ? squares.map((square, j) => (SHAPE + (outputs * relevance[j]) / 2) / (RATE + square / 2))
      : rates.map((rate) => shape / rate);
    if (learning) {
      const free = Math.max(observations - determined, 0);
      beta = mackay ? (SHAPE + free / 2) / (RATE + error / 2) : noiseShape / noiseRate;
    }
    return change;
  });
  return { ...(last as Posterior), ...report };
}
