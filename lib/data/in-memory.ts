// Tables from what a program already holds: objects, arrays, matrices and Arrow tables.

import { invalidInput, UlmusError } from '../errors.js';
import { isList, readAnyMatrix } from '../linalg/input.js';
import { Matrix } from '../linalg/matrix.js';
import { SparseMatrix } from '../linalg/sparse-matrix.js';
import { isRecord } from '../options.js';
import { inSlices, type Sliced } from '../slices.js';
import { type ArrowTable, tableOfArrow } from './arrow.js';
import type { Decimal } from './cells.js';
import { requireColumns } from './limits.js';
import { forEachValue } from './nested.js';
import { type Origin, placeIn, positionalNames, Table } from './table.js';
import { TableBuilder, tableOfMatrix } from './table-builder.js';

export type { ArrowTable };

/** A Table, an Arrow table, a Matrix, a SparseMatrix, or an array of rows that are objects or arrays. */
export type TableLike = Table | ArrowTable | Matrix | SparseMatrix | readonly object[];

const ORIGIN: Origin = { name: 'X' };

export function* toTable(input: unknown): Sliced<Table> {
  const table = yield* convert(input);
  if (table.rows > 0) return table;
  throw new UlmusError('INVALID_INPUT', 'X is empty: it has no rows');
}

function* convert(input: unknown): Sliced<Table> {
  if (input instanceof Table) return input;
  if (input instanceof Matrix || input instanceof SparseMatrix)
    return tableOfMatrix(yield* readAnyMatrix('X', input), ORIGIN);
  if (Array.isArray(input))
    return yield* isList(input[0])
      ? tableOfArrays(input, input[0].length, ORIGIN)
      : tableOfObjects(input, ORIGIN);
  if (typeof (input as ArrowTable | undefined)?.getChildAt === 'function')
    return yield* tableOfArrow(input as ArrowTable, ORIGIN);
  throw invalidInput('X', 'a table, a Matrix or an array of rows, such as [{ age: 30 }]', input);
}

export function* tableOfArrays(
  rows: readonly unknown[],
  width: number,
  origin: Origin,
  decimal?: Decimal,
): Sliced<Table> {
  requireColumns(width, origin.name);
  const builder = new TableBuilder(positionalNames(width), rows.length, decimal);
  yield* inSlices(rows.length, 8 * width, (begin, end) => {
    for (let i = begin; i < end; i++) {
      const cells = rows[i];
      if (!isList(cells) || cells.length !== width)
        throw invalidInput(
          placeIn(origin, i),
          `an array of ${width} values, as the first row is`,
          cells,
        );
      for (let k = 0; k < width; k++) builder.set(i, k, cells[k]);
    }
  });
  return builder.build({ ...origin, positional: true });
}

/** Each key is a column. `keys` holds those of earlier batches, and gains the new ones. */
export function* tableOfObjects(
  rows: readonly unknown[],
  origin: Origin,
  keys = new Set<string>(),
  decimal?: Decimal,
): Sliced<Table> {
  yield* inSlices(rows.length, 1024, (begin, end) => {
    for (let i = begin; i < end; i++) {
      const row = rows[i];
      if (!isRecord(row)) throw invalidInput(placeIn(origin, i), 'an object', row);
      forEachValue(row, (name) => keys.add(name));
      requireColumns(keys.size, origin.name);
    }
  });
  const columns = new Map([...keys].map((name, k) => [name, k]));
  const builder = new TableBuilder([...keys], rows.length, decimal);
  builder.numbers.data.fill(Number.NaN);
  yield* inSlices(rows.length, 16 * keys.size, (begin, end) => {
    for (let i = begin; i < end; i++) {
      forEachValue(rows[i] as object, (name, value) => {
        if (columns.has(name)) builder.set(i, columns.get(name) as number, value);
      });
    }
  });
  return builder.build({ ...origin, absent: 'missing' });
}
