// The target columns of a table, as the y of an estimator.
import { show, UlmusError } from '../../errors.js';
import { Matrix, type Matrix64, zeros } from '../../linalg/matrix.js';
import type { Label } from '../../rows/targets.js';
import { inSlices, type Sliced } from '../../slices.js';
import { CELLS, type Cell, cellAt, placeOf, type Table } from '../table.js';

/** Numbers to regress on, or labels of one type. */
export type TargetType = 'value' | 'number' | 'string' | 'boolean';

export type TargetValues = Label[] | Float64Array | Matrix64;

export function* rowsWithTargets(
  table: Table,
  columns: readonly number[],
  missing: ReadonlySet<Cell>,
): Sliced<Int32Array> {
  const kept = new Int32Array(table.rows);
  let count = 0;
  yield* inSlices(table.rows, 8 * columns.length, (begin, end) => {
    for (let i = begin; i < end; i++) {
      if (!columns.some((k) => missing.has(cellAt(table, i, k)))) kept[count++] = i;
    }
  });
  return kept.subarray(0, count);
}

/** The targets of the listed rows: a matrix if there are several columns. */
export function* readTargets(
  table: Table,
  columns: readonly number[],
  rows: Int32Array,
  type: TargetType,
): Sliced<TargetValues> {
  const values = zeros(type === 'value' ? rows.length : 0, columns.length);
  const labels: Label[] = [];
  yield* inSlices(rows.length, 8 * columns.length, (begin, end) => {
    for (let at = begin; at < end; at++) {
      for (const [j, k] of columns.entries()) {
        const target = readTarget(table, rows[at], k, type);
        if (type === 'value') values.data[at * values.cols + j] = target as number;
        else labels.push(target);
      }
    }
  });
  if (type !== 'value') return labels;
  return columns.length === 1 ? values.data : values;
}

function readTarget(table: Table, i: number, k: number, type: TargetType): Label {
  const cell = cellAt(table, i, k);
  if (type === 'string') return `${cell}`;
  const { data, cols } = table[CELLS].numbers;
  if (type !== 'boolean' && Number.isFinite(data[i * cols + k])) return data[i * cols + k];
  if (type === 'boolean' && /^(?:true|false)$/i.test(`${cell}`)) return /^t/i.test(`${cell}`);
  const fault = `the target ${show(cell)} is not ${type === 'boolean' ? 'true or false' : 'a finite number'}`;
  throw new UlmusError(
    'INVALID_INPUT',
    `${placeOf(table, i)}, column ${show(table.names[k])}: ${fault}`,
  );
}

/** Values of one kind, one part after another. */
export function stackTargets(parts: readonly TargetValues[]): TargetValues {
  const [first] = parts;
  if (Array.isArray(first)) return (parts as Label[][]).flat();
  const arrays = parts.map((part) => (part instanceof Matrix ? part.data : (part as Float64Array)));
  const { data } = zeros(
    arrays.reduce((total, { length }) => total + length, 0),
    1,
  );
  let offset = 0;
  for (const array of arrays) {
    data.set(array, offset);
    offset += array.length;
  }
  return first instanceof Matrix ? new Matrix(data.length / first.cols, first.cols, data) : data;
}
