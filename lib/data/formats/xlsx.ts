// One sheet of an Excel workbook. Its titles, header and totals are found as in delimited text.
import { types } from 'node:util';
import readWorkbook, { type Sheet } from 'read-excel-file/node';
import { messageOf, show, UlmusError } from '../../errors.js';
import { type Decimal, parseNumber, tidy } from '../cells.js';
import { ByteReader } from '../input/byte-reader.js';
import type { Chunks } from '../input/bytes.js';
import type { Reading } from '../read-options.js';
import { foldName, nameFinder, type Table } from '../table.js';
import { tableOfRecords, withoutTotals } from './delimited.js';
import { findLayout } from './layout.js';
import type { TextRecord } from './records.js';

/** The rows from which the layout is told. */
const SAMPLE_ROWS = 500;

export async function* readXlsx(chunks: Chunks, reading: Reading): AsyncGenerator<Table> {
  const bytes = await new ByteReader(chunks).take(Infinity);
  const sheets = await readWorkbook(bytes).catch((cause: unknown) => {
    const advice = 'If it is another zip archive, such as an NPZ file, unpack it';
    const message = `${reading.name} cannot be read as an .xlsx workbook: ${messageOf(cause)}. ${advice}`;
    throw new UlmusError('INVALID_INPUT', message, { cause });
  });
  const rows = chooseSheet(sheets, reading)?.data ?? [];
  const { decimal = decimalOfTexts(rows), skip = 0 } = reading;
  const records = recordsOf(rows, skip, decimal);
  if (records.length === 0) return;
  const layout = findLayout(records.slice(0, SAMPLE_ROWS), reading);
  const table = tableOfRecords(records.slice(layout.start), { ...layout, decimal }, reading);
  yield withoutTotals(table, reading);
}

/** How likely it is that the sheet holds the table, and is no cover or page of notes. */
function promiseOf({ data }: Sheet, expected: ReadonlySet<string>): number {
  const top = data.slice(0, SAMPLE_ROWS);
  const rows = top.filter((row) => row.filter((value) => value !== null).length > 1);
  const isNamed = rows.some((row) => row.some((value) => expected.has(foldName(`${value}`))));
  return Number(top.length > 0) + Number(rows.length > 1) + Number(isNamed);
}

function chooseSheet(sheets: Sheet[], reading: Reading): Sheet | undefined {
  const { name, sheet, notify } = reading;
  const names = sheets.map((one) => one.sheet);
  if (sheet === undefined) {
    const expected = new Set(reading.expected?.map(foldName));
    const promises = sheets.map((one) => promiseOf(one, expected));
    const best = sheets[promises.indexOf(Math.max(...promises))];
    if (promises.filter(Boolean).length > 1)
      notify(
        `${name}: the sheet ${show(best.sheet)} is read. Option sheet picks another of ${show(names)}.`,
      );
    return best;
  }
  const chosen = sheets[nameFinder(names)(`${sheet}`)] ?? sheets[Number(sheet) - 1];
  if (chosen) return chosen;
  throw new UlmusError(
    'INVALID_OPTION',
    `${name} has no sheet ${show(sheet)}. It has ${show(names)}`,
  );
}

/** Numbers may be stored as text. The mark under which more of those are numbers. */
function decimalOfTexts(rows: readonly unknown[][]): Decimal {
  const texts = rows
    .slice(0, SAMPLE_ROWS)
    .flatMap((row) => row.filter((value) => typeof value === 'string'));
  const numbersUnder = (mark: Decimal): number =>
    texts.filter((text) => Number.isFinite(parseNumber(text, mark))).length;
  return numbersUnder(',') > numbersUnder('.') ? ',' : '.';
}

/** The rows that have a value, less the empty columns to the left of them all. */
function recordsOf(rows: readonly unknown[][], skip: number, decimal: Decimal): TextRecord[] {
  const records = rows
    .map((row, i) => ({ cells: row.map((value) => textOf(value, decimal)), line: i + 1 }))
    .filter(({ cells, line }) => line > skip && cells.some(Boolean));
  // A title may stand further left than its table.
  const body = records.filter(({ cells }) => cells.filter(Boolean).length > 1);
  const margin = (body.length > records.length / 2 ? body : records).reduce(
    (least, { cells }) => Math.min(least, cells.findIndex(Boolean)),
    Infinity,
  );
  if (margin === 0) return records;
  return records
    .map(({ cells, line }) => ({ cells: cells.slice(margin), line }))
    .filter(({ cells }) => cells.some(Boolean));
}

/** Excel keeps a time of day as a time on its day 0, in 1899 or 1904. */
const DAY_ZERO = /^(?:1899-12-30|1904-01-01)T(.*)Z$/;

function textOf(value: unknown, decimal: Decimal): string {
  if (typeof value === 'number') return `${value}`.replace('.', decimal);
  if (!types.isDate(value)) return tidy(`${value ?? ''}`);
  // A fraction of a day can come out a millisecond short.
  const text = new Date(10 * Math.round(value.getTime() / 10)).toJSON() ?? '';
  return DAY_ZERO.exec(text)?.[1] ?? text;
}
