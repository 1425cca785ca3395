// The scores that `evaluate` prints, for labels and for values.
import type { TargetValues } from '../data/encoder/targets.js';
import { show, UlmusError } from '../errors.js';
import { columnRange, Matrix, type Matrix64, row, zeros } from '../linalg/matrix.js';
import { transpose } from '../linalg/products.js';
import * as metrics from '../metrics/public.js';
import { rankingOf } from '../metrics/ranking.js';
import { classScoresOf } from '../metrics/scores.js';
import type { Label } from '../rows/targets.js';
import type { Curve } from './report/curves.js';
import type { Report } from './report/page.js';
import type { Session } from './session.js';
import { aligned } from './text.js';

export interface Assessment extends Pick<Report, 'scores' | 'results' | 'curves'> {
  /** What the page must add to say what was scored. */
  readonly facts?: Report['facts'];
  /** For programs. */
  readonly details: object;
  /** The same for people. */
  readonly lines: readonly string[];
}

/** A larger confusion matrix does not fit a terminal. */
const MOST_CLASSES_SHOWN = 12;

const F1_NOTE = "f1 is the plain mean of the classes' f1 below (the macro average).";

/** A dash for a ratio of nothing to nothing. */
export function orDash(value: unknown): unknown {
  return Number.isNaN(value) ? '-' : value;
}

function recordLines(records: readonly object[]): string[] {
  const rows = records.map((record) => Object.values(record).map(orDash));
  return ['', ...aligned([Object.keys(records[0]), ...rows])];
}

export function confusionLines({ classes, counts }: metrics.ConfusionMatrix): string[] {
  if (classes.length > MOST_CLASSES_SHOWN)
    return [
      '',
      `The confusion matrix of ${classes.length} classes is too wide to print. --json has it, and --report draws it.`,
    ];
  const rows = counts.map((cells, k) => [classes[k], ...cells]);
  return ['', ...aligned([['actual \\ predicted', ...classes], ...rows])];
}

/** Each class against the rest, where both have rows. Of two classes, the rarer alone. */
function* curvesOf(
  classes: readonly Label[],
  actual: readonly Label[],
  probabilities: Matrix64,
  { classes: labels, counts }: metrics.ConfusionMatrix,
): Generator<Curve> {
  const columns = transpose(probabilities);
  const rowsOf = (k: number): number =>
    counts[labels.indexOf(classes[k])]?.reduce((a, b) => a + b) ?? 0;
  const mixed = [...classes.keys()].filter((k) => rowsOf(k) > 0 && rowsOf(k) < actual.length);
  const isPair = classes.length === 2 && mixed.length === 2;
  for (const k of isPair ? [Number(rowsOf(1) <= rowsOf(0))] : mixed) {
    const [label, place] = [classes[k], labels.indexOf(classes[k])];
    const hits = counts[place][place];
    const misses = counts.reduce((total, cells) => total + cells[place], 0) - hits;
    const ranking = rankingOf(row(columns, k), (i) => actual[i] === label);
    yield { label, ranking, decided: { hits, misses } };
  }
}

/** The answers are the predicted labels, which need not be the most probable, and the probabilities. */
export function assessLabels(
  classes: readonly Label[],
  truth: TargetValues,
  [labels, answers]: readonly TargetValues[],
  session: Session,
): Assessment {
  const [actual, predicted, probabilities] = [
    truth as Label[],
    labels as Label[],
    answers as Matrix64,
  ];
  if (actual.length !== probabilities.rows)
    throw new UlmusError('INVALID_OPTION', 'A classifier has one target column');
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
  const counts = zeros(confusion.classes.length, confusion.classes.length);
  for (const [k, cells] of confusion.counts.entries()) row(counts, k).set(cells);
  const each = classScoresOf(counts).map(({ support, ...ratios }, k) => ({
    class: confusion.classes[k],
    rows: support,
    ...ratios,
  }));
  const columns = new Map(classes.map((label, k) => [label, k]));
  const confidence = Float64Array.from(
    predicted,
    (label, i) => row(probabilities, i)[columns.get(label) as number],
  );
  return {
    scores,
    details: { classes: each, confusionMatrix: confusion },
    lines: ['', F1_NOTE, ...recordLines(each), ...confusionLines(confusion)],
    results: { actual, predicted, confidence },
    curves: curvesOf(classes, actual, probabilities, confusion),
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
    lines: each.length > 1 ? recordLines(each) : [],
    results: { targets, actual, predicted },
  };
}
