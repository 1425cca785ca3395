// The scores that `evaluate` prints, for labels and for values.
import type { TargetValues } from '../data/encoder/targets.js';
import { show, UlmusError } from '../errors.js';
import { columnRange, Matrix, type Matrix64, row } from '../linalg/matrix.js';
import * as metrics from '../metrics/public.js';
import { bestColumn, decodeLabels, type Label } from '../rows/targets.js';
import { runBlocking } from '../slices.js';
import type { Report } from './report/page.js';
import type { Session } from './session.js';
import { aligned } from './text.js';

export interface Assessment extends Pick<Report, 'scores' | 'results'> {
  /** For programs. */
  readonly details: object;
  /** The same for people. */
  readonly lines: readonly string[];
}

/** A larger confusion matrix does not fit a terminal. */
const MOST_CLASSES_SHOWN = 12;

export function assessLabels(
  classes: readonly Label[],
  truth: TargetValues,
  answers: TargetValues,
  session: Session,
): Assessment {
  const [actual, probabilities] = [truth as Label[], answers as Matrix64];
  if (actual.length !== probabilities.rows)
    throw new UlmusError('INVALID_OPTION', 'A classifier has one target column');
  const predicted = runBlocking(decodeLabels(probabilities, classes));
  const [seen, known] = [new Set(actual), new Set(classes)];
  const strangers = [...seen].filter((label) => !known.has(label));
  if (strangers.length > 0)
    session.notify(`Labels that the model never saw count as errors: ${show(strangers)}.`);
  const ranks = seen.size > 1 && strangers.length < seen.size;
  const scores = {
    accuracy: metrics.accuracy(actual, predicted),
    f1: metrics.f1(actual, predicted),
    gMean: metrics.gMean(actual, predicted),
    ...(ranks && { auc: metrics.auc(actual, probabilities, { classes }) }),
    logLoss: metrics.logLoss(actual, probabilities, { classes }),
  };
  const confusion = metrics.confusionMatrix(actual, predicted);
  const table = [
    ['actual \\ predicted', ...confusion.classes],
    ...confusion.counts.map((counts, k) => [confusion.classes[k], ...counts]),
  ];
  const confidence = Float64Array.from(
    predicted,
    (_, i) => row(probabilities, i)[bestColumn(probabilities, i)],
  );
  return {
    scores,
    details: { confusionMatrix: confusion },
    lines: confusion.classes.length <= MOST_CLASSES_SHOWN ? ['', ...aligned(table)] : [],
    results: { actual, predicted, confidence },
  };
}

export function assessValues(
  targets: readonly string[],
  truth: TargetValues,
  answers: TargetValues,
): Assessment {
  const [actual, predicted] = [truth, answers].map((values) =>
    values instanceof Matrix ? values : new Matrix(values.length, 1, values as Float64Array),
  );
  if (actual.cols !== predicted.cols)
    throw new UlmusError(
      'INVALID_OPTION',
      `The model predicts ${predicted.cols} targets, but --target names ${actual.cols}`,
    );
  const scoresOf = (a: Matrix64, b: Matrix64): Record<string, number> => ({
    rmse: metrics.rmse(a, b),
    mae: metrics.mae(a, b),
    r2: metrics.r2(a, b),
  });
  const each = targets.map((target, k) => ({
    target,
    ...scoresOf(columnRange(actual, k, k + 1), columnRange(predicted, k, k + 1)),
  }));
  return {
    scores: scoresOf(actual, predicted),
    details: { targets: each },
    lines:
      each.length > 1 ? ['', ...aligned([Object.keys(each[0]), ...each.map(Object.values)])] : [],
    results: { targets, actual, predicted },
  };
}
