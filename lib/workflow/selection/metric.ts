// The metrics by which held-out rows judge a model.

import { labelsOf } from '../../features/classes.js';
import { type Matrix64, zeros } from '../../linalg/matrix.js';
import {
  accuracyOf,
  aucOf,
  confusionOf,
  f1Of,
  gMeanOf,
  logLossOf,
  maeOf,
  r2Of,
  rmseOf,
} from '../../metrics/scores.js';
import { invalidOption, oneOf, optional } from '../../options.js';
import { countPresent, type Rows, targetMatrix } from '../../rows/rows.js';
import { bestColumn } from '../../rows/targets.js';

export interface Metric {
  /** What the metric looks at: predicted labels, class probabilities or predicted values. */
  readonly reads: 'labels' | 'probabilities' | 'values';
  /** 1 if more is better, and -1 if less is. */
  readonly sign: 1 | -1;
  /** NaN where the rows leave the metric undefined. */
  score(answers: Matrix64, test: Rows): number;
}

/** What `metric` reads of a model's outputs. Predicted labels are one column of class indices. */
export function answersFor({ reads }: Metric, outputs: Matrix64): Matrix64 {
  if (reads !== 'labels') return outputs;
  const best = zeros(outputs.rows, 1);
  for (let i = 0; i < best.rows; i++) best.data[i] = bestColumn(outputs, i);
  return best;
}

function ofConfusion(measure: (confusion: Matrix64) => number): Metric {
  const score: Metric['score'] = ({ data }, test) =>
    measure(confusionOf(labelsOf(test), new Int32Array(data), test.targets.width, test.weights));
  return { reads: 'labels', sign: 1, score };
}

function ofProbabilities(sign: 1 | -1, measure: typeof aucOf): Metric {
  const score: Metric['score'] = (answers, test) => measure(labelsOf(test), answers, test.weights);
  return { reads: 'probabilities', sign, score };
}

function ofValues(sign: 1 | -1, measure: typeof r2Of, leastRows = 1): Metric {
  const score: Metric['score'] = (answers, test) =>
    countPresent(test) < leastRows
      ? Number.NaN
      : measure(targetMatrix(test), answers, test.weights);
  return { reads: 'values', sign, score };
}

export const METRICS = {
  accuracy: {
    reads: 'labels',
    sign: 1,
    score: ({ data }, test) => accuracyOf(labelsOf(test), data, test.weights),
  },
  f1: ofConfusion(f1Of),
  gMean: ofConfusion(gMeanOf),
  auc: ofProbabilities(1, aucOf),
  logLoss: ofProbabilities(-1, logLossOf),
  r2: ofValues(1, r2Of, 2),
  rmse: ofValues(-1, rmseOf),
  mae: ofValues(-1, maeOf),
} satisfies Record<string, Metric>;

export type MetricName = keyof typeof METRICS;

const NAMES = Object.keys(METRICS) as MetricName[];

export const METRIC = optional(oneOf(NAMES), 'what to score by; unset, accuracy or r2');

/** The metrics of a task, beginning with its default. */
export function metricsFor(labelled: boolean): MetricName[] {
  return NAMES.filter((name) => (METRICS[name].reads !== 'values') === labelled);
}

export function chooseMetric(given: MetricName | undefined, labelled: boolean): MetricName {
  const names = metricsFor(labelled);
  if (given === undefined || names.includes(given)) return given ?? names[0];
  const expected = `${oneOf(names).expected} for a ${labelled ? 'classifier' : 'regressor'}`;
  throw invalidOption('metric', expected, given);
}

/** The score of a model's outputs, which must be probabilities if the metric reads those. */
export function scoreOf(name: MetricName, outputs: Matrix64, test: Rows): number {
  return METRICS[name].score(answersFor(METRICS[name], outputs), test);
}
