// All that the encoder learns from one column.
import { Matrix, valueAt } from '../../linalg/matrix.js';
import { type Amount, parseAmount } from '../amounts.js';
import type { Decimal } from '../cells.js';
import { type Moment, parseMoment } from '../dates.js';
import { MOST_CATEGORIES } from '../limits.js';
import { CELLS, type Cell, placeOf, type Table } from '../table.js';
import { AmountCounter, type AmountSummary, mergeAmounts } from './amount-summary.js';
import { DateCounter, type DateSummary, mergeDates } from './date-summary.js';
import { mergeSpreads, type Spread, SpreadCounter } from './spread.js';
import { count, mergeTallies, type Tally } from './tally.js';
import { isPhrase } from './texts.js';

export interface Sighting {
  readonly text: string;
  readonly place: string;
}

/** Amounts and dates count as words, since only the whole column shows what they are. */
export interface ColumnSummary extends Spread {
  readonly name: string;
  readonly role: 'target' | 'ignored' | 'categorical' | 'text' | 'detect';
  /** The rows of the batches that had this column. */
  readonly rows: number;
  readonly words: number;
  /** The words that read as language. */
  readonly phrases?: number;
  readonly numberTally: Tally<number>;
  /** Of words, of codes such as 007, and of the words of option notMissing. */
  readonly textTally: Tally<string>;
  readonly firstWord: Sighting | null;
  readonly amounts?: AmountSummary | undefined;
  readonly dates?: DateSummary | undefined;
  /** Of the words that are neither amounts nor dates, while they are few. */
  readonly strayTally?: Tally<string>;
  readonly firstStray?: Sighting | null;
  /** Of the numbers, while all are whole and have four to six digits, as postal codes do. */
  readonly codeTally?: Tally<number>;
}

/** Counting every number of every column would cost more than reading them. */
const FEW_NUMBERS = 32;
const FEW_STRAYS = 3;
const FEW_CODES = 500;
const MOST_REMEMBERED = 2000;

export function hasIdentifierName(name: string): boolean {
  return (
    /^(?:id|index|row|rownames|unnamed: 0|.*[ _.]id|id[ _].*)$/i.test(name) ||
    /[a-z]I[dD]$/.test(name)
  );
}

function mostNumbers({ name, role }: Pick<ColumnSummary, 'name' | 'role'>): number {
  return role !== 'detect' || hasIdentifierName(name) ? MOST_CATEGORIES : FEW_NUMBERS;
}

/** The running counts of one column. */
export class ColumnCounter {
  readonly #name: string;
  readonly #role: ColumnSummary['role'];
  readonly #missing: ReadonlySet<Cell>;
  readonly #notMissing: ReadonlySet<string>;
  readonly #mostNumbers: number;
  /** The numbers that no decimal mark changes. */
  readonly #plain = new SpreadCounter();
  /** A word that comes again is parsed once. */
  readonly #meanings = new Map<string, Moment | Amount | null>();
  #prices: SpreadCounter | undefined;
  #amounts: AmountCounter | undefined;
  #dates: DateCounter | undefined;
  #words = 0;
  #phrases = 0;
  #numberTally: Map<number, number> | null = new Map();
  #textTally: Map<string, number> | null = new Map();
  #strayTally: Map<string, number> | null = new Map();
  #codeTally: Map<number, number> | null = new Map();
  #firstWord: Sighting | null = null;
  #firstStray: Sighting | null = null;

  constructor(
    name: string,
    role: ColumnSummary['role'],
    missing: ReadonlySet<Cell>,
    notMissing: ReadonlySet<string>,
  ) {
    this.#name = name;
    this.#role = role;
    this.#missing = missing;
    this.#notMissing = notMissing;
    this.#mostNumbers = mostNumbers({ name, role });
  }

  add(table: Table, k: number, rows: Int32Array): void {
    if (this.#role === 'ignored') return;
    const { numbers } = table[CELLS];
    const isDense = numbers instanceof Matrix;
    const [texts, spellings] = [table[CELLS].texts[k], table[CELLS].spellings?.[k]];
    const screened = this.#missing.size > 1;
    for (let at = 0; at < rows.length; at++) {
      // Most columns are plain numbers, too many to tally.
      if (isDense && !texts && !spellings && !screened && !this.#numberTally && !this.#codeTally) {
        at = this.#plain.addFinite(numbers, k, rows, at);
        if (at === rows.length) break;
      }
      const i = rows[at];
      const value = valueAt(numbers, i, k);
      const text = texts?.[i];
      if (screened && this.#missing.has(text ?? value)) continue;
      const spelling = spellings?.[i];
      if (text !== undefined) this.#addText(text, value, table, i);
      else if (Number.isFinite(value)) this.#addNumber(value, spelling);
      else if (!Number.isNaN(value)) this.#addWord(`${value}`, table, i);
      else if (spelling !== undefined && this.#notMissing.has(spelling)) {
        this.#textTally = count(this.#textTally, spelling, 1, MOST_CATEGORIES);
        // Among numbers, such a word is still a missing value.
        if (this.#role === 'target') this.#addWord(spelling, table, i);
      }
    }
  }

  #addNumber(value: number, spelling: string | undefined): void {
    const price = spelling === undefined ? undefined : parseAmount(spelling);
    if (price) {
      this.#prices ??= new SpreadCounter();
      this.#prices.add(value);
      this.#addAmount({ ...price, sure: false });
    } else this.#plain.add(value);
    if (this.#numberTally)
      this.#numberTally = count(this.#numberTally, value, 1, this.#mostNumbers);
    if (!this.#codeTally) return;
    const isCode = Number.isInteger(value) && value >= 1e3 && value < 1e6;
    this.#codeTally = isCode ? count(this.#codeTally, value, 1, FEW_CODES) : null;
  }

  #addText(text: string, value: number, table: Table, i: number): void {
    this.#textTally = count(this.#textTally, text, 1, MOST_CATEGORIES);
    if (!Number.isFinite(value)) {
      this.#addWord(text, table, i);
      return;
    }
    this.#plain.add(value);
    this.#addMeaning(text, true);
  }

  #addWord(text: string, table: Table, i: number): void {
    this.#words++;
    this.#firstWord ??= { text, place: placeOf(table, i) };
    if (this.#role === 'categorical' || this.#role === 'text') return;
    if (this.#addMeaning(text, false)) return;
    if (isPhrase(text)) this.#phrases++;
    this.#strayTally = count(this.#strayTally, text, 1, FEW_STRAYS);
    this.#firstStray ??= { text, place: placeOf(table, i) };
  }

  /** Counts the text if it is a date or an amount. */
  #addMeaning(text: string, isNumber: boolean): boolean {
    let meaning = this.#meanings.get(text);
    if (meaning === undefined) {
      const moment = this.#role === 'detect' ? parseMoment(text) : undefined;
      meaning = moment ?? (isNumber ? undefined : parseAmount(text)) ?? null;
      if (this.#meanings.size < MOST_REMEMBERED) this.#meanings.set(text, meaning);
    }
    if (meaning === null) return false;
    if ('kind' in meaning) {
      this.#dates ??= new DateCounter();
      this.#dates.add(meaning, text);
    } else this.#addAmount(meaning);
    return true;
  }

  #addAmount(amount: Amount): void {
    this.#amounts ??= new AmountCounter();
    this.#amounts.add(amount);
  }

  summary(rows: number, decimal: Decimal): ColumnSummary {
    const plain = this.#plain.spread();
    return {
      name: this.#name,
      role: this.#role,
      rows,
      ...(this.#prices ? mergeSpreads(plain, this.#prices.spread()) : plain),
      words: this.#words,
      phrases: this.#phrases,
      numberTally: this.#numberTally && [...this.#numberTally],
      textTally: this.#textTally && [...this.#textTally],
      firstWord: this.#firstWord,
      amounts: this.#amounts?.summary(plain, decimal),
      dates: this.#dates?.summary(),
      strayTally: this.#strayTally && [...this.#strayTally],
      firstStray: this.#firstStray,
      codeTally: this.#codeTally && [...this.#codeTally],
    };
  }
}

export function mergeColumns(a: ColumnSummary, b: ColumnSummary): ColumnSummary {
  return {
    ...a,
    rows: a.rows + b.rows,
    ...mergeSpreads(a, b),
    words: a.words + b.words,
    phrases: (a.phrases ?? 0) + (b.phrases ?? 0),
    numberTally: mergeTallies(a.numberTally, b.numberTally, mostNumbers(a)),
    textTally: mergeTallies(a.textTally, b.textTally, MOST_CATEGORIES),
    firstWord: a.firstWord ?? b.firstWord,
    amounts: mergeAmounts(a, b),
    dates: mergeDates(a.dates, b.dates),
    strayTally: mergeTallies(a.strayTally ?? null, b.strayTally ?? null, FEW_STRAYS),
    firstStray: a.firstStray ?? b.firstStray,
    codeTally: mergeTallies(a.codeTally ?? null, b.codeTally ?? null, FEW_CODES),
  };
}
