// Half-quadratic reweighting. For concave f and g, it lowers
//   J = sum of w[i] f(|E[i]|^2) + penaltyWeight sum of g(|B[j]|^2) + the cost of a label graph
// by least squares with the row weights w f' and the penalties penaltyWeight g', again and again.
import { UlmusError } from '../../errors.js';
import { type FeatureMap, featuresOf } from '../../features/feature-map.js';
import { columnMoments } from '../../features/moments.js';
import type { Readout } from '../../kernels/layer.js';
import { addToRows, rowDots, sum } from '../../linalg/elementwise.js';
import { type Matrix64, row } from '../../linalg/matrix.js';
import { requireMemory } from '../../linalg/memory.js';
import { transpose } from '../../linalg/products.js';
import { during } from '../../linalg/progress.js';
import { dot, times } from '../../linalg/vectors.js';
import { countPresent, presentRows, type Rows, targetMatrix, weightsOf } from '../../rows/rows.js';
import {
  type IterationLimits,
  type IterationReport,
  iterate,
  relativeChange,
} from '../iteration.js';
import { withIntercept } from '../sums/centring.js';
import { concave, type Loss, type Penalty, smoothedNorm } from './concave.js';
import { graphCost, labelGraph, RowMetric } from './row-metric.js';
import { dualSolver, type Estimate, primalSolver, type Surrogate } from './surrogate.js';

export interface ReweightingSettings extends IterationLimits {
  readonly loss: Loss;
  readonly bandwidth: number;
  readonly penalty: Penalty;
  readonly penaltyWeight: number;
  readonly graphWeight: number;
  /** Of the fit from which the passes start. */
  readonly ridge: number;
  /** The size of a large weight, beside which the norm is smoothed; 1 if absent. */
  readonly unit?: number;
}

export interface ReweightingReport extends IterationReport {
  /** The last value of J. */
  readonly objective: number;
  readonly form: 'primal' | 'dual';
}

export interface Reweighted {
  readonly readout: Readout;
  readonly report: ReweightingReport;
}

/** The rows of positive weight, with their features held whole and centred. */
export interface CentredFeatures {
  readonly rows: Rows;
  readonly h: Matrix64;
  readonly t: Matrix64;
  readonly mean: Float64Array;
  /** The root mean square of the features' deviations; 1 if they are constant. */
  readonly spread: number;
}

/** The passes of an iteration that reuse its factor. */
const CHEAP_PASSES = 4;

/** Refuses a fit whose features cannot be held. Call it before any long work. */
export function requireFeatureMemory(rows: Rows, width: number, remedy: string): void {
  const count = countPresent(rows);
  const elements = count < width ? count * (2 * width + count) : width * (count + 3 * width);
  const purpose = `Reweighting ${count} rows of ${width} features`;
  requireMemory(8 * (elements + 8 * (count + width) * rows.targets.width), purpose, remedy);
}

export function centredFeaturesOf(map: FeatureMap, given: Rows): CentredFeatures {
  const rows = presentRows(given);
  const h = featuresOf(map, rows.X);
  const { mean, deviation } = columnMoments(h, rows.weights);
  const spread = Math.sqrt(dot(deviation, deviation) / h.cols) || 1;
  return { rows, h: addToRows(h, mean, -1), t: targetMatrix(rows), mean, spread };
}

/** |B[j]|^2 for each feature. */
export function energies(weights: Matrix64): Float64Array {
  return rowDots(transpose(weights));
}

export function reweight(design: CentredFeatures, settings: ReweightingSettings): Reweighted {
  const { rows, h, t } = design;
  const { penaltyWeight, bandwidth } = settings;
  const [loss, penalty] = [
    concave(settings.loss, bandwidth),
    concave(settings.penalty, bandwidth, settings.unit),
  ];
  const [weights, graph] = [weightsOf(rows), labelGraph(rows, settings.graphWeight)];
  const solver = h.rows < h.cols ? dualSolver(h, t) : primalSolver(h, t);
  const plain = new RowMetric(weights, graph);

  const surrogateAt = (at: Estimate): Surrogate => ({
    // The solver keeps the Gram matrix of a metric that it has just seen.
    metric:
      settings.loss === 'squared'
        ? plain
        : new RowMetric(times(weights, loss.slopes(rowDots(at.residuals))), graph),
    penalties: penalty.slopes(energies(at.weights)).map((slope) => penaltyWeight * slope),
  });
  const objectiveAt = (at: Estimate): number =>
    dot(weights, loss.values(rowDots(at.residuals))) +
    penaltyWeight * sum(penalty.values(energies(at.weights))) +
    graphCost(graph, at.residuals);

  const start = { metric: plain, penalties: design.mean.map(() => settings.ridge) };
  let estimate = during('solving', 0, 0.1, () => solver.minimise(start));
  let objective = objectiveAt(estimate);
  const report = during('iterating', 0.1, 1, () =>
    iterate(settings, () => {
      estimate = solver.minimise(surrogateAt(estimate), estimate);
      for (let pass = 0; solver.improve && pass < CHEAP_PASSES; pass++) {
        estimate = solver.improve(surrogateAt(estimate), estimate);
      }
      const previous = objective;
      objective = objectiveAt(estimate);
      return relativeChange(previous, objective);
    }),
  );
  return {
    readout: readoutOf(design, estimate),
    report: { ...report, objective, form: solver.form },
  };
}

/** The first and last smoothing of the norm. Halving it on each pass avoids early, wrong zeros. */
const [FIRST_SMOOTHING, LAST_SMOOTHING] = [1, 1e-12];
/** The share of the targets' sum of squares that an exact fit may leave. */
const MOST_EXACT_ERROR = 1e-10;

/** The least sum of |B[j]| for which H B + intercept = T. Positive row weights play no part. */
export function leastNormExactFit(design: CentredFeatures, limits: IterationLimits): Reweighted {
  const { rows, h, t } = design;
  const metric = new RowMetric(new Float64Array(h.rows).fill(1), labelGraph(rows, 0));
  const solver = dualSolver(h, t, 0);
  let estimate = during('solving', 0, 0.02, () =>
    solver.minimise({ metric, penalties: design.mean.map(() => 1) }),
  );
  if (sum(rowDots(estimate.residuals)) > MOST_EXACT_ERROR * sum(rowDots(t))) {
    const message = `An exact fit needs independent rows, but no weights on ${h.cols} features fit these ${h.rows}`;
    throw new UlmusError('INVALID_INPUT', message);
  }
  // The smoothing is relative to the largest row of B, so the units of X do not matter.
  const unit = energies(estimate.weights).reduce((a, b) => Math.max(a, b)) || 1;
  let objective = Infinity;
  const report = during('iterating', 0.02, 1, () =>
    iterate(limits, (pass) => {
      const smoothing = Math.max(FIRST_SMOOTHING * 2 ** -pass, LAST_SMOOTHING);
      const penalties = smoothedNorm(smoothing * unit).slopes(energies(estimate.weights));
      estimate = solver.minimise({ metric, penalties });
      const previous = objective;
      objective = sum(smoothedNorm(0).values(energies(estimate.weights)));
      return smoothing > LAST_SMOOTHING ? Infinity : relativeChange(previous, objective);
    }),
  );
  return {
    readout: readoutOf(design, estimate),
    report: { ...report, objective, form: solver.form },
  };
}

/** Every row has T - E = H B + intercept, so the first row tells the intercept. */
function readoutOf({ h, t, mean }: CentredFeatures, { weights, residuals }: Estimate): Readout {
  return withIntercept(weights, {
    features: row(h, 0).map((value, j) => value + mean[j]),
    targets: row(t, 0).map((value, k) => value - residuals.data[k]),
    weight: 1,
  });
}
