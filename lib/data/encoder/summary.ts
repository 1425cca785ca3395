// All that the encoder learns from rows. Summaries are plain data and merge, so that the rows
// may come in batches, or lie in many files on many machines.
import { show, UlmusError } from '../../errors.js';
import { inSlices, type Sliced } from '../../slices.js';
import { MOST_CATEGORIES } from '../limits.js';
import {
  CELLS,
  type Cell,
  type ColumnReference,
  findColumn,
  placeOf,
  type Table,
} from '../table.js';
import { type EncoderSettings, missingCells } from './options.js';
import { rowsWithTargets } from './targets.js';

/** How often each value came; null once there are too many to count. */
export type PartialSums<Value> = [value: Value, count: number][] | null;

export interface ColumnSummary {
  readonly name: string;
  readonly role: 'target' | 'ignored' | 'categorical' | 'detect';
  /** The rows of the batches that had this column. */
  readonly rows: number;
  readonly numbers: number;
  readonly words: number;
  readonly mean: number;
  readonly least: number;
  readonly greatest: number;
  readonly whole: boolean;
  readonly numberTally: PartialSums<number>;
  /** Of words, and of codes such as 007. */
  readonly textTally: PartialSums<string>;
  readonly firstWord: { readonly text: string; readonly place: string } | null;
}

export interface TableSummary {
  /** The rows that have a target. */
  readonly rows: number;
  readonly skipped: number;
  readonly positional: boolean;
  readonly sparse: boolean;
  readonly targets: readonly string[];
  /** The columns that the format or the caller declared to be categories. */
  readonly declared: readonly string[];
  readonly columns: readonly ColumnSummary[];
}

/** Counting every number of every column would cost more than reading them. */
const FEW_NUMBERS = 32;

export function hasIdentifierName(name: string): boolean {
  return (
    /^(?:id|index|row|rownames|unnamed: 0|.*[ _.]id|id[ _].*)$/i.test(name) ||
    /[a-z]I[dD]$/.test(name)
  );
}

function mostNumbers({ name, role }: Pick<ColumnSummary, 'name' | 'role'>): number {
  return role !== 'detect' || hasIdentifierName(name) ? MOST_CATEGORIES : FEW_NUMBERS;
}

export function* summarise(
  table: Table,
  targets: readonly ColumnReference[],
  settings: EncoderSettings,
): Sliced<TableSummary> {
  const { origin } = table[CELLS];
  const namesOf = (references: readonly ColumnReference[]): string[] =>
    references.map((reference) => table.names[findColumn(table, reference)]);
  const targetNames = namesOf(targets);
  if (new Set(targetNames).size < targets.length)
    throw new UlmusError(
      'INVALID_OPTION',
      `The targets ${show(targetNames)} name one column twice`,
    );
  const declared = [...(origin.categorical ?? []), ...namesOf(settings.categorical)];
  const roles = new Map<string, ColumnSummary['role']>([
    ...declared.map((name) => [name, 'categorical'] as const),
    ...namesOf(settings.ignore).map((name) => [name, 'ignored'] as const),
    ...targetNames.map((name) => [name, 'target'] as const),
  ]);
  const missing = missingCells(settings);
  const kept = yield* rowsWithTargets(
    table,
    targets.map((target) => findColumn(table, target)),
    missing,
  );
  const counters = table.names.map((name) => new Counter(name, roles.get(name) ?? 'detect'));
  yield* inSlices(kept.length, counters.length, (begin, end) => {
    const rows = kept.subarray(begin, end);
    for (const [k, counter] of counters.entries()) counter.add(table, k, rows, missing);
  });
  return {
    rows: kept.length,
    skipped: table.rows - kept.length,
    positional: origin.positional ?? false,
    sparse: origin.absent === 'zero',
    targets: targetNames,
    declared,
    columns: counters.map((counter) => counter.summary(kept.length)),
  };
}

/** The running counts of one column. */
class Counter {
  readonly #name: string;
  readonly #role: ColumnSummary['role'];
  readonly #mostNumbers: number;
  #numbers = 0;
  #words = 0;
  #sum = 0;
  #least = Infinity;
  #greatest = -Infinity;
  #whole = true;
  #numberTally: Map<number, number> | null = new Map();
  #textTally: Map<string, number> | null = new Map();
  #firstWord: ColumnSummary['firstWord'] = null;

  constructor(name: string, role: ColumnSummary['role']) {
    this.#name = name;
    this.#role = role;
    this.#mostNumbers = mostNumbers({ name, role });
  }

  add(table: Table, k: number, rows: Int32Array, missing: ReadonlySet<Cell>): void {
    if (this.#role === 'ignored') return;
    const { data, cols } = table[CELLS].numbers;
    const texts = table[CELLS].texts[k];
    const screened = missing.size > 1;
    for (let at = 0; at < rows.length; at++) {
      const i = rows[at];
      const value = data[i * cols + k];
      const text = texts?.[i];
      if (screened && missing.has(text ?? value)) continue;
      if (text !== undefined) this.#textTally = count(this.#textTally, text, 1, MOST_CATEGORIES);
      if (Number.isFinite(value)) this.#addNumber(value, text === undefined);
      else if (text !== undefined || !Number.isNaN(value)) {
        this.#words++;
        this.#firstWord ??= { text: text ?? `${value}`, place: placeOf(table, i) };
      }
    }
  }

  #addNumber(value: number, tallied: boolean): void {
    this.#numbers++;
    this.#sum += value;
    if (value < this.#least) this.#least = value;
    if (value > this.#greatest) this.#greatest = value;
    this.#whole &&= Number.isInteger(value);
    if (tallied && this.#numberTally)
      this.#numberTally = count(this.#numberTally, value, 1, this.#mostNumbers);
  }

  summary(rows: number): ColumnSummary {
    const mean = this.#sum / (this.#numbers || 1);
    return {
      name: this.#name,
      role: this.#role,
      rows,
      numbers: this.#numbers,
      words: this.#words,
      // The middle of the range stands in where the sum overflows.
      mean: Number.isFinite(mean) ? mean : this.#least / 2 + this.#greatest / 2,
      least: this.#least,
      greatest: this.#greatest,
      whole: this.#whole,
      numberTally: this.#numberTally && [...this.#numberTally],
      textTally: this.#textTally && [...this.#textTally],
      firstWord: this.#firstWord,
    };
  }
}

function count<V>(
  tally: Map<V, number> | null,
  value: V,
  times: number,
  most: number,
): Map<V, number> | null {
  return tally && tally.set(value, (tally.get(value) ?? 0) + times).size <= most ? tally : null;
}

function mergeTallies<V>(a: PartialSums<V>, b: PartialSums<V>, most: number): PartialSums<V> {
  if (!a || !b) return null;
  const merged = b.reduce<Map<V, number> | null>(
    (tally, [value, times]) => count(tally, value, times, most),
    new Map(a),
  );
  return merged && [...merged];
}

export function mergeColumns(a: ColumnSummary, b: ColumnSummary): ColumnSummary {
  const numbers = a.numbers + b.numbers;
  return {
    ...a,
    rows: a.rows + b.rows,
    numbers,
    words: a.words + b.words,
    mean: numbers && a.mean * (a.numbers / numbers) + b.mean * (b.numbers / numbers),
    least: Math.min(a.least, b.least),
    greatest: Math.max(a.greatest, b.greatest),
    whole: a.whole && b.whole,
    numberTally: mergeTallies(a.numberTally, b.numberTally, mostNumbers(a)),
    textTally: mergeTallies(a.textTally, b.textTally, MOST_CATEGORIES),
    firstWord: a.firstWord ?? b.firstWord,
  };
}

/** The summary of both sets of rows. Columns match by name. */
export function mergeSummaries(a: TableSummary | undefined, b: TableSummary): TableSummary {
  if (!a) return b;
  if (a.targets.some((name, k) => name !== b.targets[k])) {
    const message = `The target is ${show(a.targets)} in some rows and ${show(b.targets)} in others`;
    throw new UlmusError('INVALID_INPUT', message);
  }
  const columns = new Map(a.columns.map((column) => [column.name, column]));
  for (const column of b.columns) {
    const earlier = columns.get(column.name);
    columns.set(column.name, earlier ? mergeColumns(earlier, column) : column);
  }
  return {
    ...a,
    rows: a.rows + b.rows,
    skipped: a.skipped + b.skipped,
    columns: [...columns.values()],
  };
}
