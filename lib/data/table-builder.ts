// The one place where a value of any source becomes a cell.
import { types } from 'node:util';
import {
  type AnyMatrix,
  asDense,
  Matrix,
  type Matrix64,
  rowRange,
  zeros,
} from '../linalg/matrix.js';
import { isTwofoldPrice } from './amounts.js';
import { type Decimal, isCode, isMissing, parseNumber, tidy } from './cells.js';
import {
  FEW_COLUMNS,
  MOST_CATEGORIES,
  MOST_COLUMNS,
  MOST_SPARSE_COLUMNS,
  requireColumns,
} from './limits.js';
import { type Origin, positionalNames, Table, type Texts } from './table.js';

export class TableBuilder {
  /** Zeros until they are set. */
  readonly numbers: Matrix64;
  readonly #names: readonly string[];
  readonly #texts: (Texts | undefined)[] = [];
  readonly #spellings: (Texts | undefined)[] = [];
  readonly #decimal: Decimal;
  /** A word that comes again is judged once, and stored once. */
  readonly #words = new Map<string, string>();

  /** @param width 0 for a builder that stores its numbers elsewhere */
  constructor(
    names: readonly string[],
    rows: number,
    decimal: Decimal = '.',
    width = names.length,
  ) {
    this.numbers = zeros(rows, width);
    this.#names = names;
    this.#decimal = decimal;
  }

  set(i: number, k: number, value: unknown): void {
    this.store(i, k, Number.isFinite(value) ? (value as number) : this.#read(i, k, value));
  }

  /** Sets a cell that the format declares to be this very text, even if it is NA or 1.10. */
  setText(i: number, k: number, text: string, value = parseNumber(text, this.#decimal)): void {
    this.store(i, k, value);
    this.#keep(this.#texts, i, k, text);
  }

  /** The table of the first `rows` rows. */
  build(origin: Origin, rows = this.numbers.rows): Table {
    const numbers = rowRange(this.numbers, 0, rows);
    return new Table(this.#names, {
      numbers,
      texts: this.#texts,
      spellings: this.#spellings,
      origin: { ...origin, decimal: this.#decimal },
    });
  }

  protected store(i: number, k: number, value: number): void {
    this.numbers.data[i * this.numbers.cols + k] = value;
  }

  #read(i: number, k: number, value: unknown): number {
    if (typeof value === 'bigint' && value < 1e15 && value > -1e15) return Number(value);
    const spelt = spell(value);
    const known = this.#words.get(spelt);
    const text = known ?? tidy(spelt);
    if (!known && isMissing(text)) {
      if (text && typeof value === 'string') this.#keep(this.#spellings, i, k, text);
      return Number.NaN;
    }
    const number = known ? Number.NaN : parseNumber(text, this.#decimal);
    if (Number.isNaN(number) && this.#words.size < MOST_CATEGORIES) this.#words.set(spelt, text);
    if (Number.isNaN(number) || isCode(text)) this.#keep(this.#texts, i, k, text);
    else if (isTwofoldPrice(text, this.#decimal)) this.#keep(this.#spellings, i, k, text);
    return number;
  }

  #keep(columns: (Texts | undefined)[], i: number, k: number, text: string): void {
    columns[k] ??= new Array(this.numbers.rows);
    columns[k][i] = text;
  }
}

function spell(value: unknown): string {
  if (typeof value !== 'object') return String(value ?? '');
  if (value === null) return '';
  if (types.isDate(value)) return value.toJSON() ?? '';
  try {
    return JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? `${part}` : part)) ?? '';
  } catch {
    return '[object]';
  }
}

/** A view of a matrix as a table without a header. NaN is a missing value. */
export function tableOfMatrix(given: AnyMatrix, origin: Origin): Table {
  const numbers = given.cols > FEW_COLUMNS ? given : asDense(given);
  requireColumns(
    given.cols,
    origin.name,
    numbers instanceof Matrix ? MOST_COLUMNS : MOST_SPARSE_COLUMNS,
  );
  const names = positionalNames(numbers.cols);
  return new Table(names, { numbers, texts: [], origin: { ...origin, positional: true } });
}
