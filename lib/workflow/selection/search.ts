import type { TableLike } from '../../data/in-memory.js';
import { show, suggestion, UlmusError } from '../../errors.js';
import type { Classifier, Labelled } from '../../estimator/classifier.js';
import { type Estimator, METHOD } from '../../estimator/estimator.js';
import type { LabelledOnline, OnlineClassifier } from '../../estimator/online/classes.js';
import type { RandomSearchOptions, ValidationOptions } from '../../option-types.js';
import { integer, type Rule, readOptions, rule } from '../../options.js';
import type { Label } from '../../rows/targets.js';
import { freshCopy, lastOf } from '../chain.js';
import type { AnyIfValues, LabelOf } from '../pipeline.js';
import { Pipeline } from '../pipeline.js';
import type { Target } from '../pipeline-rows.js';
import {
  compare,
  type Scores,
  VALIDATION_RULES,
  type ValidationSettings,
} from './cross-validate.js';
import { type Predictor, stepsOf } from './fold-source.js';
import { METRICS, type MetricName } from './metric.js';
import { type Choice, gridChoices, MOST_TRIALS, type Range, randomChoices } from './space.js';
import type { Chosen, Complete, Space } from './space-types.js';

export const RANDOM_RULES = {
  ...VALIDATION_RULES,
  trials: rule(integer(1, MOST_TRIALS), 20, 'how many settings to draw'),
};

export interface Trial<Options = Choice> extends Scores {
  /** The options that were varied. */
  readonly options: Complete<Options>;
}

export interface Search<Model, Options = Choice> {
  readonly metric: MetricName;
  /** The first trial with the best mean. Having been chosen by it, that mean is optimistic. */
  readonly best: Trial<Options>;
  readonly trials: Trial<Options>[];
  /** A new model with the best options, fitted to all rows. */
  readonly model: Model;
}

/** What `fit` adds to the type of a model. */
type WithLabels<Model, L extends Label> =
  Model extends Pipeline<infer Last>
    ? Pipeline<Last, (L | AnyIfValues<Last>)[]>
    : Model extends OnlineClassifier
      ? LabelledOnline<L>
      : Model extends Classifier
        ? Labelled<L>
        : unknown;

/**
 * Cross-validates every combination of some options, and fits the best. The other options are
 * those of `model`, which is not changed.
 *
 * @example
 * const grid = { nodes: [250, 500, 1000], ridge: [0.01, 1, 100] };
 * const { best, model } = gridSearch(new ElmClassifier(), X, y, grid);
 */
export function gridSearch<
  Model extends Predictor,
  const Y extends Target = Target,
  const Given = Record<string, unknown[]>,
>(
  model: Model,
  X: TableLike | readonly string[],
  y: Y,
  grid: Space<Model, Given>,
  options?: ValidationOptions,
): Search<WithLabels<Model, LabelOf<Y>> & Model, Chosen<Model, Given>> {
  const settings = readOptions(VALIDATION_RULES, options, 'gridSearch');
  return search(model, X, y, gridChoices(grid), settings);
}

/**
 * As `gridSearch`, for combinations that are drawn at random from lists and ranges.
 *
 * @example
 * const space = { gain: { from: 0.1, to: 10 }, activation: ['tanh', 'relu'] };
 * const { best, model } = randomSearch(new ElmRegressor(), X, y, space, { trials: 30 });
 */
export function randomSearch<
  Model extends Predictor,
  const Y extends Target = Target,
  const Given = Record<string, unknown[]>,
>(
  model: Model,
  X: TableLike | readonly string[],
  y: Y,
  space: Space<Model, Given, Range>,
  options?: RandomSearchOptions,
): Search<WithLabels<Model, LabelOf<Y>> & Model, Chosen<Model, Given>> {
  const { trials, ...settings } = readOptions(RANDOM_RULES, options, 'randomSearch');
  const ruleOf = (name: string): Rule<unknown> | undefined => {
    const { step, option } = locate(stepsOf(model), name);
    const { rules } = step[METHOD];
    return Object.hasOwn(rules, option) ? rules[option] : undefined;
  };
  return search(model, X, y, randomChoices(space, ruleOf, trials, settings.seed), settings);
}

function search<Model, Options>(
  model: Predictor,
  X: TableLike | readonly string[],
  y: Target,
  choices: readonly Choice[],
  settings: ValidationSettings,
): Search<Model, Options> {
  // Every choice is checked before any is fitted.
  const models = choices.map((choice) => withChoice(model, choice));
  const { metric, results } = compare(models, X, y, settings);
  const trials = results.map((scores, k) => ({
    options: choices[k] as Complete<Options>,
    ...scores,
  }));
  const { sign } = METRICS[metric];
  const best = trials.reduce((a, b) => (sign * b.mean > sign * a.mean ? b : a));
  const winner = models[trials.indexOf(best)];
  // An estimator's `fit` takes narrower types than a pipeline's, and checks them.
  (winner as Pipeline).fit(X as TableLike, y, { sampleWeight: settings.sampleWeight });
  return { metric, best, trials, model: winner as Model };
}

function locate(steps: readonly Estimator[], name: string): { step: Estimator; option: string } {
  const [, owner, option] = /^(?:(\w+)\.)?(.*)$/s.exec(name) as string[];
  const names = steps.map((step) => step[METHOD].name);
  const step = owner ? steps[names.indexOf(owner)] : lastOf(steps);
  if (step) return { step, option };
  const message = `The model has no step ${show(owner)}.${suggestion(owner, names)}`;
  throw new UlmusError('INVALID_OPTION', message);
}

function withChoice(model: Predictor, choice: Choice): Predictor {
  const steps = stepsOf(model);
  const changes = Object.entries(choice).map(([name, value]) => ({
    ...locate(steps, name),
    value,
  }));
  const changed = steps.map((step) => {
    const own = changes.filter((change) => change.step === step);
    return freshCopy(step, Object.fromEntries(own.map(({ option, value }) => [option, value])));
  });
  return model instanceof Pipeline
    ? new Pipeline(changed, model.options)
    : (changed[0] as Predictor);
}
