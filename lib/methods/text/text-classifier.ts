// Classifies strings by their n-grams. Held-out texts calibrate its probabilities, and set the score
// below which it answers "none of these".

import { invalidInput } from '../../errors.js';
import { thresholdFor } from '../../estimator/anomaly-detector.js';
import { CLASS_WEIGHT_RULES } from '../../estimator/class-weight.js';
import { Classifier } from '../../estimator/classifier.js';
import { FITTED } from '../../estimator/estimator.js';
import type { Learned } from '../../estimator/learned.js';
import { defineMethod } from '../../estimator/method.js';
import type { Matrix64 } from '../../linalg/matrix.js';
import { during } from '../../linalg/progress.js';
import { finiteRows, type Scored } from '../../metrics/left-out.js';
import type { TextClassifierOptions } from '../../option-types.js';
import {
  FRACTION,
  integer,
  oneOf,
  optional,
  readOptions,
  rule,
  type Settings,
} from '../../options.js';
import { distinctRows } from '../../rows/distinct.js';
import type { Rows } from '../../rows/rows.js';
import { bestColumn, type Label } from '../../rows/targets.js';
import type { IterationReport } from '../../solvers/iteration.js';
import { foldingToJudge, scoreHeld } from '../../solvers/sparse/cross-fit.js';
import type { SparseRows } from '../../solvers/sparse/dual-descent.js';
import { contributionsTo, type NgramContribution } from './explanation.js';
import { fitTextModel, TEXT_MODEL_RULES, type TextModel, textOutputs } from './text-model.js';

const RULES = {
  refusalShare: optional(
    FRACTION,
    'the share of texts like the training texts that may get the answer null, for none of the classes',
  ),
  ...TEXT_MODEL_RULES,
  ...CLASS_WEIGHT_RULES,
};

export interface TextReport extends IterationReport {
  /** The n-grams that the model knows. */
  readonly ngrams: number;
  /** A text whose best score is not above this is refused; null without `refusalShare`. */
  readonly refusalThreshold: number | null;
}

export interface ExplainOptions {
  /** The class to explain. By default it is the one with the highest score. */
  readonly label?: Label | undefined;
  /** The most n-grams to name. Default: 10. */
  readonly count?: number | undefined;
}

function bestScore(scores: Matrix64, i: number): number {
  return scores.data[i * scores.cols + bestColumn(scores, i)];
}

/** At least 0, so that a text which speaks for no class is always refused. */
function refusalThreshold(heldOut: Scored, share: number): number {
  const { X: scores, weights } = finiteRows(heldOut);
  if (scores.rows === 0) return 0;
  const doubts = new Float64Array(scores.rows).map((_, i) => -bestScore(scores, i));
  return Math.max(-thresholdFor(doubts, weights, share), 0);
}

function learn(given: Rows, settings: Settings<typeof RULES>): Learned<TextModel, TextReport> {
  const rows = during('preparing', 0, 0.02, () => distinctRows(given) as SparseRows);
  const { model, fit } = during('iterating', 0.02, 0.95, () =>
    fitTextModel(rows, settings, foldingToJudge(rows.X.rows)),
  );
  const [heldOut, { refusalShare }] = [scoreHeld(rows, fit), settings];
  const report = {
    ...fit.report,
    ngrams: model.vocabulary.ngrams.length,
    refusalThreshold: refusalShare === undefined ? null : refusalThreshold(heldOut, refusalShare),
  };
  return { state: model, report, heldOut };
}

const METHOD = defineMethod({
  name: 'TextClassifier',
  summary:
    'Labels texts by the TF-IDF of their words and letters, and a linear model with a margin',
  rules: RULES,
  takes: 'texts',
  learn,
  evaluate: textOutputs,
});

/**
 * Learns to label strings, such as tickets, intents or spam. It needs no options.
 *
 * @typeParam Share a number if the model may answer null
 * @example
 * const model = new TextClassifier({ refusalShare: 0.05 }).fit(messages, intents);
 * model.predict(['where is my card?', 'who won the match?']); // ['card_arrival', null]
 */
export class TextClassifier<Share extends number | undefined = undefined> extends Classifier<
  typeof METHOD,
  readonly string[],
  Share extends number ? null : never
> {
  constructor(options?: TextClassifierOptions & { refusalShare?: Share }) {
    super(METHOD, options);
  }

  /** The n-grams of one text that speak most for a class, strongest first. */
  explain(text: string, options?: ExplainOptions): NgramContribution[] {
    const { classes } = this;
    const rules = {
      label: optional(oneOf(classes), 'the class'),
      count: rule(integer(1), 10, 'the most n-grams'),
    };
    const { label, count } = readOptions(rules, options, 'explain');
    if (typeof text !== 'string') throw invalidInput('The text', 'a string', text);
    const output =
      label === undefined ? bestColumn(this.decisionFunction([text]), 0) : classes.indexOf(label);
    return contributionsTo(output, this[FITTED].state, text)
      .filter(({ contribution }) => contribution > 0)
      .slice(0, count);
  }
}
