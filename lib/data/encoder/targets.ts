// The target columns of a table, as the y of an estimator.
import { show, UlmusError } from '../../errors.js';
import { Matrix, type Matrix64, zeros } from '../../linalg/matrix.js';
import type { Label } from '../../rows/targets.js';
import { inSlices, type Sliced } from '../../slices.js';
import { type Cell, cellAt, placeOf, spellingAt, type Table } from '../table.js';
import { type NumberReading, numberAt } from './numbers.js';
import { missingCells } from './options.js';

/** Numbers to regress on, or labels of one type. */
export type TargetType = 'value' | 'number' | 'string' | 'boolean';

export type TargetValues = Label[] | Float64Array | Matrix64;

/** How the cells of the target columns are read. */
export interface TargetReading {
  readonly targetType: TargetType;
  readonly missing: readonly (string | number)[];
  /** Labels that need care: words such as NA that are not missing, and how true and yes are spelt. */
  readonly labels?: readonly string[] | undefined;
  /** For each target, if they are numbers. */
  readonly targetNumbers?: readonly NumberReading[] | undefined;
}

/** The key under which the spellings of true, false, yes or no are one label. */
export function answerOf(label: string): string | undefined {
  return /^(?:true|false|yes|no)$/i.test(label) ? label.toLowerCase() : undefined;
}

function labelAt(table: Table, i: number, k: number, labels: ReadonlySet<string>): Cell {
  const cell = cellAt(table, i, k);
  const spelling = cell === null ? spellingAt(table, i, k) : undefined;
  return spelling !== undefined && labels.has(spelling) ? spelling : cell;
}

/** @param onStray told of each target that is skipped because it is no number */
export function* rowsWithTargets(
  table: Table,
  columns: readonly number[],
  reading: Omit<TargetReading, 'targetType'>,
  onStray?: (i: number, k: number) => void,
): Sliced<Int32Array> {
  const [missing, labels] = [missingCells(reading), new Set(reading.labels)];
  const hasTarget = (i: number, k: number, j: number): boolean => {
    if (missing.has(labelAt(table, i, k, labels))) return false;
    const numbers = reading.targetNumbers?.[j];
    if (!numbers?.coerce || Number.isFinite(numberAt(table, i, k, numbers))) return true;
    onStray?.(i, k);
    return false;
  };
  const kept = new Int32Array(table.rows);
  let count = 0;
  yield* inSlices(table.rows, 8 * columns.length, (begin, end) => {
    for (let i = begin; i < end; i++) {
      if (columns.every((k, j) => hasTarget(i, k, j))) kept[count++] = i;
    }
  });
  return kept.subarray(0, count);
}

/** The targets of the listed rows: a matrix if there are several columns. */
export function* readTargets(
  table: Table,
  columns: readonly number[],
  rows: Int32Array,
  reading: TargetReading,
): Sliced<TargetValues> {
  const type = reading.targetType;
  const read = type === 'string' ? labelReader(table, reading) : valueReader(table, reading);
  const values = zeros(type === 'value' ? rows.length : 0, columns.length);
  const labels: Label[] = [];
  yield* inSlices(rows.length, 8 * columns.length, (begin, end) => {
    for (let at = begin; at < end; at++) {
      for (const [j, k] of columns.entries()) {
        const target = read(rows[at], k, j);
        if (type === 'value') values.data[at * values.cols + j] = target as number;
        else labels.push(target);
      }
    }
  });
  if (type !== 'value') return labels;
  return columns.length === 1 ? values.data : values;
}

/** Reads row i of column k, which is target j. */
type TargetReader = (i: number, k: number, j: number) => Label;

function labelReader(table: Table, reading: TargetReading): TargetReader {
  const labels = new Set(reading.labels);
  const answers = new Map([...labels].map((label) => [answerOf(label), label]));
  answers.delete(undefined);
  return (i, k) => {
    const label = `${labelAt(table, i, k, labels)}`;
    return labels.has(label) ? label : (answers.get(answerOf(label)) ?? label);
  };
}

function valueReader(table: Table, { targetType, targetNumbers }: TargetReading): TargetReader {
  const isBoolean = targetType === 'boolean';
  return (i, k, j) => {
    const value = isBoolean ? Number.NaN : numberAt(table, i, k, targetNumbers?.[j]);
    if (Number.isFinite(value)) return value;
    const cell = cellAt(table, i, k) ?? spellingAt(table, i, k);
    if (isBoolean && /^(?:true|false)$/i.test(`${cell}`)) return /^t/i.test(`${cell}`);
    const fault = `the target ${show(cell)} is not ${isBoolean ? 'true or false' : 'a finite number'}`;
    throw new UlmusError(
      'INVALID_INPUT',
      `${placeOf(table, i)}, column ${show(table.names[k])}: ${fault}`,
    );
  };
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
