// Which columns are numbers although they hold words, and how their cells are read.

import { show } from '../../errors.js';
import { valueAt } from '../../linalg/matrix.js';
import { markOfColumn, parseAmount, valueOfAmount } from '../amounts.js';
import type { Decimal } from '../cells.js';
import { CELLS, spellingAt, type Table } from '../table.js';
import type { ColumnSummary } from './column-summary.js';
import { hasStrayWords, isFreeText, noteStrays, prevails } from './scrutiny.js';
import { mergeSpreads, type Spread } from './spread.js';

/** How a column's words become numbers. Without these fields, only sure amounts do. */
export interface NumberReading {
  /** Set if the training rows had amounts. */
  readonly amounts?: boolean | undefined;
  /** The mark of those amounts, if it was not that of their table. */
  readonly decimal?: Decimal | undefined;
  /** Whether a cell that is no number is a missing value, and not an error. */
  readonly coerce?: boolean | undefined;
}

export interface NumberColumn {
  readonly spread: Spread;
  readonly reading: NumberReading;
  /** The cells that are no numbers. */
  readonly strays: number;
  readonly notices: readonly string[];
}

/** The column as numbers; undefined if it is not numbers. */
export function asNumbers(column: ColumnSummary, coerce?: boolean): NumberColumn | undefined {
  const { numbers, words } = column;
  if (words === 0) return { spread: column, reading: { coerce }, strays: 0, notices: [] };
  const money = asAmounts(column, coerce);
  // Amounts that disagree with the numbers on the decimal mark are no stray cells.
  if (money || !coerce || numbers === 0 || column.amounts?.sure) return money;
  if (!hasStrayWords(column) && !(numbers > words && isFreeText(column))) return undefined;
  const notices = noteStrays(column, words, 'numbers', column.firstWord);
  return { spread: column, reading: { coerce }, strays: words, notices };
}

function asAmounts(column: ColumnSummary, coerce?: boolean): NumberColumn | undefined {
  const { name, amounts } = column;
  if (!amounts?.sure) return undefined;
  const { plain, shown, currencies } = amounts;
  const mark = markOfColumn((one) => shown[one], amounts.decimal);
  const decimal = mark === amounts.decimal ? undefined : mark;
  // The reader has then taken a bare 1.250 beside 1.250.000 for a fraction.
  if (decimal && plain.numbers > 0 && (!plain.whole || currencies.length === 0)) return undefined;
  const spread = mergeSpreads(plain, amounts.under[mark]);
  const strays = column.numbers + column.words - spread.numbers;
  if (!prevails(spread.numbers, column) && !(coerce && spread.numbers > strays)) return undefined;
  const mixed = `Column ${show(name)} has amounts in both ${currencies.join(' and ')}, which are not converted.`;
  return {
    spread,
    // A wrong target must not pass unnoticed where the training rows had none.
    reading: { amounts: true, decimal, coerce: coerce || strays > 0 || column.role !== 'target' },
    strays,
    notices: [...(currencies.length > 1 ? [mixed] : []), ...noteStrays(column, strays, 'numbers')],
  };
}

/** The number in a cell; NaN or an infinity if there is none. */
export function numberAt(table: Table, i: number, k: number, reading: NumberReading = {}): number {
  const { numbers, texts, origin } = table[CELLS];
  const value = valueAt(numbers, i, k);
  const text = Number.isNaN(value) ? texts[k]?.[i] : reading.decimal && spellingAt(table, i, k);
  const amount = text ? parseAmount(text) : undefined;
  if (!amount || !(amount.sure || reading.amounts)) return value;
  return valueOfAmount(amount, reading.decimal ?? origin.decimal ?? '.');
}
