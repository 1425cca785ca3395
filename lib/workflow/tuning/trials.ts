// Cross-validates recipes in the background, for as long as the winner can still be fitted in time.
import type { Task } from '../../data/encoder/task.js';
import { throwIfAborted, UlmusError } from '../../errors.js';
import { Classifier } from '../../estimator/classifier.js';
import { METHOD } from '../../estimator/estimator.js';
import type { Regressor } from '../../estimator/regressor.js';
import type { Matrix64 } from '../../linalg/matrix.js';
import { targetMatrix } from '../../rows/rows.js';
import { pooled } from '../selection/cross-validate.js';
import type { Fold } from '../selection/folds.js';
import { METRICS, type MetricName, scoreOf } from '../selection/metric.js';
import { create, type Recipe, workOf } from './recipes.js';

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

/** Scores this close, relatively, are a tie, which takes such a fall of the loss to win. */
const [TIE, LEAST_FALL] = [2e-4, 5e-3];
/** Estimates of time are stretched by this. */
const CAUTION = 1.2;
/** The longest that a timer can wait. */
const MOST_MILLISECONDS = 2 ** 31 - 1;

/** Fits `model` to the training rows. Its probabilities or values for the test rows. */
export async function answersOf(
  model: Classifier | Regressor,
  { train, test }: Fold,
  signal: AbortSignal | undefined,
): Promise<Matrix64> {
  if (model instanceof Classifier) {
    await model.fitAsync(train.X, train.targets.data, { signal });
    return model.predictProbaAsync(test.X, { signal });
  }
  const fitted = await model.fitAsync(train.X, targetMatrix(train), { signal });
  return fitted.predictAsync(test.X, { signal });
}

export class Trials {
  /** In the order in which they ran. */
  readonly all: TuningTrial[] = [];
  readonly #terms: Terms;
  readonly #known = new Map<string, TuningTrial | undefined>();

  constructor(terms: Terms) {
    this.#terms = terms;
  }

  get best(): TuningTrial {
    return this.all.reduce((best, trial) => (this.beats(trial, best) ? trial : best));
  }

  beats(trial: TuningTrial, other: TuningTrial): boolean {
    const lead = METRICS[this.#terms.metric].sign * (trial.score - other.score);
    if (Math.abs(lead) > TIE * Math.abs(other.score)) return lead > 0;
    return trial.loss < (1 - LEAST_FALL) * other.loss;
  }

  /**
   * The recipe's trial, or undefined if it would take more than `share` of the time to spare, or
   * more memory than there is. The first trial always runs.
   */
  async attempt(recipe: Recipe, share: number): Promise<TuningTrial | undefined> {
    const key = JSON.stringify([recipe.family, Object.entries(recipe.options).sort()]);
    if (this.#known.has(key)) return this.#known.get(key);
    const { folds, signal, onTrial } = this.#terms;
    const isFirst = this.all.length === 0;
    const rows = folds.map(({ train }) => train.X.rows);
    const spare = isFirst ? 0 : Math.min(this.#spare(recipe), this.#spare(this.best.recipe));
    if (!isFirst && this.#milliseconds(recipe, rows) > share * spare) return undefined;

    const trial = await (isFirst ? this.#run(recipe, signal) : this.#runWithin(recipe, spare));
    this.#known.set(key, trial);
    if (trial) {
      this.all.push(trial);
      onTrial?.(trial, trial === this.best);
    }
    return trial;
  }

  /** The milliseconds that would be left if this recipe won now. */
  #spare(recipe: Recipe): number {
    const { deadline, finalRows } = this.#terms;
    return deadline - performance.now() - this.#milliseconds(recipe, finalRows);
  }

  /** At the pace of the last of the largest trials, of the same family if there was one. */
  #milliseconds(recipe: Recipe, fits: readonly number[]): number {
    const { folds } = this.#terms;
    const [{ train }] = folds;
    const work = (of: Recipe, rows = train.X.rows): number => workOf(of, rows, train.X.cols);
    const kin = this.all.filter((trial) => trial.recipe.family === recipe.family);
    const size = ({ recipe: { options } }: TuningTrial): number => options.nodes ?? train.X.rows;
    const largest = (kin.length > 0 ? kin : this.all).reduce((a, b) =>
      size(b) >= size(a) ? b : a,
    );
    const pace = (1000 * largest.seconds) / folds.length / work(largest.recipe);
    return CAUTION * pace * fits.reduce((total, rows) => total + work(recipe, rows), 0);
  }

  async #runWithin(recipe: Recipe, milliseconds: number): Promise<TuningTrial | undefined> {
    const { signal } = this.#terms;
    const stopper = new AbortController();
    const stop = (): void => stopper.abort();
    const timer = setTimeout(stop, Math.min(milliseconds, MOST_MILLISECONDS));
    signal?.addEventListener('abort', stop);
    try {
      throwIfAborted(signal);
      return await this.#run(recipe, stopper.signal);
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

  async #run(recipe: Recipe, signal: AbortSignal | undefined): Promise<TuningTrial> {
    const { task, metric, folds } = this.#terms;
    const [start, model] = [performance.now(), create(recipe, task)];
    const smooth = task === 'classification' ? 'logLoss' : 'rmse';
    const [scores, losses]: number[][] = [[], []];
    for (const fold of folds) {
      const answers = await answersOf(model, fold, signal);
      scores.push(scoreOf(metric, answers, fold.test));
      losses.push(scoreOf(smooth, answers, fold.test));
    }
    return {
      recipe,
      method: model[METHOD].name,
      score: pooled(scores, metric).mean,
      loss: pooled(losses, smooth).mean,
      chosen: { ...model.report },
      seconds: (performance.now() - start) / 1000,
    };
  }
}
