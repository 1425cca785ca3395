// Turns class scores into probabilities: softmax(inverseTemperature * scores + classBias).

import { softmaxInPlace } from '../kernels/losses.js';
import { addToRows, multiplyBy } from '../linalg/elementwise.js';
import type { AnyMatrix, Matrix64 } from '../linalg/matrix.js';
import { clone, takeRows } from '../linalg/matrix.js';
import type { Scored } from '../metrics/left-out.js';
import { finiteRows, scoredSample } from '../metrics/left-out.js';
import type { LeaveOneOutSample } from '../rows/leave-one-out.js';
import { drawSample } from '../rows/leave-one-out.js';
import type { Rows } from '../rows/rows.js';
import { fitSoftmax, softmaxProblem } from './softmax-regression.js';

export interface Calibration {
  readonly inverseTemperature: number;
  /** Absent where the rows show no need for one. The most probable class is then the predicted one. */
  readonly classBias?: Float64Array | undefined;
}

export const CALIBRATION_ROWS = 2048;

/** Scores a sample of the distinct rows. */
export function scoreSample(
  rows: Rows,
  score: (X: AnyMatrix, sample: LeaveOneOutSample) => Matrix64,
): Scored {
  const sample = drawSample(rows, CALIBRATION_ROWS);
  return scoredSample(sample, score(takeRows(rows.X, sample.indices), sample));
}

export function softmax(
  scores: Matrix64,
  inverseTemperature = 1,
  classBias?: Float64Array,
): Matrix64 {
  const logits = multiplyBy(clone(scores), inverseTemperature);
  return softmaxInPlace(classBias ? addToRows(logits, classBias) : logits);
}

/** Above 0, so that a higher score never means a lower probability. */
const LEAST_INVERSE_TEMPERATURE = 1e-3;
const FIRST_INVERSE_TEMPERATURE = 3;
/** Biases are kept if they lower the deviance by this many standard deviations more than chance would. */
const SIGNIFICANCE = 3;

export function calibrate(scored: Scored): Calibration {
  const rows = finiteRows(scored);
  if (rows.X.rows === 0 || rows.X.cols < 2)
    return { inverseTemperature: FIRST_INVERSE_TEMPERATURE };
  const problem = softmaxProblem([rows.X], rows, scored.count);
  const plain = fitSoftmax(problem, { slopes: [FIRST_INVERSE_TEMPERATURE] });
  const [slope] = plain.slopes;
  const freedom = rows.X.cols - 1;
  const biased = fitSoftmax(
    problem,
    { slopes: plain.slopes, bias: new Float64Array(rows.X.cols) },
    freedom + SIGNIFICANCE * Math.sqrt(2 * freedom),
  );
  if (!biased.bias?.some((value) => value !== 0))
    return { inverseTemperature: Math.max(slope, LEAST_INVERSE_TEMPERATURE) };
  if (biased.slopes[0] > LEAST_INVERSE_TEMPERATURE)
    return { inverseTemperature: biased.slopes[0], classBias: biased.bias };
  // The scores tell nothing, so every row gets the shares of the classes.
  return { inverseTemperature: LEAST_INVERSE_TEMPERATURE, classBias: problem.totals.map(Math.log) };
}
