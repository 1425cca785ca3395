// The losses that boosting descends. Each has one curvature for a whole row, so one weighted
// least-squares fit serves all outputs.
import { columnMoments } from '../../features/moments.js';
import { logisticLoss } from '../../kernels/losses.js';
import { weightedMedian } from '../../kernels/order.js';
import { addScaled, rowDots } from '../../linalg/elementwise.js';
import { type Matrix64, row } from '../../linalg/matrix.js';
import { transpose } from '../../linalg/products.js';
import { type Rows, targetMatrix, weightsOf } from '../../rows/rows.js';

/** About the present outputs, the loss of a row is curvature |change - step|^2 / 2 and a constant. */
export interface Descent {
  readonly steps: Matrix64;
  /** Null for all ones. */
  readonly curvatures: Float64Array | null;
  /** What early stopping watches in each row. */
  readonly losses: Float64Array;
}

export interface BoostingLoss {
  /** The constant outputs from which boosting starts. */
  start(rows: Rows): Float64Array;
  descend(rows: Rows, outputs: Matrix64): Descent;
}

/** Huber's threshold of 1.345 deviations is this many median absolute errors of a Gaussian. */
const MEDIANS_TO_THRESHOLD = 2;
/** A class without weight starts from this probability. */
const LEAST_PRIOR = 1e-9;

function meanTargets(rows: Rows): Float64Array {
  return columnMoments(targetMatrix(rows), rows.weights).mean;
}

function residualsOf(rows: Rows, outputs: Matrix64): Matrix64 {
  return addScaled(targetMatrix(rows), outputs, -1);
}

export const BOOSTING_LOSSES = {
  squared: {
    start: meanTargets,
    descend(rows, outputs) {
      const steps = residualsOf(rows, outputs);
      return { steps, curvatures: null, losses: rowDots(steps) };
    },
  },

  huber: {
    start(rows) {
      const [columns, weights] = [transpose(targetMatrix(rows)), weightsOf(rows)];
      return new Float64Array(columns.rows).map((_, k) => weightedMedian(row(columns, k), weights));
    },
    descend(rows, outputs) {
      const steps = residualsOf(rows, outputs);
      const [errors, weights] = [rowDots(steps), weightsOf(rows).slice()];
      // If most targets are the median itself, their errors of 0 must not set the threshold.
      for (let i = 0; i < errors.length; i++) {
        errors[i] = Math.sqrt(errors[i]);
        if (errors[i] === 0) weights[i] = 0;
      }
      const threshold = MEDIANS_TO_THRESHOLD * weightedMedian(errors, weights);
      const curvatures = errors.map((error) => (error > threshold ? threshold / error : 1));
      // The threshold moves, so the absolute error is what compares between rounds.
      return { steps, curvatures, losses: errors };
    },
  },

  logistic: {
    start: (rows) => meanTargets(rows).map((prior) => Math.log(Math.max(prior, LEAST_PRIOR))),
    descend: ({ targets }, outputs) => logisticLoss(outputs, targets.data as Int32Array),
  },
} satisfies Record<string, BoostingLoss>;
