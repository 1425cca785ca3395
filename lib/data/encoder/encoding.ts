// A fitted encoder, as plain data, and the columns of a new table that it reads.

import { show, suggestion, UlmusError } from '../../errors.js';
import { type AnyMatrix, valueAt } from '../../linalg/matrix.js';
import { isRecord } from '../../options.js';
import type { Decimal } from '../cells.js';
import { DATE_ORDERS } from '../dates.js';
import type { Fingerprint } from '../fingerprints.js';
import { FEW_COLUMNS } from '../limits.js';
import { CELLS, formerTable, nameFinder, type Table } from '../table.js';
import type { NumberReading } from './numbers.js';
import { listSome } from './scrutiny.js';
import { isSparseInputs, type SparseInputs, sparseNames } from './sparse-inputs.js';
import type { TargetReading } from './targets.js';
import { isTextReading, type TextReading } from './texts.js';
import { CYCLES, type TimeReading, timeFeatureNames } from './times.js';

/**
 * A column that gives features: its number, a 0 or 1 for each category, a trend and cycles, or
 * the scores of its text.
 */
export interface Input extends NumberReading {
  readonly name: string;
  /** Whether one more feature marks the missing values, because the training rows had some. */
  readonly flagged: boolean;
  /** What a missing number becomes. Without it, a missing number is an error. */
  readonly mean?: number;
  /** Any other category gives all zeros. */
  readonly categories?: readonly string[];
  /** Set for dates and times, whose mean is in milliseconds. */
  readonly time?: TimeReading;
  /** Set for free text. */
  readonly text?: TextReading;
  /** The least and the greatest training value of the number, or of the trend. */
  readonly range?: readonly [number, number] | undefined;
  /** Set if the training values differed only by rounding. Every row then gets the mean. */
  readonly constant?: boolean | undefined;
  /** In place of `constant`, where a real change matters: only values this near the mean get it. */
  readonly tolerance?: number | undefined;
  /** Whether rows may lack the column. It then counts as missing. */
  readonly optional?: boolean | undefined;
}

export interface Encoding extends TargetReading {
  /** Absent in models of format 1, which are given tables as they were read then. */
  readonly version?: 2;
  /** Every column of the training table but the sparse inputs, in order. */
  readonly columns: readonly string[];
  /** Whether that table had no header. */
  readonly positional: boolean;
  readonly inputs: readonly Input[];
  /** The numbers of a sparse table, whose features follow those of `inputs`. */
  readonly sparse?: SparseInputs | undefined;
  /** Set for a method that takes texts. The features are then the n-grams of all inputs together. */
  readonly countsNgrams?: boolean | undefined;
  /** Whether every training feature was a whole number from 0 to 255. */
  readonly bytes: boolean;
  /** Empty if y was not a column. */
  readonly targets: readonly string[];
  /** The decimal mark, if it had to be set for the training files. */
  readonly decimal?: Decimal | undefined;
  readonly rows: number;
  readonly skipped: number;
  readonly notices: readonly string[];
  /** The files that were learnt from, where the command line or a fit over shards read them. */
  readonly files?: readonly Fingerprint[] | undefined;
  /** The labels that a detector's training rows had in the target column. */
  readonly trainedLabels?: readonly string[] | undefined;
}

/** Programs spell booleans in their own ways. */
export function categoryOf(cell: string | number): string {
  return /^(?:True|TRUE|False|FALSE)$/.test(`${cell}`) ? `${cell}`.toLowerCase() : `${cell}`;
}

export function widthOfInput({ name, categories, time, text, flagged }: Input): number {
  if (text?.model) return text.model.intercept.length;
  return (categories?.length ?? (time ? timeFeatureNames(name, time).length : 1)) + Number(flagged);
}

export function featureCount({ inputs, sparse }: Encoding): number {
  return inputs.reduce((count, input) => count + widthOfInput(input), sparse?.count ?? 0);
}

/** Whether the features come as a SparseMatrix. */
export function encodesSparsely(encoding: Encoding): boolean {
  return (
    encoding.countsNgrams ?? (encoding.sparse !== undefined && featureCount(encoding) > FEW_COLUMNS)
  );
}

/** About how many numbers a row of features holds in memory. */
export function storedFeatures(encoding: Encoding): number {
  return encodesSparsely(encoding) ? FEW_COLUMNS : featureCount(encoding);
}

/** The text columns whose models have yet to be fitted. */
export function unfittedTexts({ inputs, countsNgrams }: Encoding): string[] {
  return countsNgrams ? [] : inputs.flatMap(({ name, text }) => (text && !text.model ? name : []));
}

export function featureNames({ inputs, sparse }: Encoding): string[] {
  const named = inputs.flatMap(({ name, categories, time, text, flagged }) => [
    ...(categories?.map((category) => `${name}=${category}`) ??
      (text?.model && Array.from(text.model.intercept, (_, k) => `${name} score ${k + 1}`)) ??
      (time ? timeFeatureNames(name, time) : [name])),
    ...(flagged ? [`${name} is missing`] : []),
  ]);
  return named.concat(sparseNames(sparse));
}

/**
 * Finds the training columns in `table`: by name, or by position if either side has no names.
 * @param extra columns of the table that are targets, though the fit had no such columns
 */
export function columnFinder(
  encoding: Encoding,
  table: Table,
  extra: readonly number[] = [],
): (name: string) => number {
  const { positional, absent, name } = table[CELLS].origin;
  const { columns, targets, inputs } = encoding;
  const byName = nameFinder(table.names);
  if (encoding.sparse) return byName;
  const required = inputs.filter(({ optional }) => !optional);
  const unnamed =
    positional || (encoding.positional && byName((required[0] ?? inputs[0]).name) < 0);
  if (!unnamed || absent === 'zero') return byName;
  const places = [...table.names.keys()].filter((k) => targets.length > 0 || !extra.includes(k));
  const layouts = [
    columns,
    columns.filter((column) => !targets.includes(column)),
    inputs.map((input) => input.name),
    ...(required.length > 0 ? [required.map((input) => input.name)] : []),
  ];
  const layout = layouts.find(({ length }) => length === places.length);
  if (layout) {
    const inLayout = nameFinder(layout);
    return (column) => places[inLayout(column)] ?? -1;
  }
  const widths = [...new Set(layouts.map(({ length }) => length))].reverse().join(' or ');
  const message = `${name} has ${places.length} columns, which match by position, but the model takes ${widths}`;
  throw new UlmusError('INVALID_INPUT', message);
}

export function lacksColumns(
  encoding: Encoding,
  table: Table,
  names: readonly string[],
): UlmusError {
  const listed = listSome(names.map(show));
  const known = new Set(encoding.columns);
  const unknown = table[CELLS].origin.positional
    ? []
    : table.names.filter((name) => !known.has(name));
  const lack = `${table[CELLS].origin.name} lacks the column${names.length > 1 ? 's' : ''} ${listed}.`;
  const hint =
    table[CELLS].origin.absent === 'missing' ? ' A missing value is written as null.' : '';
  return new UlmusError('INVALID_INPUT', lack + (suggestion(names[0], unknown) || hint));
}

/** The table as the encoding expects it to be read. */
export function tableFor({ version }: Encoding, table: Table): Table {
  return version === undefined ? formerTable(table) : table;
}

/** The encoding after further rows X were learnt: its ranges hold them too. */
export function widenRanges(encoding: Encoding, X: AnyMatrix): Encoding {
  let next = 0;
  const inputs = encoding.inputs.map((input): Input => {
    const feature = next;
    next += widthOfInput(input);
    if (!input.range) return input;
    let [least, greatest] = input.range;
    for (let i = 0; i < X.rows; i++) {
      least = Math.min(least, valueAt(X, i, feature));
      greatest = Math.max(greatest, valueAt(X, i, feature));
    }
    const same = least === input.range[0] && greatest === input.range[1];
    return same ? input : { ...input, range: [least, greatest] };
  });
  return { ...encoding, inputs };
}

/** Whether what a model file holds can be used as an encoding. */
export function isEncoding(value: unknown): value is Encoding {
  const isNames = (list: unknown): boolean =>
    Array.isArray(list) && list.every((name) => typeof name === 'string');
  const isTime = (time: unknown): boolean =>
    isRecord(time) &&
    Number.isFinite(time.start ?? 0) &&
    [undefined, ...DATE_ORDERS].some((order) => order === time.order) &&
    Array.isArray(time.cycles) &&
    time.cycles.every((cycle) => Object.hasOwn(CYCLES, cycle));
  const isReading = (reading: unknown): boolean =>
    isRecord(reading) && [undefined, '.', ','].some((mark) => mark === reading.decimal);
  const isInput = (input: unknown): boolean =>
    isRecord(input) &&
    typeof input.name === 'string' &&
    typeof input.flagged === 'boolean' &&
    isReading(input) &&
    (input.time === undefined || isTime(input.time)) &&
    (input.text === undefined || isTextReading(input.text)) &&
    (input.range === undefined || Array.isArray(input.range)) &&
    (input.categories === undefined ? Number.isFinite(input.mean ?? 0) : isNames(input.categories));
  if (!isRecord(value)) return false;
  const { columns, targets, notices, missing, inputs, labels = [], targetNumbers = [] } = value;
  const { files = [], trainedLabels = [] } = value;
  return (
    [columns, targets, notices, labels, trainedLabels].every(isNames) &&
    Array.isArray(files) &&
    files.every(isRecord) &&
    Array.isArray(targetNumbers) &&
    targetNumbers.every(isReading) &&
    isReading(value) &&
    (value.sparse === undefined || isSparseInputs(value.sparse)) &&
    Array.isArray(missing) &&
    Array.isArray(inputs) &&
    inputs.every(isInput)
  );
}
