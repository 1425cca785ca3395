// Prediction intervals from the Gaussian posterior of a readout.
import type { Prediction } from '../../estimator/regressor.js';
import { shapeLikeY } from '../../estimator/regressor.js';
import type { Network } from '../../features/network.js';
import { layerFeatures } from '../../kernels/layer.js';
import { solveTriangular } from '../../linalg/decompositions.js';
import { addScaled, addToRows, rowDots } from '../../linalg/elementwise.js';
import {
  type AnyMatrix,
  asRow,
  clone,
  type Matrix64,
  rowBlocks,
  rowRange,
} from '../../linalg/matrix.js';
import { product } from '../../linalg/products.js';
import { FRACTION, readOptions, rule } from '../../options.js';
import type { Coding } from '../../rows/targets.js';

/** The weights of output k have the covariance noise[k]^2 inverse(factor factor'). */
export interface BayesianNetwork extends Network {
  readonly posterior: {
    readonly factor: Matrix64;
    /** The mean features and the total weight of the training rows. */
    readonly centre: Float64Array;
    readonly weight: number;
    readonly noise: Float64Array;
  };
}

export interface IntervalOptions {
  /** The probability that an interval holds a new target: between 0 and 1, and 0.95 if absent. */
  readonly level?: number | undefined;
}

export interface Interval<Values> {
  readonly mean: Values;
  /** Of a new target: the noise and the doubt about the weights together. */
  readonly standardDeviation: Values;
  readonly lower: Values;
  readonly upper: Values;
}

const INTERVAL_RULES = { level: rule(FRACTION, 0.95, 'the probability within the bounds') };

export function levelOf(options: IntervalOptions | undefined): number {
  return readOptions(INTERVAL_RULES, options, 'predictInterval').level;
}

export function shapeInterval(interval: Interval<Matrix64>, coding: Coding): Interval<Prediction> {
  const [mean, standardDeviation, lower, upper] = [
    interval.mean,
    interval.standardDeviation,
    interval.lower,
    interval.upper,
  ].map((part) => shapeLikeY(part, coding));
  return { mean, standardDeviation, lower, upper };
}

/** The variance of each row's prediction, over that of the noise. */
export function leverages({ layer, posterior }: BayesianNetwork, X: AnyMatrix): Float64Array {
  const result = new Float64Array(X.rows);
  for (const [begin, end] of rowBlocks(X.rows, layer.bias.length)) {
    const h = addToRows(layerFeatures(layer, rowRange(X, begin, end)), posterior.centre, -1);
    result.set(rowDots(solveTriangular(posterior.factor, h)), begin);
  }
  return result.map((value) => value + 1 / posterior.weight);
}

export function intervalsAbout(
  mean: Matrix64,
  network: BayesianNetwork,
  X: AnyMatrix,
  options: IntervalOptions | undefined,
): Interval<Matrix64> {
  const width = gaussianHalfWidth(levelOf(options));
  const inflation = leverages(network, X).map((leverage) => Math.sqrt(1 + leverage));
  const standardDeviation = product(asRow(inflation), asRow(network.posterior.noise), 'TN');
  const [lower, upper] = [-width, width].map((z) => addScaled(clone(mean), standardDeviation, z));
  return { mean, standardDeviation, lower, upper };
}

/** The z for which a standard Gaussian lies between -z and z with probability `level`. */
function gaussianHalfWidth(level: number): number {
  let [low, high] = [0, 9];
  while (high - low > 1e-12) {
    const z = (low + high) / 2;
    // The probability is twice the density at z, times z + z^3 / 3 + z^5 / (3 5) + ...
    let series = 0;
    for (let term = z, n = 3; series + term > series; term *= (z * z) / n, n += 2) series += term;
    if (Math.sqrt(2 / Math.PI) * Math.exp((-z * z) / 2) * series < level) low = z;
    else high = z;
  }
  return high;
}
