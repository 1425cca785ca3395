import type { TableLike } from '../../data/in-memory.js';
import { UlmusError } from '../../errors.js';
import { METHOD } from '../../estimator/estimator.js';
import type { Transformer } from '../../estimator/transformer.js';
import { isList } from '../../linalg/input.js';
import { meanOf } from '../../metrics/scores.js';
import type { ValidationOptions } from '../../option-types.js';
import {
  BOOLEAN,
  either,
  integer,
  invalidOption,
  kind,
  readOptions,
  rule,
  type Settings,
} from '../../options.js';
import { FIT_RULES } from '../../rows/fit-options.js';
import { classIndices, countPresent, type Rows } from '../../rows/rows.js';
import { isLabel, type Label } from '../../rows/targets.js';
import { lastOf, tableCopy } from '../chain.js';
import { Pipeline } from '../pipeline.js';
import type { Target } from '../pipeline-rows.js';
import { type FoldSource, foldSourceOf, type Predictor, stepsOf } from './fold-source.js';
import { dealFolds, groupBy, SPLIT_SEED, splitOff } from './folds.js';
import { chooseMetric, METRIC, METRICS, type MetricName } from './metric.js';
import { validate } from './validate.js';

const FOLD_NAMES = kind<ArrayLike<Label>>(
  'an array that names the fold of each row',
  (value) => isList(value) && Array.from(value).every(isLabel),
);

export const VALIDATION_RULES = {
  ...FIT_RULES,
  folds: rule(either(integer(2), FOLD_NAMES), 5, 'how many folds, or the fold of each row'),
  metric: METRIC,
  subtract: rule(BOOLEAN, true, 'whether folds may share one scaler, layer and set of sums'),
  seed: SPLIT_SEED,
};

export type ValidationSettings = Settings<typeof VALIDATION_RULES>;

export interface Scores {
  readonly mean: number;
  /** The standard deviation between the folds. */
  readonly deviation: number;
  /** One for each fold. Where a fold leaves the metric undefined, NaN, which the mean skips. */
  readonly scores: number[];
}

export interface Validation extends Scores {
  readonly metric: MetricName;
}

/**
 * Scores a model on each fold after fitting it to the others. Classes are spread evenly over the
 * folds. `model` itself is not changed.
 *
 * @param y as for the model's `fit`
 * @example
 * const { mean, deviation } = crossValidate(new ElmClassifier(), X, y, { folds: 10 });
 */
export function crossValidate(
  model: Predictor,
  X: TableLike | readonly string[],
  y: Target,
  options?: ValidationOptions,
): Validation {
  const settings = readOptions(VALIDATION_RULES, options, 'crossValidate');
  const { metric, results } = compare([model], X, y, settings);
  return { metric, ...results[0] };
}

/** Scores models that differ in their steps' options alone, all on the same folds. */
export function compare(
  models: readonly Predictor[],
  X: unknown,
  y: unknown,
  settings: ValidationSettings,
): { metric: MetricName; results: Scores[] } {
  const source = foldSourceOf(models[0], X, y, settings.sampleWeight);
  const { rows, coding } = source;
  const metric = chooseMetric(settings.metric, coding.classes !== undefined);
  const held = heldRows(source, settings);
  const trainingRows = leastTraining(rows, held);
  const whole = settings.subtract && !(models[0] instanceof Pipeline) ? rows : undefined;

  const entries = models.map(stepsOf).map((steps, place) => ({
    place,
    transformers: steps.slice(0, -1) as Transformer[],
    last:
      models[0] instanceof Pipeline
        ? tableCopy(lastOf(steps), lastOf(steps), source.sparse)
        : lastOf(steps),
  }));
  const results: Scores[] = [];
  // Models whose transformers agree get the same features.
  const optionsOf = ({ options }: Transformer): unknown => options;
  for (const alike of groupBy(entries, (entry) =>
    JSON.stringify(entry.transformers.map(optionsOf)),
  )) {
    const [{ transformers, last }] = alike;
    const scores = validate(
      { method: last[METHOD], metric: METRICS[metric] },
      alike.map((entry) => entry.last.options),
      {
        held,
        make: (test) => source.fold(splitOff(rows.X.rows, test), transformers),
        whole,
        trainingRows,
      },
    );
    for (const [k, { place }] of alike.entries()) results[place] = pooled(scores[k], metric);
  }
  return { metric, results };
}

function heldRows(
  { rows, given, placeOf, units }: FoldSource,
  { folds, seed }: ValidationSettings,
): number[][] {
  const count = rows.X.rows;
  if (typeof folds === 'number') return dealFolds(units(), folds, classIndices(rows.targets), seed);
  if (folds.length !== given) throw invalidOption('folds', `${given} long, as X is`, folds);
  return groupBy(Array(count).keys(), (row) => folds[placeOf(row)]);
}

function leastTraining(rows: Rows, held: readonly number[][]): number {
  const sizes = held.map((fold) => fold.filter((i) => rows.weights?.[i] !== 0).length);
  const least = countPresent(rows) - sizes.reduce((a, b) => Math.max(a, b));
  if (least > 0) return least;
  throw new UlmusError('INVALID_INPUT', 'A fold leaves no row of positive weight to train on');
}

export function pooled(scores: number[], metric: MetricName): Scores {
  const defined = scores.filter((score) => !Number.isNaN(score));
  if (defined.length === 0) {
    const need = metric === 'auc' ? 'rows of two classes' : 'two rows';
    const message = `${metric} is undefined on every fold. It needs ${need}: use fewer folds or another metric`;
    throw new UlmusError('INVALID_INPUT', message);
  }
  const mean = meanOf(defined);
  return {
    mean,
    deviation: Math.sqrt(meanOf(defined.map((score) => (score - mean) ** 2))),
    scores,
  };
}
