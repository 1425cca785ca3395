// The `metrics` namespace. Each function takes the truth first, and row weights as an option.
import { invalidInput, show, UlmusError } from '../errors.js';
import { isList } from '../linalg/input.js';
import type { Matrix64 } from '../linalg/matrix.js';
import { invalidOption, kind, optional, readOptions } from '../options.js';
import type { FitOptions } from '../rows/fit-options.js';
import { FIT_RULES } from '../rows/fit-options.js';
import type { Values } from '../rows/targets.js';
import { isLabel, type Label } from '../rows/targets.js';
import { labelOutcome, scoreOutcome, valueOutcome } from './outcomes.js';
import {
  accuracyOf,
  aucOf,
  classScoresOf,
  confusionOf,
  f1Of,
  gMeanOf,
  logLossOf,
  maeOf,
  r2Of,
  rmseOf,
} from './scores.js';

type Labels = ArrayLike<Label>;

export interface F1Options extends FitOptions {
  /** The one class to score. Without it, the result is the mean over all classes. */
  readonly positive?: Label | undefined;
}

export interface ScoreOptions extends FitOptions {
  /** The label of each column, such as `model.classes`. Without it, those of `actual`, ascending. */
  readonly classes?: Labels | undefined;
}

export interface ConfusionMatrix<L extends Label = Label> {
  /** The labels that occur or are predicted, in ascending order. */
  readonly classes: L[];
  /** `counts[i][j]` rows have `classes[i]` and were predicted as `classes[j]`. */
  readonly counts: number[][];
}

const F1_RULES = { ...FIT_RULES, positive: optional(kind<Label>('a label', isLabel), 'a class') };
const SCORE_RULES = {
  ...FIT_RULES,
  classes: optional(kind<Labels>('an array of labels', isList), 'the label of each column'),
};

function weightsIn(options: unknown, metric: string): unknown {
  return readOptions(FIT_RULES, options, metric).sampleWeight;
}

function confusion(
  truth: Labels,
  answers: Labels,
  sampleWeight: unknown,
): { classes: Label[]; counts: Matrix64 } {
  const { classes, actual, predicted, weights } = labelOutcome(truth, answers, sampleWeight);
  return { classes, counts: confusionOf(actual, predicted, classes.length, weights) };
}

function scoreValues(score: typeof r2Of, truth: Values, answers: Values, given: unknown): number {
  const { actual, predicted, weights } = valueOutcome(truth, answers, given);
  return score(actual, predicted, weights);
}

/**
 * The share of rows whose label was predicted, from 0 to 1.
 * @example metrics.accuracy(['a', 'b'], ['a', 'a']); // 0.5
 */
export function accuracy(actual: Labels, predicted: Labels, options?: FitOptions): number {
  const outcome = labelOutcome(actual, predicted, weightsIn(options, 'accuracy'));
  return accuracyOf(outcome.actual, outcome.predicted, outcome.weights);
}

/**
 * How often each class was taken for each other.
 * @example metrics.confusionMatrix(['a', 'b'], ['a', 'a']).counts; // [[1, 0], [1, 0]]
 */
export function confusionMatrix<L extends Label>(
  actual: ArrayLike<L>,
  predicted: Labels,
  options?: FitOptions,
): ConfusionMatrix<L> {
  const { classes, counts } = confusion(actual, predicted, weightsIn(options, 'confusionMatrix'));
  return { classes: classes as L[], counts: counts.toArray() };
}

/**
 * The harmonic mean of precision and recall: of the class `positive` or, without it, the plain mean
 * over all classes, in which a rare class counts as much as a common one (the macro average).
 * @example metrics.f1(y, model.predict(X), { positive: 'spam' });
 */
export function f1(actual: Labels, predicted: Labels, options?: F1Options): number {
  const { positive, sampleWeight } = readOptions(F1_RULES, options, 'f1');
  const { classes, counts } = confusion(actual, predicted, sampleWeight);
  if (positive === undefined) return f1Of(counts);
  if (!classes.includes(positive))
    throw invalidOption('positive', `one of the labels ${show(classes)}`, positive);
  return classScoresOf(counts)[classes.indexOf(positive)].f1 || 0;
}

/**
 * The geometric mean of the classes' recalls. It is 0 if some class is never recognised.
 * @example metrics.gMean(y, model.predict(X));
 */
export function gMean(actual: Labels, predicted: Labels, options?: FitOptions): number {
  return gMeanOf(confusion(actual, predicted, weightsIn(options, 'gMean')).counts);
}

/**
 * The area under the ROC curve, averaged over each class against the rest. Chance gives 0.5.
 * @param scores a column for each class; for two classes, the second's score alone will do
 * @example metrics.auc(y, model.predictProba(X), { classes: model.classes });
 */
export function auc(actual: Labels, scores: Values, options?: ScoreOptions): number {
  const outcome = scoreOutcome(actual, scores, readOptions(SCORE_RULES, options, 'auc'), 'scores');
  const area = aucOf(outcome.actual, outcome.predicted, outcome.weights);
  if (!Number.isNaN(area)) return area;
  throw new UlmusError('INVALID_INPUT', 'The AUC needs rows of a scored class and of another');
}

/**
 * The mean of -ln(the probability of the true class), which counts as at least 2^-52.
 * @param probabilities a column for each class; for two classes, the second's alone will do
 * @example metrics.logLoss(y, model.predictProba(X), { classes: model.classes });
 */
export function logLoss(actual: Labels, probabilities: Values, options?: ScoreOptions): number {
  const settings = readOptions(SCORE_RULES, options, 'logLoss');
  const outcome = scoreOutcome(actual, probabilities, settings, 'probabilities');
  const { data, cols } = outcome.predicted;
  const bad = data.findLastIndex((value) => value < 0 || value > 1);
  if (bad >= 0)
    throw invalidInput(`probabilities at row ${Math.floor(bad / cols)}`, 'from 0 to 1', data[bad]);
  return logLossOf(outcome.actual, outcome.predicted, outcome.weights);
}

/**
 * The root mean squared error, averaged over the targets.
 * @example metrics.rmse([1, 2], [1, 4]); // 1.414...
 */
export function rmse(actual: Values, predicted: Values, options?: FitOptions): number {
  return scoreValues(rmseOf, actual, predicted, weightsIn(options, 'rmse'));
}

/**
 * The mean absolute error, averaged over the targets.
 * @example metrics.mae([1, 2], [1, 4]); // 1
 */
export function mae(actual: Values, predicted: Values, options?: FitOptions): number {
  return scoreValues(maeOf, actual, predicted, weightsIn(options, 'mae'));
}

/**
 * R2, averaged over the targets: 1 is perfect, and 0 is as good as their mean.
 * @example metrics.r2(y, model.predict(X));
 */
export function r2(actual: Values, predicted: Values, options?: FitOptions): number {
  return scoreValues(r2Of, actual, predicted, weightsIn(options, 'r2'));
}
