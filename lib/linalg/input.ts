// Turns what callers pass for a matrix into a Matrix, or says what is wrong with it.
import { types } from 'node:util';
import { invalidInput, UlmusError } from '../errors.js';
import { inSlices, type Sliced } from '../slices.js';
import { addon } from './addon.js';
import { type AnyMatrix, Matrix, storedValues, valueAt, zeros, zerosLike } from './matrix.js';
import { copySparse, readSparse } from './sparse-input.js';
import { SparseMatrix } from './sparse-matrix.js';

/** A Matrix, or an array of rows of equal length. */
export type MatrixLike = Matrix | readonly ArrayLike<number>[];

/** What an estimator takes as X. */
export type InputRows = MatrixLike | SparseMatrix;

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || types.isTypedArray(value);
}

function badCell(name: string, row: number, column: number, value: unknown): UlmusError {
  return invalidInput(`${name} at row ${row}, column ${column}`, 'a finite number', value);
}

/** `input` as a Matrix: a copy of an array of rows, or itself. See also `requireFinite`. */
export function* readMatrix(name: string, input: unknown): Sliced<Matrix> {
  const cols = widthOf(name, input);
  if (input instanceof Matrix) return new Matrix(input.rows, cols, intactData(name, input));
  const rows = input as unknown[];
  const matrix = zeros(rows.length, cols);
  yield* inSlices(matrix.rows, cols, (begin, end) => {
    for (let i = begin; i < end; i++) copyRow(name, rows, i, matrix);
  });
  return matrix;
}

/** As `readMatrix`, and a SparseMatrix stays one. */
export function* readAnyMatrix(name: string, input: unknown): Sliced<AnyMatrix> {
  if (!(input instanceof SparseMatrix)) return yield* readMatrix(name, input);
  requireSome(name, input.rows, input.cols);
  return yield* readSparse(name, input);
}

/** As `readAnyMatrix`, but never sharing memory with `input`. */
export function* copyMatrix(name: string, input: unknown): Sliced<AnyMatrix> {
  const matrix = yield* readAnyMatrix(name, input);
  if (matrix instanceof SparseMatrix) return yield* copySparse(matrix);
  if (!(input instanceof Matrix)) return matrix;
  const copy = zerosLike(matrix, matrix.rows, matrix.cols);
  yield* inSlices(copy.data.length, 1, (begin, end) => {
    copy.data.set(intactData(name, matrix).subarray(begin, end), begin);
  });
  return copy;
}

/** Copies row `index` of an array of rows to the same row of `matrix`. */
export function copyRow(name: string, rows: unknown[], index: number, matrix: Matrix): void {
  const { cols, data } = matrix;
  const values = rows[index];
  if (!isList(values)) throw invalidInput(`${name} at row ${index}`, 'an array of numbers', values);
  if (values.length !== cols) {
    const message = `${name} is ragged: row ${index} has ${values.length} values, row 0 has ${cols}`;
    throw new UlmusError('INVALID_INPUT', message);
  }
  for (let k = 0; k < cols; k++) {
    const value = values[k];
    if (!Number.isFinite(value)) throw badCell(name, index, k, value);
    data[index * cols + k] = value as number;
  }
}

function widthOf(name: string, input: unknown): number {
  let shape: [number, number];
  if (input instanceof Matrix) shape = [input.rows, input.cols];
  else if (!Array.isArray(input)) throw invalidInput(name, 'a Matrix or an array of rows', input);
  else if (input.length === 0) shape = [0, 0];
  else if (isList(input[0])) shape = [input.length, input[0].length];
  else throw invalidInput(name, 'an array of rows, such as [[1, 2]] for one row', input);
  requireSome(name, ...shape);
  return shape[1];
}

function requireSome(name: string, rows: number, cols: number): void {
  if (rows > 0 && cols > 0) return;
  throw new UlmusError(
    'INVALID_INPUT',
    `${name} is empty: it has ${rows} rows and ${cols} columns`,
  );
}

function intactData(name: string, matrix: Matrix): Matrix['data'] {
  if (matrix.data?.length === matrix.rows * matrix.cols) return matrix.data;
  throw new UlmusError('INVALID_INPUT', `The buffer of ${name} has been detached or resized`);
}

function scanForNonFinite(data: Matrix['data']): number {
  for (let i = 0; i < data.length; i++) if (!Number.isFinite(data[i])) return i;
  return -1;
}

/** The row and column of the first NaN or infinity. */
export function findNonFinite(matrix: AnyMatrix): [number, number] | undefined {
  const [data, isSparse] = [storedValues(matrix), matrix instanceof SparseMatrix];
  const [rows, cols] = isSparse ? [data.length, 1] : [matrix.rows, matrix.cols];
  // A few numbers are checked sooner than the addon is called.
  const index =
    data.length <= 256 ? scanForNonFinite(data) : addon().firstNonFinite(data, rows, cols);
  if (index < 0) return undefined;
  if (!(matrix instanceof SparseMatrix)) return [Math.floor(index / cols), index % cols];
  return [matrix.starts.findIndex((start) => start > index) - 1, matrix.columns[index]];
}

export function requireFinite(name: string, matrix: AnyMatrix): void {
  const place = findNonFinite(matrix);
  if (place) throw badCell(name, ...place, valueAt(matrix, ...place));
}
