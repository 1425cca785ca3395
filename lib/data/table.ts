import { show, suggestion, UlmusError } from '../errors.js';
import { type Matrix, row, takeRows, zerosLike } from '../linalg/matrix.js';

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
  readonly notices?: readonly string[];
}

export const CELLS: unique symbol = Symbol('cells');

export interface Cells {
  /** NaN where a cell is missing or a word. */
  readonly numbers: Matrix;
  /** For each column that has any: its words, and the spelling of codes such as 007. */
  readonly texts: readonly (Texts | undefined)[];
  readonly origin: Origin;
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

  /** A copy of one column. */
  column(reference: ColumnReference): Cell[] {
    const k = findColumn(this, reference);
    return Array.from({ length: this.rows }, (_, i) => cellAt(this, i, k));
  }

  /** A copy, as an object for each row. */
  toObjects(): Record<string, Cell>[] {
    return Array.from({ length: this.rows }, (_, i) =>
      Object.fromEntries(this.names.map((name, k) => [name, cellAt(this, i, k)])),
    );
  }
}

export function cellAt(table: Table, i: number, k: number): Cell {
  const { numbers, texts } = table[CELLS];
  const value = numbers.data[i * numbers.cols + k];
  return texts[k]?.[i] ?? (Number.isNaN(value) ? null : value);
}

/** A row as a message names it. */
export function placeOf(table: Table, i: number): string {
  const { name, lines, firstRow = 0 } = table[CELLS].origin;
  return lines ? `${name}, line ${lines[i]}` : `${name} at row ${firstRow + i}`;
}

export function positionalNames(count: number): string[] {
  return Array.from({ length: count }, (_, k) => `column${k + 1}`);
}

/** Finds names exactly, or else whatever their case and word separators; -1 if that fails. */
export function nameFinder(names: readonly string[]): (name: string) => number {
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

export function withOrigin(table: Table, changes: Partial<Origin>): Table {
  const cells = table[CELLS];
  return new Table(table.names, { ...cells, origin: { ...cells.origin, ...changes } });
}

/** A copy of the listed rows. */
export function takeTableRows(table: Table, indices: ArrayLike<number>): Table {
  const { numbers, texts, origin } = table[CELLS];
  const { lines } = origin;
  return new Table(table.names, {
    numbers: takeRows(numbers, indices),
    texts: texts.map((column) => column && Array.from(indices, (i) => column[i])),
    origin: { ...origin, lines: lines && Float64Array.from(indices, (i) => lines[i]) },
  });
}

/** The batches of one source, one below another. A later batch may have gained columns. */
export function stackTables(batches: readonly Table[]): Table {
  if (batches.length === 1) return batches[0];
  const { names, [CELLS]: last } = batches[batches.length - 1];
  const [rows, cols] = [batches.reduce((total, batch) => total + batch.rows, 0), names.length];
  const numbers = zerosLike(last.numbers, rows, cols);
  if (last.origin.absent === 'missing') numbers.data.fill(Number.NaN);
  const texts: (Texts | undefined)[] = [];
  const lines = last.origin.lines && new Float64Array(rows);
  let first = 0;
  for (const { [CELLS]: part } of batches) {
    if (part.numbers.cols === cols) numbers.data.set(part.numbers.data, first * cols);
    else
      for (let i = 0; i < part.numbers.rows; i++) row(numbers, first + i).set(row(part.numbers, i));
    for (const [k, column] of part.texts.entries()) {
      if (!column) continue;
      texts[k] ??= new Array(rows);
      for (let i = 0; i < column.length; i++) texts[k][first + i] = column[i];
    }
    lines?.set(part.origin.lines ?? [], first);
    first += part.numbers.rows;
  }
  return new Table(names, { numbers, texts, origin: { ...last.origin, lines, firstRow: 0 } });
}
