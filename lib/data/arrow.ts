// Tables of apache-arrow and flechette, with the columns that the same data has in Parquet.
import { types } from 'node:util';
import { inSlices, runBlocking, type Sliced } from '../slices.js';
import { requireColumns } from './limits.js';
import { forEachValue } from './nested.js';
import { type Origin, PANDAS_INDEX, type Table, withFormer } from './table.js';
import { TableBuilder } from './table-builder.js';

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

/** What only some types have. */
type ArrowType = ArrowField['type'] & { readonly children?: readonly ArrowField[] | null };

/** Type numbers of the Arrow format, and the one that its JavaScript readers give dictionaries. */
const [DECIMAL, STRUCT, MAP, DICTIONARY] = [7, 13, 17, -1];
const DATES = [8, 10];
const LISTS = [12, 16, 21, 25, 26];
const NESTED = [...LISTS, STRUCT, MAP];

export function* tableOfArrow(arrow: ArrowTable, origin: Origin): Sliced<Table> {
  const { fields } = arrow.schema;
  requireColumns(fields.length, origin.name);
  const categorical = fields
    .filter(({ type }) => type.typeId === DICTIONARY)
    .map(({ name }) => name);
  const columns: (readonly string[])[] = [];
  for (const [k, { name, type }] of fields.entries()) {
    if (PANDAS_INDEX.test(name)) columns.push([]);
    else columns.push(NESTED.includes(type.typeId) ? yield* unfoldedNames(arrow, k) : [name]);
  }
  const names = columns.flat();
  requireColumns(names.length, origin.name);
  const builder = new TableBuilder(names, arrow.numRows);
  builder.numbers.data.fill(Number.NaN);
  let first = 0;
  for (const [k, own] of columns.entries()) {
    if (own.length > 0) yield* readField(arrow, k, builder, own, first);
    first += own.length;
  }
  const unfolded = columns.filter((_, k) => NESTED.includes(fields[k].type.typeId)).flat();
  return withFormer(builder.build({ ...origin, categorical, unfolded }), () =>
    runBlocking(formerTableOfArrow(arrow, { ...origin, categorical })),
  );
}

function* forEachCell(
  arrow: ArrowTable,
  k: number,
  visit: (i: number, value: unknown) => void,
): Sliced<void> {
  const values = (arrow.getChildAt(k) ?? [])[Symbol.iterator]();
  yield* inSlices(arrow.numRows, 8, (begin, end) => {
    for (let i = begin; i < end; i++) visit(i, values.next().value);
  });
  yield;
}

function* unfoldedNames(arrow: ArrowTable, k: number): Sliced<string[]> {
  const { name, type } = arrow.schema.fields[k];
  const names = new Set<string>();
  yield* forEachCell(arrow, k, (_, value) => {
    if (value !== null) forEachValue({ [name]: plainValue(value, type) }, (key) => names.add(key));
  });
  return [...names];
}

/** Sets the columns `names` of the builder, which begin at `first`. */
function readField(
  arrow: ArrowTable,
  k: number,
  builder: TableBuilder,
  names: readonly string[],
  first: number,
): Sliced<void> {
  const { name, type } = arrow.schema.fields[k];
  const places = new Map(names.map((key, j) => [key, first + j]));
  const nested = NESTED.includes(type.typeId);
  return forEachCell(arrow, k, (i, given) => {
    const value = plainValue(given, type);
    if (nested)
      forEachValue({ [name]: value }, (key, part) => {
        if (places.has(key)) builder.set(i, places.get(key) as number, part);
      });
    // A date is also its milliseconds, so that it may be a target.
    else if (types.isDate(value) && value.toJSON())
      builder.setText(i, first, value.toJSON(), Number(given));
    else builder.set(i, first, value);
  });
}

/** A cell as numbers, strings, dates, arrays and plain objects. */
function plainValue(value: unknown, type: ArrowType): unknown {
  if (value === null || value === undefined) return null;
  const { typeId, children } = type;
  if (typeId === DECIMAL) return decimalOf(value, type.scale ?? 0);
  if (DATES.includes(typeId)) return new Date(Number(value));
  if (!children?.length) return value;
  if (LISTS.includes(typeId))
    return Array.from(value as Iterable<unknown>, (item) => plainValue(item, children[0].type));
  if (typeId === MAP) return Object.fromEntries(value as Iterable<[string, unknown]>);
  if (typeId !== STRUCT) return value;
  return Object.fromEntries(
    children.map(({ name, type }) => [name, plainValue(Reflect.get(Object(value), name), type)]),
  );
}

/** apache-arrow gives the unscaled digits as the 32-bit words of a signed integer, lowest first. */
function decimalOf(value: unknown, scale: number): number {
  if (typeof value === 'number') return value;
  if (!types.isUint32Array(value)) return Number(`${value}e${-scale}`);
  const bits = value.reduceRight((total, word) => (total << 32n) | BigInt(word), 0n);
  return Number(`${BigInt.asIntN(32 * value.length, bits)}e${-scale}`);
}

/** As models of format 1 read it: a column for each field, with dates as numbers and lists as text. */
function* formerTableOfArrow(arrow: ArrowTable, origin: Origin): Sliced<Table> {
  const { fields } = arrow.schema;
  const builder = new TableBuilder(
    fields.map(({ name }) => name),
    arrow.numRows,
  );
  for (const [k, { type }] of fields.entries()) {
    yield* forEachCell(arrow, k, (i, value) => {
      const digits = type.typeId === DECIMAL && value !== null && typeof value !== 'number';
      builder.set(i, k, digits ? Number(`${value}e${-(type.scale ?? 0)}`) : value);
    });
  }
  return builder.build(origin);
}
