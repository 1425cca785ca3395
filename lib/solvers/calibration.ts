// Turns class scores into probabilities: softmax(inverseTemperature * scores), with the one number fitted.

import { type Matrix, type Matrix64, row, zeros } from '../linalg/matrix.js';
import { groupRows } from '../rows/distinct.js';
import { type Rows, selectRows } from '../rows/rows.js';

/** Class scores of rows whose classes are known. */
export interface Scored {
  readonly scores: Matrix64;
  readonly labels: Int32Array;
  readonly weights: Float64Array;
}

export const CALIBRATION_ROWS = 1024;

/** Scores a sample of the distinct rows. `score` also gets their indices and total weights. */
export function scoreSample(
  rows: Rows,
  score: (X: Matrix, indices: Int32Array, weights: Float64Array) => Matrix64,
): Scored {
  const { indices, weights } = groupRows(rows, CALIBRATION_ROWS);
  const { X, targets } = selectRows(rows, indices);
  return { scores: score(X, indices, weights), labels: targets.data as Int32Array, weights };
}

/** Above 0, so that the most probable class is always the predicted one. */
const LEAST_INVERSE_TEMPERATURE = 1e-3;
const MOST_STEPS = 50;

function softmaxRow(
  { data, cols }: Matrix64,
  index: number,
  inverseTemperature: number,
  out: Float64Array,
): void {
  const first = index * cols;
  let [top, total] = [-Infinity, 0];
  for (let k = 0; k < cols; k++) top = Math.max(top, data[first + k]);
  for (let k = 0; k < cols; k++) {
    out[k] = Math.exp(inverseTemperature * (data[first + k] - top));
    total += out[k];
  }
  for (let k = 0; k < cols; k++) out[k] /= total;
}

export function softmax(scores: Matrix64, inverseTemperature: number): Matrix64 {
  const probabilities = zeros(scores.rows, scores.cols);
  for (let i = 0; i < scores.rows; i++)
    softmaxRow(scores, i, inverseTemperature, row(probabilities, i));
  return probabilities;
}

/** Minimises the log loss, which is convex in the inverse temperature, by Newton steps within a bracket. */
export function fitInverseTemperature(scored: Scored): number {
  let [low, high, inverseTemperature] = [LEAST_INVERSE_TEMPERATURE, Infinity, 5];
  for (let step = 0; step < MOST_STEPS; step++) {
    const [slope, curvature] = logLossDerivatives(scored, inverseTemperature);
    if (!(curvature > 0) && !(slope > 0)) break;
    if (slope > 0) high = inverseTemperature;
    else low = inverseTemperature;
    const newton = Math.min(inverseTemperature - slope / curvature, 4 * inverseTemperature);
    if (Math.abs(newton - inverseTemperature) < 1e-6 * inverseTemperature) return newton;
    inverseTemperature = newton > low && newton < high ? newton : Math.sqrt(low * high);
  }
  return inverseTemperature;
}

/** Platt's smoothing doubts each label by 1 / (n + 2), so a few rows never give certainty. */
function logLossDerivatives(
  { scores, labels, weights }: Scored,
  inverseTemperature: number,
): [number, number] {
  const { rows, cols, data } = scores;
  const doubt = 1 / (rows + 2);
  const probabilities = new Float64Array(cols);
  let [slope, curvature] = [0, 0];
  for (let i = 0; i < rows; i++) {
    softmaxRow(scores, i, inverseTemperature, probabilities);
    let [mean, square, others] = [0, 0, 0];
    for (let k = 0; k < cols; k++) {
      const margin = data[i * cols + k] - data[i * cols + labels[i]];
      mean += probabilities[k] * margin;
      square += probabilities[k] * margin * margin;
      others += margin;
    }
    // A row that the fit cannot do without has no finite left-out score.
    if (!Number.isFinite(square)) continue;
    slope += weights[i] * (mean - (doubt * others) / Math.max(cols - 1, 1));
    curvature += weights[i] * (square - mean * mean);
  }
  return [slope, curvature];
}
