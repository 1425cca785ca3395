// Tables from what a program already holds: objects, arrays, matrices and Arrow tables.
import { invalidInput, UlmusError } from '../errors.js';
import { isList, readMatrix } from '../linalg/input.js';
import { Matrix } from '../linalg/matrix.js';
import { isRecord } from '../options.js';
import { inSlices, type Sliced } from '../slices.js';
import { requireColumns } from './limits.js';
import { type Origin, positionalNames, Table } from './table.js';
import { TableBuilder, tableOfMatrix } from './table-builder.js';

/** The part of a table of apache-arrow or flechette that is read. */
export interface ArrowTable {
  readonly numRows: number;
  readonly schema: { readonly fields: readonly ArrowField[] };
  getChildAt(index: number): Iterable<unknown> | null;
}

interface ArrowField {
  readonly name: string;
  readonly type: { readonly typeId: number; readonly scale?: number };
}

/** A Table, an Arrow table, a Matrix, or an array of rows that are objects or arrays. */
export type TableLike = Table | ArrowTable | Matrix | readonly object[];

const ORIGIN: Origin = { name: 'X' };

export function* toTable(input: unknown): Sliced<Table> {
  const table = yield* convert(input);
  if (table.rows > 0) return table;
  throw new UlmusError('INVALID_INPUT', 'X is empty: it has no rows');
}

function* convert(input: unknown): Sliced<Table> {
  if (input instanceof Table) return input;
  if (input instanceof Matrix) return tableOfMatrix(yield* readMatrix('X', input), ORIGIN);
  if (Array.isArray(input))
    return yield* isList(input[0]) ? tableOfArrays(input) : tableOfObjects(input, ORIGIN);
  if (typeof (input as ArrowTable | undefined)?.getChildAt === 'function')
    return yield* tableOfArrow(input as ArrowTable);
  throw invalidInput('X', 'a table, a Matrix or an array of rows, such as [{ age: 30 }]', input);
}

function* tableOfArrays(rows: readonly ArrayLike<unknown>[]): Sliced<Table> {
  const width = rows[0].length;
  requireColumns(width, 'X');
  const builder = new TableBuilder(positionalNames(width), rows.length);
  yield* inSlices(rows.length, 8 * width, (begin, end) => {
    for (let i = begin; i < end; i++) {
      if (!isList(rows[i]) || rows[i].length !== width)
        throw invalidInput(`X at row ${i}`, `an array of ${width} values, as row 0 is`, rows[i]);
      for (let k = 0; k < width; k++) builder.set(i, k, rows[i][k]);
    }
  });
  return builder.build({ ...ORIGIN, positional: true });
}

/** Each key is a column. `keys` holds those of earlier batches, and gains the new ones. */
export function* tableOfObjects(
  rows: readonly unknown[],
  origin: Origin,
  keys = new Set<string>(),
): Sliced<Table> {
  yield* inSlices(rows.length, 256, (begin, end) => {
    for (let i = begin; i < end; i++) {
      const record = rows[i];
      if (!isRecord(record)) throw invalidInput(`${origin.name} at row ${i}`, 'an object', record);
      for (const key of Object.keys(record)) keys.add(key);
      requireColumns(keys.size, origin.name);
    }
  });
  const names = [...keys];
  const builder = new TableBuilder(names, rows.length);
  yield* inSlices(rows.length, 8 * names.length, (begin, end) => {
    for (let i = begin; i < end; i++) {
      const record = rows[i] as Record<string, unknown>;
      for (const [k, name] of names.entries())
        builder.set(i, k, Object.hasOwn(record, name) ? record[name] : null);
    }
  });
  return builder.build({ ...origin, absent: 'missing' });
}

/** Type numbers of the Arrow format, and the one that its JavaScript readers give dictionaries. */
const [ARROW_DECIMAL, ARROW_DICTIONARY] = [7, -1];

function* tableOfArrow(arrow: ArrowTable): Sliced<Table> {
  const { fields } = arrow.schema;
  requireColumns(fields.length, 'X');
  const names = fields.map(({ name }) => name);
  const builder = new TableBuilder(names, arrow.numRows);
  for (const [k, { type }] of fields.entries()) {
    const values = (arrow.getChildAt(k) ?? [])[Symbol.iterator]();
    yield* inSlices(arrow.numRows, 8, (begin, end) => {
      for (let i = begin; i < end; i++) {
        const { value } = values.next();
        // apache-arrow gives a decimal as its unscaled digits.
        const digits = type.typeId === ARROW_DECIMAL && value !== null && typeof value !== 'number';
        builder.set(i, k, digits ? Number(`${value}e${-(type.scale ?? 0)}`) : value);
      }
    });
    yield;
  }
  const categorical = names.filter((_, k) => fields[k].type.typeId === ARROW_DICTIONARY);
  return builder.build({ ...ORIGIN, categorical });
}
