// Fits a recipe to folds in the background, and scores it on the rows that each holds out.
import type { Task } from '../../data/encoder/task.js';
import { throwIfAborted, UlmusError } from '../../errors.js';
import { Classifier } from '../../estimator/classifier.js';
import { METHOD } from '../../estimator/estimator.js';
import type { Regressor } from '../../estimator/regressor.js';
import { addScaled, rowDots } from '../../linalg/elementwise.js';
import { clone, type Matrix64 } from '../../linalg/matrix.js';
import { classIndices, type Rows, targetMatrix } from '../../rows/rows.js';
import { pooled } from '../selection/cross-validate.js';
import type { Fold } from '../selection/folds.js';
import { type MetricName, scoreOf } from '../selection/metric.js';
import { create, type Recipe } from './recipes.js';

export interface FoldResult {
  readonly score: number;
  readonly loss: number;
  /** The log loss or squared error of each held-out row. */
  readonly rowLosses: Float64Array;
  readonly seconds: number;
}

export interface TuningTrial {
  readonly recipe: Recipe;
  readonly method: string;
  /** The mean of the metric over the folds. */
  readonly score: number;
  /** The log loss or squared error, which settles a tie. */
  readonly loss: number;
  /** What the last fold's fit chose for the options that the recipe leaves open. */
  readonly chosen: Readonly<Record<string, unknown>>;
  readonly seconds: number;
  /** Of the first folds, or of all. */
  readonly folds: readonly FoldResult[];
}

export interface Terms {
  readonly task: Task;
  readonly metric: MetricName;
  readonly folds: readonly Fold[];
  /** The rows of each fit that the winner has still before it. */
  readonly finalRows: readonly number[];
  /** When those must end, by `performance.now`. */
  readonly deadline: number;
  readonly signal: AbortSignal | undefined;
  readonly onTrial: ((trial: TuningTrial, isBest: boolean) => void) | undefined;
}

/** Estimates of time are stretched by this. */
export const CAUTION = 1.2;
/** The longest that a timer can wait. */
const MOST_MILLISECONDS = 2 ** 31 - 1;

/** A fitted model's probabilities or values for these rows. */
export function answersOf(
  model: Classifier | Regressor,
  { X }: Rows,
  signal: AbortSignal | undefined,
): Promise<Matrix64> {
  return model instanceof Classifier
    ? model.predictProbaAsync(X, { signal })
    : (model.predictAsync(X, { signal }) as Promise<Matrix64>);
}

export function fitTo(
  model: Classifier | Regressor,
  train: Rows,
  signal: AbortSignal | undefined,
): Promise<Classifier | Regressor> {
  return model instanceof Classifier
    ? model.fitAsync(train.X, train.targets.data, { signal })
    : model.fitAsync(train.X, targetMatrix(train), { signal });
}

function rowLossesOf(answers: Matrix64, test: Rows): Float64Array {
  const labels = classIndices(test.targets);
  if (!labels) return rowDots(addScaled(clone(answers), targetMatrix(test), -1));
  // A class that the fit never saw has no column.
  const chance = (k: number, i: number): number =>
    k < answers.cols ? answers.data[i * answers.cols + k] : 0;
  return Float64Array.from(labels, (k, i) => -Math.log(Math.max(chance(k, i), Number.EPSILON)));
}

interface Extent {
  /** The first so many folds; all, if it is absent. */
  readonly count?: number;
  /** The recipe's results on the first of those, if it has any. */
  readonly earlier?: readonly FoldResult[];
  /** The recipe's model, for a caller that wants the last fit. */
  readonly model?: Classifier | Regressor;
}

export async function validate(
  recipe: Recipe,
  { task, metric, folds, signal }: Terms,
  { count, earlier = [], model = create(recipe, task) }: Extent = {},
): Promise<TuningTrial> {
  const results = [...earlier];
  const smooth = task === 'classification' ? 'logLoss' : 'rmse';
  for (const fold of folds.slice(earlier.length, count)) {
    const start = performance.now();
    const answers = await answersOf(await fitTo(model, fold.train, signal), fold.test, signal);
    results.push({
      score: scoreOf(metric, answers, fold.test),
      loss: scoreOf(smooth, answers, fold.test),
      rowLosses: rowLossesOf(answers, fold.test),
      seconds: (performance.now() - start) / 1000,
    });
  }
  const [scores, losses] = [results.map(({ score }) => score), results.map(({ loss }) => loss)];
  return {
    recipe,
    method: model[METHOD].name,
    score: pooled(scores, metric).mean,
    loss: pooled(losses, smooth).mean,
    chosen: { ...model.report },
    seconds: results.reduce((total, { seconds }) => total + seconds, 0),
    folds: results,
  };
}

/** What `run` gives on these terms; undefined if it runs out of time or memory, or fails to solve. */
export async function within(
  milliseconds: number,
  terms: Terms,
  run: (terms: Terms) => Promise<TuningTrial>,
): Promise<TuningTrial | undefined> {
  const { signal } = terms;
  throwIfAborted(signal);
  if (milliseconds <= 0) return undefined;
  const stopper = new AbortController();
  const stop = (): void => stopper.abort();
  const timer = setTimeout(stop, Math.min(milliseconds, MOST_MILLISECONDS));
  signal?.addEventListener('abort', stop);
  try {
    return await run({ ...terms, signal: stopper.signal });
  } catch (error) {
    throwIfAborted(signal);
    const isSurvivable = ['ABORTED', 'OUT_OF_MEMORY', 'NUMERICAL_FAILURE'];
    if (error instanceof UlmusError && isSurvivable.includes(error.code)) return undefined;
    throw error;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
  }
}
