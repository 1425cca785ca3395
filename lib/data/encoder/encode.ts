// Turns the rows of a table into features, by a fitted encoding.
import { show, UlmusError } from '../../errors.js';
import { Matrix, zeros } from '../../linalg/matrix.js';
import { allocate } from '../../linalg/memory.js';
import { inSlices, type Sliced } from '../../slices.js';
import { CELLS, type Cell, cellAt, isSparseFeature, placeOf, type Table } from '../table.js';
import {
  categoryOf,
  columnFinder,
  type Encoding,
  featureCount,
  type Input,
  lacksColumns,
  widthOfInput,
} from './encoding.js';
import { missingCells } from './options.js';
import { readTargets, rowsWithTargets, stackTargets, type TargetValues } from './targets.js';

export interface EncodeOptions {
  /** Set for the rows that the encoding was fitted on, where a batch may lack a key. */
  readonly training?: boolean;
  /** The columns that hold the targets, if they are not named as in the fit. */
  readonly targets?: readonly number[] | undefined;
  /** Told of each cell whose category has no feature. */
  onUnknown?(table: Table, row: number, column: number): void;
}

export interface Examples {
  readonly X: Matrix;
  /** Undefined if the encoding has no target. */
  readonly y: TargetValues | undefined;
  /** The rows of the table that they come from: those that have a target. */
  readonly rows: Int32Array;
}

/** Features and targets of the rows that have a target. */
export function* encodeExamples(
  encoding: Encoding,
  table: Table,
  options: EncodeOptions = {},
): Sliced<Examples> {
  const columns = options.targets ?? findTargets(encoding, table);
  const rows = yield* rowsWithTargets(table, columns, missingCells(encoding));
  const y =
    columns.length > 0 ? yield* readTargets(table, columns, rows, encoding.targetType) : undefined;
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
): Sliced<Matrix> {
  return yield* encodeRows(encoding, table, yield* rowsWithTargets(table, [], new Set()), options);
}

/** One input at work on one table. */
interface Job extends EncodeOptions {
  readonly input: Input;
  readonly table: Table;
  /** -1 if the table lacks it. */
  readonly column: number;
  readonly feature: number;
  readonly missing: ReadonlySet<Cell>;
}

function* encodeRows(
  encoding: Encoding,
  table: Table,
  rows: Int32Array,
  options: EncodeOptions,
): Sliced<Matrix> {
  const [find, missing] = [columnFinder(encoding, table, options.targets), missingCells(encoding)];
  let width = 0;
  const jobs = encoding.inputs.map((input): Job => {
    const feature = width;
    width += widthOfInput(input);
    return { ...options, input, table, column: find(input.name), feature, missing };
  });
  const { absent } = table[CELLS].origin;
  const mayBeAbsent = (name: string): boolean =>
    absent === 'zero' ? isSparseFeature(name) : absent === 'missing' && options.training === true;
  const lacking = jobs.filter(({ column, input }) => column < 0 && !mayBeAbsent(input.name));
  if (lacking.length > 0)
    throw lacksColumns(
      encoding,
      table,
      lacking.map(({ input }) => input.name),
    );

  const X = blankFeatures(encoding, rows.length, options.training);
  yield* inSlices(rows.length, Math.max(width, 8), (begin, end) => {
    for (const job of jobs)
      (job.input.categories ? writeCategories : writeNumbers)(job, rows, begin, end, X);
  });
  return X;
}

function cellOf({ table, column }: Job, i: number): Cell {
  if (column >= 0) return cellAt(table, i, column);
  return table[CELLS].origin.absent === 'zero' ? 0 : null;
}

function writeNumbers(job: Job, rows: Int32Array, begin: number, end: number, X: Matrix): void {
  const { input, table, column, feature, missing } = job;
  const { data, cols } = table[CELLS].numbers;
  const screened = missing.size > 1;
  for (let at = begin; at < end; at++) {
    const place = at * X.cols + feature;
    const value =
      column < 0 ? ((cellOf(job, 0) ?? Number.NaN) as number) : data[rows[at] * cols + column];
    if (Number.isFinite(value) && !(screened && missing.has(value))) {
      X.data[place] = value;
      continue;
    }
    const cell = cellOf(job, rows[at]);
    if (!missing.has(cell) || input.mean === undefined) {
      const fault = cell === null ? 'the value is missing' : `${show(cell)} is not a finite number`;
      const where = `${placeOf(table, rows[at])}, column ${show(table.names[column])}`;
      throw new UlmusError(
        'INVALID_INPUT',
        `${where}: ${fault}, but the model was fitted on numbers there`,
      );
    }
    X.data[place] = input.mean;
    if (input.flagged) X.data[place + 1] = 1;
  }
}

const placesOfCategories = new WeakMap<Input, Map<string, number>>();

function writeCategories(job: Job, rows: Int32Array, begin: number, end: number, X: Matrix): void {
  const { input, table, column, feature, missing, onUnknown } = job;
  const places =
    placesOfCategories.get(input) ?? new Map(input.categories?.map((category, j) => [category, j]));
  placesOfCategories.set(input, places);
  for (let at = begin; at < end; at++) {
    const cell = cellOf(job, rows[at]);
    if (cell === null || missing.has(cell)) {
      if (input.flagged) X.data[at * X.cols + feature + places.size] = 1;
      continue;
    }
    const place = places.get(`${cell}`) ?? places.get(categoryOf(cell));
    if (place !== undefined) X.data[at * X.cols + feature + place] = 1;
    else if (column >= 0) onUnknown?.(table, rows[at], column);
  }
}

/** The examples of all the batches that an encoding was fitted on. It empties `batches` as it goes. */
export function* encodeBatches(
  encoding: Encoding,
  batches: Table[],
): Sliced<Omit<Examples, 'rows'>> {
  const X = blankFeatures(encoding, encoding.rows, true);
  const targets: TargetValues[] = [];
  let first = 0;
  for (let batch = batches.shift(); batch; batch = batches.shift()) {
    const examples = yield* encodeExamples(encoding, batch, { training: true });
    X.data.set(examples.X.data, first * X.cols);
    first += examples.X.rows;
    if (examples.y) targets.push(examples.y);
    yield;
  }
  return { X, y: targets.length > 0 ? stackTargets(targets) : undefined };
}

/** Bytes take an eighth of the memory, and let an int8 layer project exactly. */
function blankFeatures(encoding: Encoding, rows: number, training = false): Matrix {
  const cols = featureCount(encoding);
  return encoding.bytes && training
    ? new Matrix(rows, cols, allocate(Uint8Array, rows * cols))
    : zeros(rows, cols);
}
