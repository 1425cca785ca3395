// Decides from a summary what each column is, and which features it gives.

import { show, UlmusError } from '../../errors.js';
import { compareLabels } from '../../rows/targets.js';
import { formatDate } from '../dates.js';
import { MOST_CATEGORIES } from '../limits.js';
import { type ColumnSummary, hasIdentifierName, mergeColumns } from './column-summary.js';
import { categoryOf, type Encoding, type Input } from './encoding.js';
import { asNumbers } from './numbers.js';
import type { EncoderSettings } from './options.js';
import {
  findWild,
  isBytes,
  isFreeText,
  isLanguage,
  isMostlyDistinct,
  noteCodes,
  noteSpellings,
  noteWild,
  refuseStrayWords,
  type Wild,
} from './scrutiny.js';
import { type SparseInputs, sparseInputsOf } from './sparse-inputs.js';
import { roundingOf, type Spread, steadyMean } from './spread.js';
import type { TableSummary } from './summary.js';
import { planTarget, type TargetPlan, type Task } from './task.js';
import type { TextUse } from './texts.js';
import { asTimes, type TimeColumn, trendOf, withoutTrend } from './times.js';

/** In a column with this many values, a category that comes once is rare. */
const LEAST_FOR_RARE = 100;
const MOST_WILD_NOTICES = 5;

export function planEncoding(
  given: TableSummary,
  settings: EncoderSettings,
  task: Task | undefined,
  textUse: TextUse = 'last resort',
): Encoding {
  const { summary, sparse } = setSparseApart(given, textUse);
  const { rows, skipped, positional, targets } = summary;
  if (rows === 0)
    throw new UlmusError(
      'INVALID_INPUT',
      `No row has a value in the target column ${show(targets[0])}`,
    );
  const plans = planColumns(
    summary,
    { ...settings, hasTarget: task !== undefined, textUse },
    sparse,
  );
  const notices = [
    ...(summary.doubts ?? []),
    ...noteSkipped(summary),
    ...plans.flatMap((plan) => plan.notices),
    ...fewOf(plans.flatMap(({ wild }) => wild ?? [])),
  ];
  const unfolded = new Set(summary.unfolded);
  const inputs = plans
    .flatMap(({ input }) => input ?? [])
    .map((input) => (unfolded.has(input.name) ? { ...input, optional: true } : input));
  if (inputs.length === 0 && !sparse)
    throw new UlmusError(
      'INVALID_INPUT',
      ['No column is left to learn from.', ...notices].join(' '),
    );
  const { strays, ...target }: TargetPlan = task
    ? planTarget(summary, task, settings, notices)
    : { targetType: 'string', strays: 0 };
  return {
    version: 2,
    columns: summary.columns.map(({ name }) => name),
    positional,
    inputs,
    sparse,
    countsNgrams: textUse === 'alone' || undefined,
    bytes: !sparse && plans.every(({ input, bytes }) => !input || bytes),
    targets,
    ...target,
    missing: settings.missing,
    decimal: summary.givenDecimal,
    rows: rows - strays,
    skipped: skipped + strays,
    notices,
  };
}

/** If any batch was stored sparsely, the plain numbers of all batches are the sparse inputs. */
function setSparseApart(
  summary: TableSummary,
  textUse: TextUse,
): { summary: TableSummary; sparse?: SparseInputs | undefined } {
  if (!summary.stored) return { summary };
  const names = new Set(summary.stored.names);
  const isPlain = ({ role, words }: ColumnSummary): boolean => role === 'detect' && words === 0;
  for (const column of summary.columns) {
    if (!isPlain(column)) names.delete(column.name);
    else if (column.least < 0 || column.greatest > 0) names.add(column.name);
  }
  return {
    summary: { ...summary, columns: summary.columns.filter((column) => !isPlain(column)) },
    sparse: names.size > 0 && textUse !== 'alone' ? sparseInputsOf(names) : undefined,
  };
}

function noteSkipped({ rows, skipped, skippedWord }: TableSummary): string[] {
  if (skipped === 0) return [];
  const advice = skippedWord
    ? ` If ${show(skippedWord)} is a class, list it in option notMissing.`
    : '';
  return [`Rows without a target are skipped: ${skipped} of ${rows + skipped}.${advice}`];
}

function fewOf(wild: readonly string[]): string[] {
  const more = wild.length - MOST_WILD_NOTICES;
  const rest = more > 0 ? [`Further columns with wild values: ${more}.`] : [];
  return [...wild.slice(0, MOST_WILD_NOTICES), ...rest];
}

interface PlanSettings extends EncoderSettings {
  /** Without a target, as for an anomaly detector, what counts is how a row differs from the others. */
  readonly hasTarget: boolean;
  readonly textUse: TextUse;
}

interface ColumnPlan {
  /** Undefined if the column is left out. */
  readonly input?: Input;
  /** Whether its features are whole numbers from 0 to 255. */
  readonly bytes?: boolean;
  readonly notices: readonly string[];
  /** The notice of a wild value. */
  readonly wild?: string | undefined;
}

function planColumns(
  summary: TableSummary,
  settings: PlanSettings,
  others: SparseInputs | undefined,
): ColumnPlan[] {
  const { rows, sparse } = summary;
  const columns = summary.columns
    .filter(({ role }) => role !== 'target' && role !== 'ignored')
    .map((column) => (sparse ? withZeros(column, rows) : column));
  if (settings.textUse === 'alone') return planTextsAlone(columns, settings);
  const plans = columns.map((column) => planColumn(column, rows, settings, false));
  if (others || plans.some(({ input }) => input)) return plans;
  // Free text, and dates in a guessed order or as a mere trend, are better than no column at all.
  return columns.map((column) => planColumn(column, rows, settings, true));
}

/** The columns that option text names, or else those of language, or else the one that has words. */
function planTextsAlone(columns: readonly ColumnSummary[], settings: PlanSettings): ColumnPlan[] {
  const worded = columns.filter(({ words }) => words > 0);
  const texts = [
    columns.filter(({ role }) => role === 'text'),
    columns.filter(isLanguage),
    worded.length === 1 ? worded : [],
  ].find(({ length }) => length > 0);
  if (!texts)
    throw new UlmusError('INVALID_INPUT', 'No column looks like text. Name one in option text');
  return columns.map((column) =>
    texts.includes(column)
      ? planText(column, settings)
      : { notices: [`Column ${show(column.name)} is left out: the method reads only text.`] },
  );
}

function planText({ name, role }: ColumnSummary, { hasTarget, textUse }: PlanSettings): ColumnPlan {
  if (!hasTarget)
    throw new UlmusError(
      'UNSUPPORTED',
      `Column ${show(name)} is text, which needs a target to learn from`,
    );
  const isUnasked = role !== 'text' && textUse !== 'alone';
  return {
    input: { name, flagged: false, text: {}, optional: isUnasked || undefined },
    notices: isUnasked ? [`Column ${show(name)} is taken as free text.`] : [],
  };
}

/** Adds the zeros of the batches of a sparse file that never mentioned the column. */
function withZeros(column: ColumnSummary, allRows: number): ColumnSummary {
  const rows = allRows - column.rows;
  if (rows === 0) return column;
  const zeros = { numbers: rows, mean: 0, least: 0, greatest: 0, lowest: [0], highest: [0] };
  const tallies = { numberTally: [[0, rows]] as [number, number][], textTally: [], strayTally: [] };
  const { name, role } = column;
  return mergeColumns(column, {
    name,
    role,
    rows,
    ...zeros,
    whole: true,
    words: 0,
    firstWord: null,
    ...tallies,
  });
}

function planColumn(
  column: ColumnSummary,
  rows: number,
  settings: PlanSettings,
  isLastResort: boolean,
): ColumnPlan {
  const { name, role, numbers, words } = column;
  const leftOut = (reason: string): ColumnPlan => ({
    notices: [`Column ${show(name)} is left out: ${reason}.`],
  });
  if (numbers + words === 0) return leftOut('it has no values');
  if (role === 'text') return planText(column, settings);
  if (role !== 'detect') return planCategories(column, rows, settings);

  const times = asTimes(column, settings.dateOrder);
  if (times?.doubt && !isLastResort) return leftOut(times.doubt);
  if (times) {
    if (settings.hasTarget || isLastResort) return planTimes(column, times, rows);
    if (times.time.cycles.length > 0) return planTimes(column, withoutTrend(times), rows);
    return leftOut('its dates span no cycle, and as a trend they would set every later row apart');
  }
  const isIdentifier = hasIdentifierName(name) && column.whole && isMostlyDistinct(column, 0.9);
  if (words === 0 && isIdentifier) return leftOut('it is an identifier');
  const numeric = planNumbers(column, rows, settings);
  if (numeric) return numeric;
  refuseStrayWords(column);
  if (!isFreeText(column)) return planCategories(column, rows, settings);
  if (isLanguage(column) && settings.hasTarget) {
    if (isLastResort || settings.textUse === 'always') return planText(column, settings);
    return leftOut('it looks like free text. To learn from it, name it in option text');
  }
  const isMostly = (count: number): boolean => 2 * count > numbers + words;
  const option = column.amounts?.sure ? 'decimal' : 'coerce';
  const advice = isMostly(numbers + (column.amounts?.sure ?? 0))
    ? `. If it is numbers, set option ${option}`
    : '';
  return leftOut(`it has so many values that it looks like free text or an identifier${advice}`);
}

/** Models of format 1 left such a column out, so the programs around them may not supply it. */
function isOptional(column: ColumnSummary): true | undefined {
  return (column.words > 0 && isFreeText(column)) || undefined;
}

/** What stands in for a missing value. A wild value must not drag it away from the others. */
function fillingOf(spread: Spread, wild: Wild | undefined): number {
  const mean = steadyMean(spread);
  const [least, greatest] = wild?.range ?? [mean, mean];
  return mean < least || mean > greatest ? least / 2 + greatest / 2 : mean;
}

function planNumbers(
  column: ColumnSummary,
  rows: number,
  { coerce, hasTarget }: PlanSettings,
): ColumnPlan | undefined {
  const numbers = asNumbers(column, coerce);
  if (!numbers) return undefined;
  const { name } = column;
  const { spread, reading, notices } = numbers;
  const flagged = spread.numbers < rows;
  const common = { name, flagged, ...reading, optional: isOptional(column) };
  const rounding = roundingOf(spread);
  if (rounding) {
    const notice = `Column ${show(name)} varies only by rounding, and is taken as constant.`;
    const { mean } = rounding;
    const fixed = hasTarget ? { mean, constant: true } : rounding;
    return { input: { ...common, ...fixed }, notices: [...notices, notice] };
  }
  const wild = findWild(spread, column);
  return {
    input: { ...common, mean: fillingOf(spread, wild), range: [spread.least, spread.greatest] },
    bytes: isBytes(spread) && !flagged && !reading.amounts,
    notices: [...notices, ...(reading.amounts ? [] : noteCodes(column))],
    wild: wild && noteWild(name, wild),
  };
}

function planTimes(column: ColumnSummary, times: TimeColumn, rows: number): ColumnPlan {
  const { name } = column;
  const { spread, time, notices } = times;
  const { start } = time;
  const wild = start === undefined ? undefined : findWild(spread, column);
  const input: Input = {
    name,
    flagged: spread.numbers < rows,
    mean: fillingOf(spread, wild),
    time,
    range: start === undefined ? undefined : [0, trendOf(spread.greatest, start)],
    optional: isOptional(column),
  };
  return { input, notices, wild: wild && noteWild(name, wild, formatDate) };
}

function planCategories(
  column: ColumnSummary,
  rows: number,
  { maxCategories }: EncoderSettings,
): ColumnPlan {
  const { name, role, numbers } = column;
  const counts = countCategories(column);
  const present = counts.reduce((total, [, count]) => total + count, 0);
  const notices = noteSpellings(
    name,
    counts.map(([category]) => category),
  );
  if (role === 'detect' && numbers > 0)
    notices.unshift(`Column ${show(name)} has both numbers and words, and is taken as categories.`);
  const common = counts.filter(
    ([, count]) => count > 1 || present < LEAST_FOR_RARE || role !== 'detect',
  );
  const categories = common.slice(0, maxCategories).map(([category]) => category);
  if (categories.length < counts.length)
    notices.push(
      `Column ${show(name)} has rare categories, which count as one: ${counts.length - categories.length} of ${counts.length}.`,
    );
  const input = { name, flagged: present < rows, categories: categories.sort(compareLabels) };
  return { input, bytes: true, notices };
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
