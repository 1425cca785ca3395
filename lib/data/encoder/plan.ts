// Decides from a summary what each column is, and which features it gives.
import { show, UlmusError } from '../../errors.js';
import { compareLabels } from '../../estimator/targets.js';
import { MOST_CATEGORIES } from '../limits.js';
import { categoryOf, type Encoding, type Input } from './encoding.js';
import type { EncoderSettings } from './options.js';
import { type ColumnSummary, hasIdentifierName, mergeColumns, type Summary } from './summary.js';
import type { TargetType } from './targets.js';

export type Task = 'classification' | 'regression';

/** Fewer values than this cannot show that a column is an identifier. */
const LEAST_FOR_IDENTIFIER = 12;
/** In a column with this many values, a category that comes once is rare. */
const LEAST_FOR_RARE = 100;

export function planEncoding(
  summary: Summary,
  settings: EncoderSettings,
  task: Task | undefined,
): Encoding {
  const { rows, skipped, positional, targets } = summary;
  if (rows === 0)
    throw new UlmusError(
      'INVALID_INPUT',
      `No row has a value in the target column ${show(targets[0])}`,
    );
  const notices =
    skipped > 0 ? [`Rows without a target are skipped: ${skipped} of ${rows + skipped}.`] : [];
  const inputs: Input[] = [];
  let bytes = true;
  for (const given of summary.columns) {
    if (given.role === 'target' || given.role === 'ignored') continue;
    const column = summary.sparse ? withZeros(given, rows) : given;
    const plan = planColumn(column, rows, settings, notices);
    if (typeof plan === 'string') notices.push(`Column ${show(column.name)} is left out: ${plan}.`);
    else inputs.push(plan);
    if (typeof plan !== 'string' && !plan.categories)
      bytes &&= column.whole && column.least >= 0 && column.greatest <= 255 && !plan.flagged;
  }
  if (inputs.length === 0)
    throw new UlmusError(
      'INVALID_INPUT',
      ['No column is left to learn from.', ...notices].join(' '),
    );
  const columns = summary.columns.map(({ name }) => name);
  const targetType = task ? planTarget(summary, task) : 'string';
  return {
    columns,
    positional,
    inputs,
    bytes,
    targets,
    targetType,
    missing: settings.missing,
    rows,
    skipped,
    notices,
  };
}

/** Adds the zeros of the batches of a sparse file that never mentioned the column. */
function withZeros(column: ColumnSummary, allRows: number): ColumnSummary {
  const rows = allRows - column.rows;
  if (rows === 0) return column;
  const counts = { rows, numbers: rows, words: 0, mean: 0, least: 0, greatest: 0, whole: true };
  return mergeColumns(column, { ...column, ...counts, numberTally: [[0, rows]], textTally: [] });
}

/** The column's input, or the reason to leave it out. */
function planColumn(
  column: ColumnSummary,
  rows: number,
  { maxCategories }: EncoderSettings,
  notices: string[],
): Input | string {
  const { name, role, numbers, words } = column;
  const present = numbers + words;
  if (present === 0) return 'it has no values';
  const flagged = present < rows;
  if (role === 'detect' && words === 0) {
    const isIdentifier = hasIdentifierName(name) && column.whole && isMostlyDistinct(column, 0.9);
    return isIdentifier ? 'it is an identifier' : { name, flagged, mean: column.mean };
  }
  if (role === 'detect') {
    refuseStrayWords(column);
    if (isMostlyDistinct(column, 0.5))
      return 'it has so many values that it looks like free text or an identifier';
    if (numbers > 0)
      notices.push(`Column ${show(name)} has both numbers and words, and is taken as categories.`);
  }
  const counts = countCategories(column);
  const common = counts.filter(
    ([, count]) => count > 1 || present < LEAST_FOR_RARE || role !== 'detect',
  );
  const categories = common.slice(0, maxCategories).map(([category]) => category);
  if (categories.length < counts.length)
    notices.push(
      `Column ${show(name)} has rare categories, which count as one: ${counts.length - categories.length} of ${counts.length}.`,
    );
  return { name, flagged, categories: categories.sort(compareLabels) };
}

function countDistinct({ numberTally, textTally }: ColumnSummary): number {
  return (numberTally?.length ?? Infinity) + (textTally?.length ?? Infinity);
}

function isMostlyDistinct(column: ColumnSummary, share: number): boolean {
  const present = column.numbers + column.words;
  return present >= LEAST_FOR_IDENTIFIER && countDistinct(column) > share * present;
}

/** The commonest first. */
function countCategories({ name, numberTally, textTally }: ColumnSummary): [string, number][] {
  if (!numberTally || !textTally) {
    const limit = `has more categories than the limit of ${MOST_CATEGORIES}`;
    throw new UlmusError(
      'INVALID_INPUT',
      `Column ${show(name)} ${limit}. Leave it out with option ignore`,
    );
  }
  const counts = new Map<string, number>();
  for (const [cell, count] of [...numberTally, ...textTally])
    counts.set(categoryOf(cell), (counts.get(categoryOf(cell)) ?? 0) + count);
  return [...counts].sort((a, b) => b[1] - a[1] || compareLabels(a[0], b[0]));
}

/** A column of measurements must not become categories because some cells are not numbers. */
function refuseStrayWords(column: ColumnSummary): void {
  const { name, role, numbers, words, numberTally, textTally, firstWord } = column;
  if (!firstWord) return;
  const kinds = textTally?.length ?? Infinity;
  const measured = !column.whole || (numberTally?.length ?? Infinity) > LEAST_FOR_IDENTIFIER;
  const stray =
    numbers >= 9 * words ||
    (numbers > words && words <= 2) ||
    (measured && (kinds <= 5 || (!column.whole && numbers > words)));
  const units = kinds > 5 && hasOneUnit(textTally?.map(([text]) => text) ?? [firstWord.text]);
  const infinite = /^-?Infinity$/.test(firstWord.text);
  if (!stray && !units && !infinite) return;
  const fault = `${show(firstWord.text)} is not a finite number, but ${units ? 'the column looks like measurements' : `${numbers} other cells are`}`;
  const remedies = [
    /^[-+]?\d[\d.,]*$/.test(firstWord.text) ? 'set option decimal' : 'list it in option missing',
    'name the column in option categorical',
    ...(role === 'target' ? [] : ['leave it out with option ignore']),
  ];
  throw new UlmusError(
    'INVALID_INPUT',
    `${firstWord.place}, column ${show(name)}: ${fault}. Mend the cell, or ${remedies.join(', or ')}`,
  );
}

/** Whether most of the texts are a number and one unit, or a number with the other decimal mark. */
function hasOneUnit(texts: readonly string[]): boolean {
  const units = texts.map((text) => /^[-+]?\d+(?:[.,]\d+)?\s*([^\d\s.,-]{0,8})$/.exec(text)?.[1]);
  const unit = units.find((other) => other !== undefined);
  return unit !== undefined && units.filter((other) => other === unit).length > 0.8 * texts.length;
}

function targetColumns({ columns, targets }: Summary): ColumnSummary[] {
  return targets.map((target) => columns.find(({ name }) => name === target) as ColumnSummary);
}

function planTarget(summary: Summary, task: Task): TargetType {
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
    (summary.rows >= LEAST_FOR_RARE && isMostlyDistinct(column, 0.9))
  ) {
    const count = Math.min(countDistinct(column), MOST_CATEGORIES + 1);
    const values = count > MOST_CATEGORIES ? `more than the limit of ${MOST_CATEGORIES}` : count;
    const message = `The target ${show(column.name)} has ${values} different values in ${summary.rows} rows, so they are not classes`;
    throw new UlmusError('INVALID_INPUT', message);
  }
  const texts = column.textTally ?? [];
  if (texts.length === 0) return 'number';
  return column.numbers === 0 && texts.every(([text]) => text === 'true' || text === 'false')
    ? 'boolean'
    : 'string';
}

/** The task that the target suggests, and why. */
export function inferTask(summary: Summary): { task: Task; reason: string } {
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
    reason: `${target} holds ${column.whole ? 'many different numbers' : 'fractions'}`,
  };
}
