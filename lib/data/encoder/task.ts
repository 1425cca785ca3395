// What the target columns ask for: classes or values.
import { show, UlmusError } from '../../errors.js';
import { compareLabels } from '../../rows/targets.js';
import { isMissing } from '../cells.js';
import { MOST_CATEGORIES } from '../limits.js';
import type { ColumnSummary } from './column-summary.js';
import { asNumbers } from './numbers.js';
import type { EncoderSettings } from './options.js';
import {
  countDistinct,
  findWild,
  isMostlyDistinct,
  noteSpellings,
  noteWild,
  refuseStrayWords,
} from './scrutiny.js';
import type { TableSummary } from './summary.js';
import { answerOf, type TargetReading } from './targets.js';

export type Task = 'classification' | 'regression';

/** With fewer rows, a class for each row may be meant. */
const LEAST_TO_DOUBT = 100;

function targetColumns({ columns, targets }: TableSummary): ColumnSummary[] {
  return targets.map((target) => columns.find(({ name }) => name === target) as ColumnSummary);
}

export interface TargetPlan extends Omit<TargetReading, 'missing'> {
  /** The rows whose target is no number, and which are skipped; with several targets, at least. */
  readonly strays: number;
}

export function planTarget(
  summary: TableSummary,
  task: Task,
  settings: EncoderSettings,
  notices: string[],
): TargetPlan {
  const columns = targetColumns(summary);
  const numeric = columns.map((column) => asNumbers(column, settings.coerce));
  for (const [j, column] of columns.entries())
    if (!numeric[j] && !summary.declared.includes(column.name)) refuseStrayWords(column);
  const asValues = (targetType: 'value' | 'number'): TargetPlan => {
    notices.push(...numeric.flatMap((numbers) => numbers?.notices ?? []));
    const readings = numeric.map((numbers) => numbers?.reading ?? {});
    return {
      targetType,
      targetNumbers: readings.some(({ amounts, coerce }) => amounts || coerce)
        ? readings
        : undefined,
      strays: Math.max(0, ...numeric.map((numbers) => numbers?.strays ?? 0)),
    };
  };
  if (task === 'regression' || columns.length === 0) {
    for (const [j, column] of columns.entries()) {
      const wild = findWild(numeric[j]?.spread ?? column, column);
      if (wild) notices.push(noteWild(column.name, wild));
    }
    return asValues('value');
  }
  const column = classColumn(columns, summary.rows, notices);
  const [numbers] = numeric;
  const declared = summary.declared.includes(column.name);
  if (numbers?.strays && !numbers.reading.amounts && !declared) return asValues('number');
  return { ...planLabels(column, settings, notices), strays: 0 };
}

function classColumn(columns: ColumnSummary[], rows: number, notices: string[]): ColumnSummary {
  if (columns.length > 1)
    throw new UlmusError(
      'UNSUPPORTED',
      `A classifier takes one target column, but got ${columns.length}`,
    );
  const [column] = columns;
  if (
    countDistinct(column) > MOST_CATEGORIES ||
    (rows >= LEAST_TO_DOUBT && isMostlyDistinct(column, 0.9))
  ) {
    const count = Math.min(countDistinct(column), MOST_CATEGORIES + 1);
    const values = count > MOST_CATEGORIES ? `more than the limit of ${MOST_CATEGORIES}` : count;
    const message = `The target ${show(column.name)} has ${values} different values in ${rows} rows, so they are not classes`;
    throw new UlmusError('INVALID_INPUT', message);
  }
  if (!column.whole)
    notices.push(`The target ${show(column.name)} holds fractions, and each counts as a class.`);
  return column;
}

function planLabels(
  column: ColumnSummary,
  { notMissing = [] }: EncoderSettings,
  notices: string[],
): Omit<TargetPlan, 'strays'> {
  const texts = (column.textTally ?? [])
    .toSorted((a, b) => b[1] - a[1] || compareLabels(a[0], b[0]))
    .map(([text]) => text);
  if (texts.length === 0) return { targetType: 'number' };
  // Of True and TRUE, the commoner stands for both.
  const answers = new Map(texts.toReversed().map((text) => [answerOf(text), text]));
  answers.delete(undefined);
  const classes = texts.filter((text) => (answers.get(answerOf(text)) ?? text) === text);
  notices.push(...noteSpellings(column.name, classes));
  if (column.numbers === 0 && classes.every((text) => text === 'true' || text === 'false'))
    return { targetType: 'boolean' };
  const kept = [...notMissing.map(String), ...classes.filter(isMissing)];
  const labels = [...new Set([...answers.values(), ...kept])].sort(compareLabels);
  return { targetType: 'string', labels: labels.length > 0 ? labels : undefined };
}

/** The task that the target suggests, and why. */
export function inferTask(summary: TableSummary, coerce?: boolean): { task: Task; reason: string } {
  const columns = targetColumns(summary);
  if (columns.length > 1) return { task: 'regression', reason: 'there are several targets' };
  const [column] = columns;
  const target = show(column.name);
  const numbers = asNumbers(column, coerce);
  if (!numbers || summary.declared.includes(column.name))
    return { task: 'classification', reason: `${target} holds labels` };
  const { whole, least, greatest } = numbers.spread;
  const distinct = countDistinct(column);
  const counts = [...(column.numberTally ?? []), ...(column.textTally ?? [])].map(
    ([, count]) => count,
  );
  // Many numbered classes, such as people or objects, come in about equal numbers.
  const even =
    greatest - least < distinct && Math.min(...counts) >= Math.max(5, 0.8 * Math.max(...counts));
  const few = distinct <= 2 || (distinct <= 20 && 3 * distinct <= summary.rows);
  if (whole && (few || (even && distinct <= 1000)))
    return {
      task: 'classification',
      reason: `${target} holds ${distinct} different whole numbers`,
    };
  return {
    task: 'regression',
    reason: `${target} holds ${whole ? 'too many different numbers for classes' : 'fractions'}`,
  };
}
