// Decides from a summary what each column is, and which features it gives.
import { show, UlmusError } from '../../errors.js';
import { compareLabels } from '../../rows/targets.js';
import { MOST_CATEGORIES } from '../limits.js';
import { categoryOf, type Encoding, type Input } from './encoding.js';
import type { EncoderSettings } from './options.js';
import { isMostlyDistinct, noteSpellings, refuseStrayWords } from './scrutiny.js';
import {
  type ColumnSummary,
  hasIdentifierName,
  mergeColumns,
  type TableSummary,
} from './summary.js';
import { planTarget, type Task } from './task.js';

/** In a column with this many values, a category that comes once is rare. */
const LEAST_FOR_RARE = 100;

export function planEncoding(
  summary: TableSummary,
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
  const targetType = task ? planTarget(summary, task, notices) : 'string';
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

/**
 * The mean, less the last digits, which depend on how the rows were batched. Samples of rows are
 * drawn by hash, so a filled-in value must have the same bits in one process and over shards.
 */
function steadyMean({ mean, least, greatest }: ColumnSummary): number {
  const step = 2 ** (Math.floor(Math.log2(Math.max(-least, greatest))) - 38);
  return step > 0 ? Math.min(Math.max(Math.round(mean / step) * step + 0, least), greatest) : mean;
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
    return isIdentifier ? 'it is an identifier' : { name, flagged, mean: steadyMean(column) };
  }
  if (role === 'detect') {
    refuseStrayWords(column);
    if (isMostlyDistinct(column, 0.5))
      return 'it has so many values that it looks like free text or an identifier';
    if (numbers > 0)
      notices.push(`Column ${show(name)} has both numbers and words, and is taken as categories.`);
  }
  const counts = countCategories(column);
  notices.push(
    ...noteSpellings(
      name,
      counts.map(([category]) => category),
    ),
  );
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
