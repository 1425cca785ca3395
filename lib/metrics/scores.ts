// The scores of classifiers and regressors, on checked data. Users call public.ts.
import { columnMoments } from '../features/moments.js';
import { addScaled, rowDots, scaleColumns, scaleRows, sum } from '../linalg/elementwise.js';
import { clone, Matrix, type Matrix64, row, zeros } from '../linalg/matrix.js';
import { transpose } from '../linalg/products.js';
import type { Label } from '../rows/targets.js';
import { rankingOf, rocAreaOf } from './ranking.js';

type Weights = Float64Array | null;

/** A probability of 0 for the true class costs this much instead of infinity. */
const MOST_LOSS = -Math.log(Number.EPSILON);

/** NaN for no values. */
export function meanOf(values: ArrayLike<number>): number {
  return sum(Float64Array.from(values)) / values.length;
}

function weightedMean(count: number, weights: Weights, valueAt: (row: number) => number): number {
  let total = 0;
  for (let i = 0; i < count; i++) total += (weights?.[i] ?? 1) * valueAt(i);
  return total / (weights ? sum(weights) : count);
}

/** The weighted share of rows whose label was predicted. */
export function accuracyOf(
  actual: ArrayLike<Label>,
  predicted: ArrayLike<Label>,
  weights: Weights,
): number {
  return weightedMean(actual.length, weights, (i) => Number(actual[i] === predicted[i]));
}

/** The weight of each actual class (row) and predicted class (column), from class indices. */
export function confusionOf(
  actual: Int32Array,
  predicted: Int32Array,
  classes: number,
  weights: Weights,
): Matrix64 {
  const counts = zeros(classes, classes);
  for (let i = 0; i < actual.length; i++)
    counts.data[actual[i] * classes + predicted[i]] += weights?.[i] ?? 1;
  return counts;
}

/** A ratio is NaN where it would be 0 / 0. */
export interface ClassScores {
  /** The weight of the rows that have the class. */
  readonly support: number;
  readonly precision: number;
  readonly recall: number;
  readonly f1: number;
}

export function classScoresOf(confusion: Matrix64): ClassScores[] {
  const byPrediction = transpose(confusion);
  return Array.from({ length: confusion.rows }, (_, k) => {
    const hits = row(confusion, k)[k];
    const [support, claimed] = [confusion, byPrediction].map((counts) => sum(row(counts, k)));
    const f1 = (2 * hits) / (support + claimed);
    return { support, precision: hits / claimed, recall: hits / support, f1 };
  });
}

function isNumber(value: number): boolean {
  return !Number.isNaN(value);
}

/** The mean F1 of the classes that occur or are predicted. */
export function f1Of(confusion: Matrix64): number {
  const scores = classScoresOf(confusion).map(({ f1 }) => f1);
  return meanOf(scores.filter(isNumber));
}

/** The geometric mean of the recalls of the classes that occur. */
export function gMeanOf(confusion: Matrix64): number {
  const recalls = classScoresOf(confusion).map(({ recall }) => recall);
  return Math.exp(meanOf(recalls.filter(isNumber).map(Math.log)));
}

/**
 * The mean area under the ROC curve of each class against the rest, where both sides occur.
 * An index in `actual` that has no column is a class that the scores do not know.
 */
export function aucOf(actual: Int32Array, scores: Matrix64, weights: Weights): number {
  const columns = transpose(scores);
  const areas = Array.from({ length: scores.cols }, (_, k) =>
    rocAreaOf(rankingOf(row(columns, k), (i) => actual[i] === k, weights)),
  );
  return meanOf(areas.filter(isNumber));
}

/** The mean of -ln(the true class's probability). A class without a column has probability 0. */
export function logLossOf(actual: Int32Array, { data, cols }: Matrix64, weights: Weights): number {
  return weightedMean(actual.length, weights, (i) =>
    actual[i] < cols ? Math.min(-Math.log(data[i * cols + actual[i]]), MOST_LOSS) : MOST_LOSS,
  );
}

function errorsOf(actual: Matrix64, predicted: Matrix64): Matrix64 {
  return addScaled(clone(actual), predicted, -1);
}

/** One for each column. Overwrites `errors`. */
function meanSquares(errors: Matrix64, weights: Weights): Float64Array {
  const total = weights ? sum(weights) : errors.rows;
  scaleRows(errors, weights?.map(Math.sqrt) ?? null);
  return rowDots(transpose(errors)).map((squares) => squares / total);
}

/** The root mean squared error, averaged over outputs. */
export function rmseOf(actual: Matrix64, predicted: Matrix64, weights: Weights): number {
  return meanOf(meanSquares(errorsOf(actual, predicted), weights).map(Math.sqrt));
}

/** The mean absolute error, averaged over outputs. */
export function maeOf(actual: Matrix64, predicted: Matrix64, weights: Weights): number {
  const { rows, cols, data } = errorsOf(actual, predicted);
  return meanOf(columnMoments(new Matrix(rows, cols, data.map(Math.abs)), weights).mean);
}

/** R2, averaged over outputs. A constant output scores 1 if it is predicted exactly, else 0. */
export function r2Of(actual: Matrix64, predicted: Matrix64, weights: Weights): number {
  const { deviation } = columnMoments(actual, weights);
  // In units of the deviation, so that the squares neither overflow nor vanish.
  const units = deviation.map((value) => 1 / (value || 1));
  const errors = meanSquares(scaleColumns(errorsOf(actual, predicted), units), weights);
  const scores = errors.map((error, k) => (deviation[k] > 0 ? 1 - error : Number(error === 0)));
  return meanOf(scores);
}
