// Turns the rows of a table into features, by a fitted encoding.

import { show, UlmusError } from '../../errors.js';
import {
  type AnyMatrix,
  asDense,
  asSparse,
  Matrix,
  row,
  rowRange,
  zeros,
} from '../../linalg/matrix.js';
import { allocate } from '../../linalg/memory.js';
import type { SparseMatrix } from '../../linalg/sparse-matrix.js';
import { stackSparseRows } from '../../linalg/sparse-rows.js';
import { type TextScores, textOutputs } from '../../methods/text/text-model.js';
import { rowHashes } from '../../rows/distinct.js';
import { NO_TARGETS } from '../../rows/rows.js';
import { inSlices, runBlocking, type Sliced } from '../../slices.js';
import { parseAmount, valueOfAmount } from '../amounts.js';
import {
  CELLS,
  type Cell,
  cellAt,
  isSparseFeature,
  placeOf,
  spellingAt,
  type Table,
} from '../table.js';
import {
  categoryOf,
  columnFinder,
  type Encoding,
  encodesSparsely,
  featureCount,
  type Input,
  lacksColumns,
  tableFor,
  widthOfInput,
} from './encoding.js';
import { numberAt } from './numbers.js';
import { missingCells } from './options.js';
import type { RowNotices } from './row-notices.js';
import { withSparseFeatures } from './sparse-inputs.js';
import { readTargets, rowsWithTargets, stackTargets, type TargetValues } from './targets.js';
import { countCells } from './texts.js';
import { type TimeReading, timeReader, trendLimits, writeTime } from './times.js';

export interface EncodeOptions {
  /** Set for the rows that the encoding was fitted on, where a batch may lack a key. */
  readonly training?: boolean;
  /** Whether the trend of a date stays level outside its `trendLimits`. Never for rows to learn. */
  readonly holdTrends?: boolean;
  /** The columns that hold the targets, if they are not named as in the fit. */
  readonly targets?: readonly number[] | undefined;
  /** Told of unseen categories, of values far outside the training range and the like. */
  readonly notices?: RowNotices | undefined;
  /** For the rows that the models of text columns were fitted on: their scores, by column. */
  readonly texts?: ReadonlyMap<string, TextScores>;
}

export interface Examples {
  readonly X: AnyMatrix;
  /** Undefined if the encoding has no target. */
  readonly y: TargetValues | undefined;
  /** The rows of the table that they come from: those that have a target. */
  readonly rows: Int32Array;
}

/** Features and targets of the rows that have a target. */
export function* encodeExamples(
  encoding: Encoding,
  given: Table,
  options: EncodeOptions = {},
): Sliced<Examples> {
  const table = tableFor(encoding, given);
  const columns = options.targets ?? findTargets(encoding, table);
  const rows = yield* rowsWithTargets(table, columns, encoding, (i, k) =>
    options.notices?.addCell('stray', table, i, k),
  );
  const y = columns.length > 0 ? yield* readTargets(table, columns, rows, encoding) : undefined;
  return { X: yield* encodeRows(encoding, table, rows, options), y, rows };
}

function findTargets(encoding: Encoding, table: Table): number[] {
  const columns = encoding.targets.map(columnFinder(encoding, table));
  const lacking = encoding.targets.filter((_, j) => columns[j] < 0);
  if (lacking.length > 0) throw lacksColumns(encoding, table, lacking);
  return columns;
}

/** A row of features for every row. */
export function* encodeFeatures(
  encoding: Encoding,
  table: Table,
  options: EncodeOptions = {},
): Sliced<AnyMatrix> {
  const rows = yield* rowsWithTargets(table, [], encoding);
  return yield* encodeRows(encoding, tableFor(encoding, table), rows, options);
}

/** One input at work on one table. */
interface Job extends Pick<EncodeOptions, 'notices'> {
  readonly input: Input;
  readonly table: Table;
  /** -1 if the table lacks it. */
  readonly column: number;
  readonly feature: number;
  readonly missing: ReadonlySet<Cell>;
  /** Whether the numbers of the table are the features. */
  readonly isPlain: boolean;
  readonly write: typeof writeNumbers;
}

function* encodeRows(
  encoding: Encoding,
  table: Table,
  rows: Int32Array,
  options: EncodeOptions,
): Sliced<AnyMatrix> {
  const [find, missing] = [columnFinder(encoding, table, options.targets), missingCells(encoding)];
  const isDense = table[CELLS].numbers instanceof Matrix;
  let width = 0;
  const jobs = encoding.inputs.map((input): Job => {
    const feature = width;
    width += widthOfInput(input);
    const column = find(input.name);
    const isPlain = isDense && column >= 0 && !input.decimal && !input.constant && !input.tolerance;
    const write = writerFor(input, table, column, options);
    return { input, table, column, feature, missing, isPlain, write, notices: options.notices };
  });
  const { absent } = table[CELLS].origin;
  const mayBeAbsent = (name: string): boolean =>
    absent === 'zero' ? isSparseFeature(name) : absent === 'missing' && options.training === true;
  const lacking = jobs.filter(({ column, input }) => column < 0 && !mayBeAbsent(input.name));
  const lacksAll = lacking.length === jobs.length && !encoding.sparse;
  const isRefused = lacksAll || lacking.some(({ input }) => !input.optional);
  if (isRefused) {
    const names = lacking.map(({ input }) => input.name);
    throw lacksColumns(encoding, table, names);
  }
  for (const { input } of lacking) options.notices?.addLacking(input.name);

  if (encoding.countsNgrams) {
    const columns = jobs.map(({ column }) => column);
    return rows.length > 0 ? yield* countCells(table, rows, columns, missing) : zeros(0, 0);
  }
  const X = blankFeatures({ ...encoding, sparse: undefined }, rows.length, options.training);
  // Reading a date or a text costs as much as copying many numbers.
  const cost = encoding.inputs.reduce(
    (total, { time, text }) => total + (text ? 2048 : time ? 64 : 0),
    Math.max(width, 8),
  );
  yield* inSlices(rows.length, cost, (begin, end) => {
    for (const job of jobs) {
      job.write(job, rows, begin, end, X);
      if (job.notices) noteFarValues(job, rows, begin, end, X);
      if (options.holdTrends) holdTrend(job, begin, end, X);
    }
  });
  if (!encoding.sparse) return X;
  const all = withSparseFeatures(X, encoding.sparse, table, { rows, missing });
  return encodesSparsely(encoding) ? all : asDense(all);
}

function writerFor(
  input: Input,
  table: Table,
  column: number,
  { texts }: EncodeOptions,
): Job['write'] {
  if (input.categories) return writeCategories;
  if (input.text) return textWriter(texts?.get(input.name));
  return input.time ? timeWriter(timeReader(table, column, input.time)) : writeNumbers;
}

/** Until its model is fitted, a text's one feature is its hash, which tells equal rows from others. */
function textWriter(known: TextScores | undefined): Job['write'] {
  return ({ input, table, column, feature, missing }, rows, begin, end, X) => {
    const counts = (): SparseMatrix =>
      runBlocking(countCells(table, rows.subarray(begin, end), [column], missing));
    const model = input.text?.model;
    const scores = known
      ? rowRange(known.scores, begin, end)
      : model
        ? textOutputs(model, counts())
        : new Matrix(
            end - begin,
            1,
            rowHashes({ X: counts(), targets: NO_TARGETS, weights: null }),
          );
    for (let at = begin; at < end; at++) X.data.set(row(scores, at - begin), at * X.cols + feature);
  };
}

function cellOf({ table, column }: Pick<Job, 'table' | 'column'>, i: number): Cell {
  if (column >= 0) return cellAt(table, i, column);
  return table[CELLS].origin.absent === 'zero' ? 0 : null;
}

function writeNumbers(job: Job, rows: Int32Array, begin: number, end: number, X: Matrix): void {
  for (let at = begin; at < end; at++) {
    if (job.isPlain) at = copyNumbers(job, rows, at, end, X);
    if (at === end) return;
    const { constant, tolerance = 0, flagged, mean = 0 } = job.input;
    const [number, place] = [readNumber(job, rows[at]), at * X.cols + job.feature];
    const isOwn = !constant && Math.abs(number - mean) > tolerance;
    X.data[place] = isOwn ? number : mean;
    if (flagged && Number.isNaN(number)) X.data[place + 1] = 1;
  }
}

/** Copies up to a cell that needs a closer look, and gives its place. */
function copyNumbers(job: Job, rows: Int32Array, begin: number, end: number, X: Matrix): number {
  const { table, column, feature, missing } = job;
  const { data, cols } = table[CELLS].numbers as Matrix;
  const { data: features, cols: width } = X;
  const screened = missing.size > 1;
  for (let at = begin; at < end; at++) {
    const value = data[rows[at] * cols + column];
    if (!Number.isFinite(value) || (screened && missing.has(value))) return at;
    features[at * width + feature] = value;
  }
  return end;
}

/** NaN for a missing value. */
function readNumber(job: Job, i: number): number {
  const { input, table, column, missing, notices } = job;
  const cell = cellOf(job, i);
  const value = column < 0 ? (cell as number | null) : numberAt(table, i, column, input);
  const isMissing = missing.has(cell) || (input.coerce && missing.has(value));
  if (!isMissing && Number.isFinite(value) && !missing.has(value)) return value as number;
  if (isMissing && input.mean !== undefined) return Number.NaN;
  if (input.coerce) {
    notices?.addCell('stray', table, i, column);
    return Number.NaN;
  }
  const fault = cell === null ? 'the value is missing' : `${show(cell)} is not a finite number`;
  const where = `${placeOf(table, i)}, column ${show(table.names[column])}`;
  throw new UlmusError(
    'INVALID_INPUT',
    `${where}: ${fault}, but the model was fitted on numbers there`,
  );
}

function timeWriter(readTime: (i: number) => number): Job['write'] {
  return (job, rows, begin, end, X) => {
    const { input, table, column, feature, missing, notices } = job;
    const flag = widthOfInput(input) - 1;
    for (let at = begin; at < end; at++) {
      const place = at * X.cols + feature;
      const isMissing = column < 0 || missing.has(cellAt(table, rows[at], column));
      const time = isMissing ? Number.NaN : readTime(rows[at]);
      writeTime(input.time as TimeReading, time, input.mean ?? 0, X.data, place);
      if (!Number.isNaN(time)) continue;
      if (input.flagged) X.data[place + flag] = 1;
      if (!isMissing) notices?.addCell('stray', table, rows[at], column);
    }
  };
}

function holdTrend({ input, feature }: Job, begin: number, end: number, X: Matrix): void {
  if (!input.time || !input.range) return;
  const [low, high] = trendLimits(input.range);
  for (let at = begin * X.cols + feature; at < end * X.cols; at += X.cols)
    X.data[at] = Math.min(Math.max(X.data[at], low), high);
}

/** A value is far outside if it lies beyond the training range by this share of its width. */
const FAR = 0.5;

function noteFarValues(job: Job, rows: Int32Array, begin: number, end: number, X: Matrix): void {
  const { input, table, column, feature, notices } = job;
  if (!input.range || column < 0) return;
  const [least, greatest] = input.range;
  // A constant has no width but its size, and a column of zeros has none at all.
  const margin = FAR * (greatest - least || Math.abs(least) || Infinity);
  for (let at = begin; at < end; at++) {
    const value = X.data[at * X.cols + feature];
    if (value < least - margin || value > greatest + margin)
      notices?.addCell('far', table, rows[at], column);
  }
}

const placesOfCategories = new WeakMap<readonly string[], Map<Cell, number>>();

/** By its text. A category such as ₹500 is also found by its number, which `toObjects` gives. */
function placesOf(categories: readonly string[]): Map<Cell, number> {
  const known = placesOfCategories.get(categories);
  if (known) return known;
  const places = new Map<Cell, number>(categories.map((category, j) => [category, j]));
  for (const [j, category] of categories.entries()) {
    const amount = parseAmount(category);
    if (amount?.sure) places.set(valueOfAmount(amount, '.'), j);
  }
  placesOfCategories.set(categories, places);
  return places;
}

/** The place of row i's category. A missing one comes after them all, and an unknown one is -1. */
function categoryPlacer(
  job: Pick<Job, 'input' | 'table' | 'column' | 'missing'>,
): (i: number) => number {
  const { input, table, column, missing } = job;
  const { categories = [] } = input;
  const places = placesOf(categories);
  const isFile = table[CELLS].origin.lines !== undefined;
  return (i) => {
    const cell = cellOf(job, i);
    if (cell === null || missing.has(cell)) {
      // A word such as NA is a category if the training rows had it as one.
      const word = cell === null ? spellingAt(table, i, column) : undefined;
      return (word === undefined ? undefined : places.get(word)) ?? categories.length;
    }
    return (
      places.get(`${cell}`) ??
      places.get(categoryOf(cell)) ??
      (isFile ? undefined : places.get(cell)) ??
      -1
    );
  };
}

/** That place for each row of a table whose one column is `input`. */
export function categoryPlaces(encoding: Encoding, input: Input, given: Table): number[] {
  const [table, missing] = [tableFor(encoding, given), missingCells(encoding)];
  const placeAt = categoryPlacer({ input, table, column: 0, missing });
  return Array.from({ length: table.rows }, (_, i) => placeAt(i));
}

function writeCategories(job: Job, rows: Int32Array, begin: number, end: number, X: Matrix): void {
  const { input, table, column, feature, notices } = job;
  const [placeAt, width] = [categoryPlacer(job), widthOfInput(input)];
  for (let at = begin; at < end; at++) {
    const place = placeAt(rows[at]);
    if (place >= 0 && place < width) X.data[at * X.cols + feature + place] = 1;
    else if (place < 0 && column >= 0) notices?.addCell('unknown', table, rows[at], column);
  }
}

/** The examples of all the batches that an encoding was fitted on. It empties `batches` as it goes. */
export function* encodeBatches(
  encoding: Encoding,
  batches: Table[],
): Sliced<Omit<Examples, 'rows'>> {
  const X = encodesSparsely(encoding) ? undefined : blankFeatures(encoding, encoding.rows, true);
  const parts: SparseMatrix[] = [];
  const targets: TargetValues[] = [];
  let first = 0;
  for (let batch = batches.shift(); batch; batch = batches.shift()) {
    const examples = yield* encodeExamples(encoding, batch, { training: true });
    if (X) X.data.set(asDense(examples.X).data, first * X.cols);
    else if (examples.X.rows > 0) parts.push(asSparse(examples.X));
    first += examples.X.rows;
    if (examples.y) targets.push(examples.y);
    yield;
  }
  return {
    X: X ? rowRange(X, 0, first) : stackSparseRows(parts),
    y: targets.length > 0 ? stackTargets(targets) : undefined,
  };
}

/** Bytes take an eighth of the memory, and let an int8 layer project exactly. */
function blankFeatures(encoding: Encoding, rows: number, training = false): Matrix {
  const cols = featureCount(encoding);
  return encoding.bytes && training
    ? new Matrix(rows, cols, allocate(Uint8Array, rows * cols, cols))
    : zeros(rows, cols);
}
