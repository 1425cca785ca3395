// The one place where a value of any source becomes a cell.
import { types } from 'node:util';
import { type Dense, type Matrix, row, rowRange, zeros } from '../linalg/matrix.js';
import { type Decimal, isCode, isMissing, parseNumber, tidy } from './cells.js';
import { requireColumns } from './limits.js';
import { CELLS, type Origin, positionalNames, Table, type Texts } from './table.js';

export class TableBuilder {
  /** Zeros until they are set. */
  readonly numbers: Dense;
  readonly #names: readonly string[];
  readonly #texts: (Texts | undefined)[] = [];
  readonly #decimal: Decimal;

  constructor(names: readonly string[], rows: number, decimal: Decimal = '.') {
    this.numbers = zeros(rows, names.length);
    this.#names = names;
    this.#decimal = decimal;
  }

  set(i: number, k: number, value: unknown): void {
    const { data, cols } = this.numbers;
    data[i * cols + k] = Number.isFinite(value) ? (value as number) : this.#read(i, k, value);
  }

  /** The table of the first `rows` rows. */
  build(origin: Origin, rows = this.numbers.rows): Table {
    const numbers = rowRange(this.numbers, 0, rows);
    return new Table(this.#names, { numbers, texts: this.#texts, origin });
  }

  #read(i: number, k: number, value: unknown): number {
    const text = tidy(spell(value));
    if (isMissing(text)) return Number.NaN;
    const number = parseNumber(text, this.#decimal);
    if (Number.isNaN(number) || isCode(text)) {
      this.#texts[k] ??= new Array(this.numbers.rows);
      this.#texts[k][i] = text;
    }
    return number;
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
export function tableOfMatrix(numbers: Matrix, origin: Origin): Table {
  requireColumns(numbers.cols, origin.name);
  const names = positionalNames(numbers.cols);
  return new Table(names, { numbers, texts: [], origin: { ...origin, positional: true } });
}

/** The columns of two tables of equal length, side by side. */
export function joinTables(left: Table, right: Table, names: readonly string[]): Table {
  const [a, b] = [left[CELLS], right[CELLS]];
  const numbers = zeros(left.rows, names.length);
  for (let i = 0; i < left.rows; i++) {
    numbers.data.set(row(a.numbers, i), i * numbers.cols);
    numbers.data.set(row(b.numbers, i), i * numbers.cols + a.numbers.cols);
  }
  const texts = [...left.names.map((_, k) => a.texts[k]), ...b.texts];
  return new Table(names, { numbers, texts, origin: a.origin });
}
