// What the target columns ask for: classes or values.
import { show, UlmusError } from '../../errors.js';
import { MOST_CATEGORIES } from '../limits.js';
import { countDistinct, isMostlyDistinct, noteSpellings, refuseStrayWords } from './scrutiny.js';
import type { ColumnSummary, TableSummary } from './summary.js';
import type { TargetType } from './targets.js';

export type Task = 'classification' | 'regression';

/** With fewer rows, a class for each row may be meant. */
const LEAST_TO_DOUBT = 100;

function targetColumns({ columns, targets }: TableSummary): ColumnSummary[] {
  return targets.map((target) => columns.find(({ name }) => name === target) as ColumnSummary);
}

export function planTarget(summary: TableSummary, task: Task, notices: string[]): TargetType {
  const columns = targetColumns(summary);
  for (const column of columns)
    if (!summary.declared.includes(column.name)) refuseStrayWords(column);
  if (task === 'regression' || columns.length === 0) return 'value';
  if (columns.length > 1)
    throw new UlmusError(
      'UNSUPPORTED',
      `A classifier takes one target column, but got ${columns.length}`,
    );
  const [column] = columns;
  if (
    countDistinct(column) > MOST_CATEGORIES ||
    (summary.rows >= LEAST_TO_DOUBT && isMostlyDistinct(column, 0.9))
  ) {
    const count = Math.min(countDistinct(column), MOST_CATEGORIES + 1);
    const values = count > MOST_CATEGORIES ? `more than the limit of ${MOST_CATEGORIES}` : count;
    const message = `The target ${show(column.name)} has ${values} different values in ${summary.rows} rows, so they are not classes`;
    throw new UlmusError('INVALID_INPUT', message);
  }
  if (!column.whole)
    notices.push(`The target ${show(column.name)} holds fractions, and each counts as a class.`);
  const texts = column.textTally ?? [];
  if (texts.length === 0) return 'number';
  notices.push(
    ...noteSpellings(
      column.name,
      texts.map(([text]) => text),
    ),
  );
  return column.numbers === 0 && texts.every(([text]) => text === 'true' || text === 'false')
    ? 'boolean'
    : 'string';
}

/** The task that the target suggests, and why. */
export function inferTask(summary: TableSummary): { task: Task; reason: string } {
  const columns = targetColumns(summary);
  if (columns.length > 1) return { task: 'regression', reason: 'there are several targets' };
  const [column] = columns;
  const target = show(column.name);
  if (column.words > 0 || summary.declared.includes(column.name))
    return { task: 'classification', reason: `${target} holds labels` };
  const distinct = countDistinct(column);
  const counts = [...(column.numberTally ?? []), ...(column.textTally ?? [])].map(
    ([, count]) => count,
  );
  // Many numbered classes, such as people or objects, come in about equal numbers.
  const even =
    column.greatest - column.least < distinct &&
    Math.min(...counts) >= Math.max(5, 0.8 * Math.max(...counts));
  const few = distinct <= 2 || (distinct <= 20 && 3 * distinct <= summary.rows);
  if (column.whole && (few || (even && distinct <= 1000)))
    return {
      task: 'classification',
      reason: `${target} holds ${distinct} different whole numbers`,
    };
  return {
    task: 'regression',
    reason: `${target} holds ${column.whole ? 'too many different numbers for classes' : 'fractions'}`,
  };
}
