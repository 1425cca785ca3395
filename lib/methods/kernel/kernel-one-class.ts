// Anomaly detection by the variance of kernel ridge regression on the normal rows, which needs no
// targets. Each row's variance in a fit without it is known in closed form, and gives the threshold.

import { AnomalyDetector, DETECTOR_RULES, thresholdFor } from '../../estimator/anomaly-detector.js';
import type { Learned } from '../../estimator/learned.js';
import { defineMethod } from '../../estimator/method.js';
import { fitKernel, KERNEL_RULES, type Kernel, kernelLayer } from '../../features/kernel.js';
import { columnMoments, type Moments } from '../../features/moments.js';
import { ascendingOrder, weightedMedian } from '../../kernels/order.js';
import { sum } from '../../linalg/elementwise.js';
import { rowRange, takeRows } from '../../linalg/matrix.js';
import { requireMemory } from '../../linalg/memory.js';
import { deriveSeed, randomUnits } from '../../linalg/random.js';
import type { KernelOneClassOptions } from '../../option-types.js';
import { integer, POSITIVE, rule, SEED, type Settings } from '../../options.js';
import { drawSample, type LeaveOneOutSample } from '../../rows/leave-one-out.js';
import { countPresent, type Rows } from '../../rows/rows.js';
import type { Recovery } from '../../solvers/ridge/recovery.js';
import {
  fitExactVariance,
  fitLandmarkVariance,
  type JudgedRows,
  type RidgeVariance,
  varianceAt,
} from './ridge-variance.js';

const RULES = {
  outlierShare: {
    ...DETECTOR_RULES.outlierShare,
    help: 'the share of new normal rows that lies past the threshold',
  },
  nodes: rule(
    integer(1),
    1000,
    'landmarks; with no more distinct rows than this, the fit is exact',
  ),
  gamma: KERNEL_RULES.gamma,
  ridge: rule(POSITIVE, 0.1, 'the noise variance of a row of weight 1'),
  scale: KERNEL_RULES.scale,
  seed: SEED,
};

type OneClassSettings = Settings<typeof RULES>;

interface OneClassModel extends RidgeVariance {
  readonly threshold: number;
}

interface OneClassReport extends Recovery {
  readonly threshold: number;
  readonly gamma: number;
  /** The landmarks that the model keeps. */
  readonly nodes: number;
  /** Whether every distinct row is one. */
  readonly exact: boolean;
}

/** Landmarks and judged rows are drawn from at most this many distinct rows. */
const MOST_CANDIDATES = 2 ** 20;
/** Enough rows are judged for about this many to lie past the threshold. */
const ROWS_PAST_THRESHOLD = 1000;
/** A change in a constant column by this share of its value counts as one deviation. */
const CONSTANT_TOLERANCE = 2 ** -20;
/** Far from every landmark the score rounds to 1, and such a row is always an outlier. */
const HIGHEST_THRESHOLD = 1 - 1e-9;

/**
 * A scaler makes a change in a constant column mild, which suits prediction. Here such a change is
 * the very thing to find, unless it is only rounding, or the columns share one unit.
 */
function kernelFor(moments: Moments, { gamma, scale }: OneClassSettings): Kernel {
  const kernel = fitKernel(moments, { kernel: 'rbf', degree: 1, gamma, scale });
  const { mean, least, greatest } = moments;
  const factor = kernel.scaler.factor.map((fitted, k) => {
    const varies = greatest[k] - least[k] > 16 * Number.EPSILON * Math.abs(mean[k]);
    if (varies || scale === 'none' || scale === 'max') return fitted;
    const strict = 1 / (CONSTANT_TOLERANCE * Math.abs(mean[k]));
    return strict < Infinity ? strict : 1 / CONSTANT_TOLERANCE;
  });
  return { ...kernel, gamma: gamma ?? kernel.gamma / 2, scaler: { ...kernel.scaler, factor } };
}

/**
 * A row with a hundredth of all weight, and ten times the usual one, is a state that recurs, such as
 * a machine at rest. Left out whole it would look strange, and lift the threshold above everything.
 */
function leavingWeights({ weights, leaving }: LeaveOneOutSample): Float64Array {
  const usual = weightedMedian(
    weights,
    weights.map(() => 1),
  );
  const recurring = Math.max(10 * usual, sum(weights) / 100);
  return leaving.map((left, i) => (weights[i] >= recurring ? Math.min(left, usual) : left));
}

/**
 * Priority sampling: the `size` distinct rows with the least u / weight, for uniform u. Any first
 * few are a draw by weight. `represented` is the weight of all rows for which each one stands.
 */
function drawRows(rows: Rows, size: number, seed: number) {
  const sample = drawSample(rows, MOST_CANDIDATES);
  const keys = randomUnits(sample.indices.length, deriveSeed(seed, 'landmarks')).map(
    (unit, i) => unit / sample.weights[i],
  );
  const order = ascendingOrder(keys);
  const chosen = order.subarray(0, size);
  const pick = (values: ArrayLike<number>) => Float64Array.from(chosen, (i) => values[i]);
  const judged: JudgedRows = {
    X: takeRows(rows.X, pick(sample.indices)),
    weights: pick(sample.weights),
    leaving: pick(leavingWeights(sample)),
  };
  const least = order.length > size ? 1 / keys[order[size]] : 0;
  return { judged, represented: judged.weights.map((weight) => Math.max(weight, least)) };
}

function learn(rows: Rows, settings: OneClassSettings): Learned<OneClassModel, OneClassReport> {
  const { outlierShare, ridge, seed } = settings;
  const most = Math.min(settings.nodes, countPresent(rows));
  const bytes = 8 * most * (4 * most + 4 * rows.X.cols);
  requireMemory(bytes, `A fit on ${most} landmarks`, 'Use fewer nodes.');

  const size = Math.max(most + 1, Math.ceil(ROWS_PAST_THRESHOLD / outlierShare));
  const { judged, represented } = drawRows(rows, size, seed);
  const [nodes, exact] = [Math.min(most, judged.X.rows), judged.X.rows <= most];
  const fitted = exact ? { ...rows, X: judged.X, weights: judged.weights } : rows;
  const kernel = kernelFor(columnMoments(fitted.X, fitted.weights), settings);
  const layer = kernelLayer(kernel, rowRange(judged.X, 0, nodes));
  const fit = exact ? fitExactVariance : fitLandmarkVariance;
  const { variance, leftOut, ...recovery } = fit(layer, fitted, judged, ridge);
  const threshold = Math.min(thresholdFor(leftOut, represented, outlierShare), HIGHEST_THRESHOLD);
  return {
    state: { ...variance, threshold },
    report: { ...recovery, threshold, gamma: kernel.gamma, nodes, exact },
  };
}

const METHOD = defineMethod({
  name: 'KernelOneClass',
  summary: 'Anomaly detection from normal rows alone, by kernel ridge variance: the first to try',
  rules: RULES,
  learn,
  evaluate: varianceAt,
});

/**
 * The anomaly detector to try first. It learns from normal rows alone, and scores a row from 0,
 * among many of them, to 1, far from all. Its time grows linearly with the rows.
 *
 * @example
 * const detector = new KernelOneClass({ outlierShare: 0.05 }).fit(normalRows);
 * detector.predict(newRows); // true for an outlier, and for about 5% of normal rows
 */
export class KernelOneClass extends AnomalyDetector<typeof METHOD> {
  constructor(options?: KernelOneClassOptions) {
    super(METHOD, options);
  }
}
