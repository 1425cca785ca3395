import { types } from 'node:util';
import { invalidInput } from '../errors.js';

/** Row i has `values[p]` in `columns[p]`, for p from `starts[i]` up to `starts[i + 1]`. */
export interface CompressedRows {
  /** One more than there are rows, from 0 up to the number of stored values. */
  readonly starts: ArrayLike<number>;
  /** Counted from 0, and ascending within each row. */
  readonly columns: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/** A row by its columns, such as `{ 2: 0.5, 7: 1 }`, or in full. */
export type SparseRow = Readonly<Record<number, number>> | ReadonlyMap<number, number>;

/** The greatest size that the native kernels take. */
const MOST_SIZE = 2 ** 31 - 2;

export function checkSize(name: string, size: number): void {
  if (Number.isInteger(size) && size >= 0 && size <= MOST_SIZE) return;
  throw invalidInput(name, `a whole number from 0 to ${MOST_SIZE}`, size);
}

/**
 * Compressed sparse rows (CSR): a matrix that stores only its values other than 0.
 *
 * @example
 * const X = new SparseMatrix(2, 4, { starts: [0, 2, 3], columns: [0, 3, 1], values: [5, 6, 7] });
 * X.toArray(); // [[5, 0, 0, 6], [0, 7, 0, 0]]
 */
export class SparseMatrix implements CompressedRows {
  readonly rows: number;
  readonly cols: number;
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;

  /** Int32Arrays of indices and a Float64Array of values are used as they are. Others are copied. */
  constructor(rows: number, cols: number, parts: CompressedRows) {
    checkSize('SparseMatrix rows', rows);
    checkSize('SparseMatrix cols', cols);
    const { starts, columns, values } = Object(parts);
    this.rows = rows;
    this.cols = cols;
    this.starts = types.isInt32Array(starts) ? starts : copyOf('starts', starts, Int32Array);
    this.columns = types.isInt32Array(columns) ? columns : copyOf('columns', columns, Int32Array);
    this.values = types.isFloat64Array(values) ? values : copyOf('values', values, Float64Array);
    requireLength('starts', this.starts, rows + 1, 'one more than the rows');
    requireLength('values', this.values, this.columns.length, 'that of its columns');
  }

  /**
   * Compresses rows that are arrays of numbers, or objects or Maps from columns to numbers.
   * @param cols without it, the matrix ends at the last column that a row mentions
   * @example SparseMatrix.from([{ 0: 5, 3: 6 }, { 1: 7 }], 4);
   */
  static from(rows: readonly SparseRow[], cols?: number): SparseMatrix {
    if (!Array.isArray(rows)) throw invalidInput('The rows of a SparseMatrix', 'an array', rows);
    const [starts, columns, values]: number[][] = [[0], [], []];
    let width = 0;
    for (const [i, row] of rows.entries()) {
      if (typeof row !== 'object' || row === null)
        throw invalidInput(`Row ${i} of a SparseMatrix`, 'an array, an object or a Map', row);
      const keys = types.isMap(row) ? [...row.keys()].sort((a, b) => +`${a}` - +`${b}`) : null;
      for (const key of keys ?? Object.keys(row)) {
        const [column, value] = [Number(key), types.isMap(row) ? row.get(key) : row[`${key}`]];
        if (!Number.isInteger(column) || column < 0 || column >= (cols ?? MOST_SIZE))
          throw invalidInput(
            `A column of row ${i}`,
            `a whole number below ${cols ?? 2 ** 31}`,
            key,
          );
        width = Math.max(width, column + 1);
        if (value === 0) continue;
        columns.push(column);
        values.push(value);
      }
      starts.push(values.length);
    }
    return new SparseMatrix(rows.length, cols ?? width, { starts, columns, values });
  }

  /** A copy with its zeros, as an array of rows. */
  toArray(): number[][] {
    return Array.from({ length: this.rows }, (_, i) => {
      const row = new Array<number>(this.cols).fill(0);
      for (let p = this.starts[i]; p < this.starts[i + 1]; p++)
        row[this.columns[p]] = this.values[p];
      return row;
    });
  }
}

function requireLength(part: string, given: ArrayLike<number>, length: number, why: string): void {
  if (given.length === length) return;
  throw invalidInput(`The length of SparseMatrix ${part}`, `${length}, ${why}`, given.length);
}

/** Refuses what the copy would change in silence, such as the index 1.5 or the value '1'. */
function copyOf<Data extends Int32Array | Float64Array>(
  part: string,
  given: unknown,
  type: new (length: number) => Data,
): Data {
  if (!Array.isArray(given) && !types.isTypedArray(given))
    throw invalidInput(`SparseMatrix ${part}`, 'an array of numbers', given);
  const copy = new type(given.length);
  for (let p = 0; p < copy.length; p++) {
    const value = given[p];
    if (typeof value === 'number') copy[p] = value;
    if (copy[p] === value || Object.is(copy[p], value)) continue;
    const expected = part === 'values' ? 'a number' : 'a whole number below 2^31';
    throw invalidInput(`SparseMatrix ${part}[${p}]`, expected, value);
  }
  return copy;
}
