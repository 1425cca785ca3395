// Tables from what a program already holds: objects, arrays, matrices and Arrow tables.
import { invalidInput, UlmusError } from '../errors.js';
import { isList, readMatrix } from '../linalg/input.js';
import { Matrix } from '../linalg/matrix.js';
import { isRecord } from '../options.js';
import { inSlices, type Sliced } from '../slices.js';
import type { Decimal } from './cells.js';
import { requireColumns } from './limits.js';
import { type Origin, placeIn, positionalNames, Table } from './table.js';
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
    return yield* isList(input[0])
      ? tableOfArrays(input, input[0].length, ORIGIN)
      : tableOfObjects(input, ORIGIN);
  if (typeof (input as ArrowTable | undefined)?.getChildAt === 'function')
    return yield* tableOfArrow(input as ArrowTable);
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

const MOST_DEPTH = 4;

/** Visits the values of a row. Those inside arrays and objects get names like size.width and x.0. */
function forEachValue(
  row: object,
  visit: (name: string, value: unknown) => void,
  prefix = '',
  depth = 0,
): void {
  for (const [key, value] of Object.entries(row)) {
    const nested =
      typeof value === 'object' && depth < MOST_DEPTH && (isList(value) || isPlain(value));
    if (nested) forEachValue(value, visit, `${prefix}${key}.`, depth + 1);
    else visit(prefix + key, value);
  }
}

function isPlain(value: unknown): boolean {
  return isRecord(value) && value.toString === Object.prototype.toString;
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
