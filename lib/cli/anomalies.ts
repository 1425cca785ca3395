// Scores an anomaly detector on labelled rows, once it is settled which labels are anomalous.
import { categoryOf } from '../data/encoder/encoding.js';
import { show, UlmusError } from '../errors.js';
import * as metrics from '../metrics/public.js';
import { averagePrecisionOf, rankingOf, rocAreaOf } from '../metrics/ranking.js';
import { type Assessment, confusionLines } from './assessment.js';
import { listed } from './options/reading.js';
import type { Flags } from './options/rule-flags.js';
import type { Session } from './session.js';
import { brief } from './text.js';

export interface Detections {
  /** The name of the column of labels. */
  readonly column: string;
  readonly labels: readonly string[];
  /** Those that the training rows had, if the model knows them. */
  readonly trainedLabels: readonly string[];
  readonly scores: Float64Array;
  readonly threshold: number;
}

const NORMAL_WORD = /^(?:is[ _]?)?(?:normal|inlier|nominal|benign|healthy|good|ok|valid)\.?$/i;
const ANOMALOUS_WORD = /^(?:anomaly|anomalous|outlier|abnormal|novelty|fraud|attack|fault)$/i;
/** A column that answers "is it an anomaly?": its no and its yes. The last is scikit-learn's. */
const ANSWERS = [
  ['0', '1'],
  ['false', 'true'],
  ['no', 'yes'],
  ['1', '-1'],
];

/** The labels that --normal or --anomalous leaves as normal. */
function chosenNormal(present: readonly string[], flags: Flags, session: Session): string[] {
  const flag = flags.normal === undefined ? 'anomalous' : 'normal';
  const find = (name: string): string | undefined =>
    [name, categoryOf(name), `${Number(name || Number.NaN)}`]
      .map((spelling) => present.find((label) => categoryOf(label) === spelling))
      .find((label) => label !== undefined);
  const names = listed(flags[flag], present);
  const [named, absent] = [names.map(find), names.filter((name) => find(name) === undefined)];
  const lack = `No row has the label ${absent.map(show).join(' or ')} of --${flag}`;
  if (absent.length === names.length)
    throw new UlmusError('INVALID_OPTION', `${lack}. The labels are ${show(present)}`);
  if (absent.length > 0) session.notify(`${lack}.`);
  return present.filter((label) => named.includes(label) === (flag === 'normal'));
}

/** The normal labels and the reason, if the labels leave no doubt. */
function evidentNormal(
  present: readonly string[],
  { column, trainedLabels }: Detections,
): [string[], string] | undefined {
  const trained = present.filter((label) => trainedLabels.includes(label));
  const asTrained: [string[], string] = [trained, 'the training rows had no others'];
  if (trainedLabels.length === 1 && trained.length === 1) return asTrained;
  const called = present.filter((label) => NORMAL_WORD.test(label));
  if (called.length > 0) return [called, 'of what the words mean'];
  const others = present.filter((label) => !ANOMALOUS_WORD.test(label));
  if (present.length === 2 && others.length === 1) return [others, 'of what the words mean'];
  if (trained.length > 0 && trained.length < present.length) return asTrained;
  const folded = present.map((label) => label.toLowerCase());
  const answers = ANSWERS.find((pair) => pair.every((answer) => folded.includes(answer)));
  if (!answers || present.length > 2) return undefined;
  const normal = answers[Number(NORMAL_WORD.test(column) && !answers.includes('-1'))];
  return [[present[folded.indexOf(normal)]], `that is usual for a column ${show(column)}`];
}

function normalLabels(
  present: string[],
  rows: Detections,
  flags: Flags,
  session: Session,
): string[] {
  if ((flags.normal ?? flags.anomalous) !== undefined) return chosenNormal(present, flags, session);
  const [normal, reason] = evidentNormal(present, rows) ?? [];
  if (!normal) {
    const labels = `Column ${show(rows.column)} has the labels ${show(present)}`;
    throw new UlmusError(
      'INVALID_OPTION',
      `${labels}. Say which are normal with --normal, or which are not with --anomalous`,
    );
  }
  session.notify(
    `Rows labelled ${normal.map(show).join(' or ')} count as normal, because ${reason}. --normal or --anomalous overrides this.`,
  );
  return normal;
}

export function assessDetections(rows: Detections, flags: Flags, session: Session): Assessment {
  const { labels, scores, threshold } = rows;
  const present = [...new Set(labels)].sort();
  const normal = new Set(normalLabels(present, rows, flags, session));
  const anomalous = present.filter((label) => !normal.has(label));
  const nameOf = (isAnomaly: boolean): string => (isAnomaly ? 'anomalous' : 'normal');
  const actual = labels.map((label) => nameOf(!normal.has(label)));
  const predicted = Array.from(scores, (score) => nameOf(score > threshold));
  const confusion = metrics.confusionMatrix(actual, predicted);
  const count = (isAnomaly: boolean, isFlagged: boolean): number => {
    const [i, j] = [isAnomaly, isFlagged].map((side) => confusion.classes.indexOf(nameOf(side)));
    return confusion.counts[i]?.[j] ?? 0;
  };
  const [hits, misses] = [count(true, true), count(false, true)];
  const anomalies = hits + count(true, false);

  const ranks = normal.size > 0 && anomalous.length > 0;
  if (!ranks) session.notify(`All rows are ${actual[0]}, so there is no AUC or average precision.`);
  const ranking = rankingOf(scores, (i) => !normal.has(labels[i]));
  return {
    scores: {
      ...(ranks && { auc: rocAreaOf(ranking), averagePrecision: averagePrecisionOf(ranking) }),
      threshold,
      precision: hits / (hits + misses),
      recall: hits / anomalies,
      falsePositiveRate: misses / (labels.length - anomalies),
    },
    details: { anomalies, normal: [...normal], anomalous, confusionMatrix: confusion },
    lines: confusionLines(confusion),
    facts: { anomalous: brief(anomalous) || 'none' },
    results: { actual, predicted },
    curves: ranks ? [{ label: 'anomalous', ranking, decided: { hits, misses } }] : [],
  };
}
