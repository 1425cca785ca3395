import { show, suggestion, UlmusError } from '../errors.js';
import { type AnyMatrix, rowRange, takeRows, valueAt } from '../linalg/matrix.js';
import { markOfColumn, parseAmount, showsMark, valueOfAmount } from './amounts.js';
import type { Decimal } from './cells.js';
import { rowsPerBatch } from './limits.js';

/** What a cell holds; null if it is missing. */
export type Cell = number | string | null;

/** A column's name, or its position: 1 is the first column and -1 the last. */
export type ColumnReference = string | number;

export type Texts = (string | undefined)[];

/** Where rows came from, and what their format says about the columns. */
export interface Origin {
  readonly name: string;
  /** The line of the file on which each row begins. */
  readonly lines?: Float64Array | undefined;
  /** Where there are no lines: how many rows came before these. */
  readonly firstRow?: number;
  /** The columns had no names. */
  readonly positional?: boolean;
  /** What a column means that these rows never mention, if the format lets them omit it. */
  readonly absent?: 'zero' | 'missing';
  /** Columns that the format declares to be categories. */
  readonly categorical?: readonly string[];
  /** The column that is the target by the format's convention. */
  readonly target?: string | undefined;
  /** The mark under which the numbers were read; a point unless it is set. */
  readonly decimal?: Decimal;
  /** That mark, if option decimal set it. */
  readonly givenDecimal?: Decimal | undefined;
  /** Columns that were unfolded from Arrow's lists and structs. */
  readonly unfolded?: readonly string[];
  readonly notices?: readonly string[];
  /** The notices that say that numbers may be misread. A model's report repeats them. */
  readonly doubts?: readonly string[];
}

export const CELLS: unique symbol = Symbol('cells');

export interface Cells {
  /** NaN where a cell is missing or a word. */
  readonly numbers: AnyMatrix;
  /** For each column that has any: its words, and the spelling of codes such as 007. */
  readonly texts: readonly (Texts | undefined)[];
  /** How missing values such as NA and prices such as €1.250 were written. A column may need it. */
  readonly spellings?: readonly (Texts | undefined)[];
  readonly origin: Origin;
  /** The table as models of format 1 were fitted on it, if that differs. */
  readonly former?: (() => Table) | undefined;
}

/**
 * Named columns of numbers, text and missing values, as `readTable` gives them.
 *
 * @example
 * const table = await readTable('penguins.csv');
 * table.column('species'); // ['Adelie', ...]
 */
export class Table {
  readonly names: readonly string[];
  readonly rows: number;
  readonly [CELLS]: Cells;

  constructor(names: readonly string[], cells: Cells) {
    this.names = names;
    this.rows = cells.numbers.rows;
    this[CELLS] = cells;
  }

  /** What the reader skipped or assumed, in sentences. */
  get notices(): string[] {
    return [...(this[CELLS].origin.notices ?? [])];
  }

  /** A copy of one column. In a column of money, the amounts are numbers. */
  column(reference: ColumnReference): Cell[] {
    return valuesOf(this, findColumn(this, reference));
  }

  /** A copy, as an object for each row. */
  toObjects(): Record<string, Cell>[] {
    const columns = this.names.map((_, k) => valuesOf(this, k));
    return Array.from({ length: this.rows }, (_, i) =>
      Object.fromEntries(this.names.map((name, k) => [name, columns[k][i]])),
    );
  }
}

function valuesOf(table: Table, k: number): Cell[] {
  const cells = cellsOf(table, k);
  const { texts, spellings, origin } = table[CELLS];
  if (!texts[k] || origin.categorical?.includes(table.names[k])) return cells;
  const amounts = cells.map((_, i) => parseAmount(texts[k]?.[i] ?? spellings?.[k]?.[i] ?? ''));
  const found = amounts.filter((amount) => amount !== undefined);
  const words = cells.filter((cell, i) => typeof cell === 'string' && !amounts[i]).length;
  const present = cells.filter((cell) => cell !== null).length;
  const isMoney = amounts.some((amount, i) => amount?.sure && typeof cells[i] === 'string');
  if (!isMoney || 2 * words > present) return cells;
  const shown = (mark: Decimal): number => found.filter((one) => showsMark(one, mark)).length;
  const mark = markOfColumn(shown, origin.decimal ?? '.');
  return amounts.map((amount, i) => (amount ? valueOfAmount(amount, mark) : cells[i]));
}

/** A column with its words as they were written. */
export function cellsOf(table: Table, k: number): Cell[] {
  return Array.from({ length: table.rows }, (_, i) => cellAt(table, i, k));
}

export function spellingAt(table: Table, i: number, k: number): string | undefined {
  return table[CELLS].spellings?.[k]?.[i];
}

export function formerTable(table: Table): Table {
  return table[CELLS].former?.() ?? table;
}

/** The table with its former reading, which is made when a model first needs it. */
export function withFormer(table: Table, read: () => Table): Table {
  let former: Table | undefined;
  return new Table(table.names, { ...table[CELLS], former: () => (former ??= read()) });
}

export function cellAt(table: Table, i: number, k: number): Cell {
  const { numbers, texts } = table[CELLS];
  const value = valueAt(numbers, i, k);
  return texts[k]?.[i] ?? (Number.isNaN(value) ? null : value);
}

/** A row as a message names it. */
export function placeIn({ name, lines, firstRow = 0 }: Origin, i: number): string {
  return lines ? `${name}, line ${lines[i]}` : `${name} at row ${firstRow + i}`;
}

export function placeOf(table: Table, i: number): string {
  return placeIn(table[CELLS].origin, i);
}

export function positionalNames(count: number): string[] {
  return Array.from({ length: count }, (_, k) => `column${k + 1}`);
}

/** The column for an index of a sparse file. */
export function featureName(index: number): string {
  return `feature${index}`;
}

export function isSparseFeature(name: string): boolean {
  return /^feature\d+$/.test(name);
}

/** The inverse of `featureName`; NaN for any other name. */
export function indexOfFeature(name: string): number {
  return isSparseFeature(name) ? Number(name.slice('feature'.length)) : Number.NaN;
}

/** An empty name becomes its position, and a repeated one is numbered: a, a.2, a.3. */
export function distinctNames(given: readonly string[]): string[] {
  const taken = new Set(given);
  const uses = new Map<string, number>();
  return given.map((name, k) => {
    const stem = name || `column${k + 1}`;
    let count = (uses.get(stem) ?? Number(!name && taken.has(stem))) + 1;
    while (count > 1 && taken.has(`${stem}.${count}`)) count++;
    uses.set(stem, count);
    return count === 1 ? stem : `${stem}.${count}`;
  });
}

/** Finds names exactly, or else whatever their case and word separators; -1 if that fails. */
export function nameFinder(names: readonly string[]): (name: string) => number {
  const finder = finders.get(names) ?? createFinder(names);
  finders.set(names, finder);
  return finder;
}

/** The batches of a file share their names, which may be very many. */
const finders = new WeakMap<readonly string[], (name: string) => number>();

function createFinder(names: readonly string[]): (name: string) => number {
  const exact = new Map(names.map((name, k) => [name, k]));
  let folded: Map<string, number> | undefined;
  return (name) => {
    if (exact.has(name)) return exact.get(name) as number;
    folded ??= names.reduce(
      (map, other, k) => map.set(foldName(other), map.has(foldName(other)) ? -1 : k),
      new Map<string, number>(),
    );
    return folded.get(foldName(name)) ?? -1;
  };
}

export function foldName(name: string): string {
  return name
    .trim()
    .normalize()
    .toLowerCase()
    .replace(/[\s_]+/g, ' ');
}

export function findColumn(table: Table, reference: ColumnReference): number {
  const { names } = table;
  const named = typeof reference === 'string' ? nameFinder(names)(reference) : -1;
  if (named >= 0) return named;
  const position = /^-?\d+$/.test(`${reference}`) ? Number(reference) : undefined;
  if (position && Math.abs(position) <= names.length)
    return position > 0 ? position - 1 : names.length + position;
  const { name, positional } = table[CELLS].origin;
  const advice =
    position !== undefined || positional
      ? ` ${positional ? 'It has no header. ' : ''}Positions run from 1 to ${names.length}, and -1 is the last.`
      : suggestion(`${reference}`, names);
  throw new UlmusError('INVALID_OPTION', `${name} has no column ${show(reference)}.${advice}`);
}

/** Where pandas keeps an unnamed index, which is not read. */
export const PANDAS_INDEX = /^__index_level_\d+__$/;

/** The column, or all those that a list or an object of that name was unfolded into. */
export function findColumns(table: Table, reference: ColumnReference): string[] {
  const { names } = table;
  if (PANDAS_INDEX.test(`${reference}`)) return names.filter((name) => name === reference);
  const parts = names.filter((name) => name.startsWith(`${reference}.`));
  const isNested =
    typeof reference === 'string' && !/^-?\d+$/.test(reference) && nameFinder(names)(reference) < 0;
  return isNested && parts.length > 0 ? parts : [names[findColumn(table, reference)]];
}

export function withOrigin(table: Table, changes: Partial<Origin>): Table {
  const cells = table[CELLS];
  return new Table(table.names, { ...cells, origin: { ...cells.origin, ...changes } });
}

/** A copy of the listed rows. */
export function takeTableRows(table: Table, indices: ArrayLike<number>): Table {
  const { numbers, texts, spellings, origin, former } = table[CELLS];
  const { lines } = origin;
  const take = (column?: Texts): Texts | undefined =>
    column && Array.from(indices, (i) => column[i]);
  return new Table(table.names, {
    numbers: takeRows(numbers, indices),
    texts: texts.map(take),
    spellings: spellings?.map(take),
    former: former && (() => takeTableRows(former(), indices)),
    origin: { ...origin, lines: lines && Float64Array.from(indices, (i) => lines[i]) },
  });
}

/** The table in parts that each stay a few MB when every row becomes `width` numbers. */
export function* boundedParts(table: Table, width: number): Generator<Table> {
  const step = 2 * rowsPerBatch(width);
  if (table.rows <= step) yield table;
  else
    for (let first = 0; first < table.rows; first += step)
      yield tableRows(table, first, Math.min(first + step, table.rows));
}

/** A view of the rows from `begin` up to `end`. */
export function tableRows(table: Table, begin: number, end: number): Table {
  const { numbers, texts, spellings, origin, former } = table[CELLS];
  const slice = (column?: Texts): Texts | undefined => column?.slice(begin, end);
  return new Table(table.names, {
    numbers: rowRange(numbers, begin, end),
    texts: texts.map(slice),
    spellings: spellings?.map(slice),
    former: former && (() => tableRows(former(), begin, end)),
    origin: {
      ...origin,
      lines: origin.lines?.subarray(begin, end),
      firstRow: (origin.firstRow ?? 0) + begin,
    },
  });
}
