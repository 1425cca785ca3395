// Finds where the table begins in delimited text, and what its columns are called.
import { show, UlmusError } from '../../errors.js';
import { isAmount } from '../amounts.js';
import { type Decimal, isMissing, isNumber } from '../cells.js';
import { parseMoment } from '../dates.js';
import { isRemark } from '../input/text-blocks.js';
import { requireColumns } from '../limits.js';
import type { Reading } from '../read-options.js';
import { distinctNames, foldName, positionalNames } from '../table.js';
import { type TextRecord, usualWidth } from './records.js';

export interface TextLayout {
  readonly names: readonly string[];
  readonly positional: boolean;
  /** 1 if each row begins with an unnamed index, which is not read. */
  readonly offset: number;
  /** The cells that a row must have, index included. Further ones must be empty. */
  readonly width: number;
  /** The first record of data in the sample. */
  readonly start: number;
}

export interface Dialect extends TextLayout {
  readonly delimiter: string;
  readonly decimal: Decimal;
}

const MOST_TITLE_ROWS = 50;
/** Fewer numbers may rise at even steps by chance. */
const LEAST_FOR_NUMBERING = 6;

const isWord = (cell: string): boolean => !isMissing(cell) && !isNumber(cell);
const isDateOrAmount = (cell: string): boolean => isAmount(cell) || Boolean(parseMoment(cell));
const countFilled = ({ cells }: TextRecord): number => cells.filter(Boolean).length;
const filledWidth = ({ cells }: TextRecord): number => cells.findLastIndex(Boolean) + 1;

/** @param records the first records of the file; at least one */
export function findLayout(records: readonly TextRecord[], reading: Reading): TextLayout {
  const usual = usualWidth(records.slice(records.length > 2 ? 0 : -1));
  requireColumns(usual, reading.name);
  const { top, hasHeader } = findTop(records, usual, reading);
  if (top > 0) {
    const titles = `${reading.name}: the table begins on line ${records[top].line}`;
    reading.notify(`${titles}, and the text above it is skipped.`);
  }
  const start = top + Number(hasHeader);
  const body = records.slice(start);
  if (!hasHeader) {
    // A delimiter at the end of each line makes no column, but one row may end in a missing value.
    const trailing = body.length > 1 && body.every((record) => filledWidth(record) < usual);
    if (trailing) reading.notify(`${reading.name}: the last column is empty, and is left out.`);
    const width = usual - Number(trailing);
    return { names: positionalNames(width), positional: true, offset: 0, width, start };
  }
  const header = [...records[top].cells];
  header[0] = header[0].replace(/^#\s+/, '');
  const indexed = hasIndex(body);
  // R writes no header cell above its row names, and NumPy begins the header with a #.
  if (header.length === usual + 1 && header[0] === '#') header.shift();
  if (header.length === usual - 1 && body.every(({ cells }) => cells[usual - 1]) && indexed)
    header.unshift('');
  const offset = Number(header[0] === '' && header.length > 1 && indexed);
  if (offset)
    reading.notify(`${reading.name}: the unnamed first column is an index, and is left out.`);
  const used = body.reduce((most, record) => Math.max(most, filledWidth(record)), 0);
  const width = Math.max(header.findLastIndex(Boolean) + 1, Math.min(used, header.length));
  return {
    names: distinctNames(header.slice(offset, width)),
    positional: false,
    offset,
    width,
    start,
  };
}

/** Whether the first column could be an index: mostly distinct whole numbers or words. */
function hasIndex(body: readonly TextRecord[]): boolean {
  const values = body.map(({ cells }) => cells[0]);
  const isKey = (cell: string): boolean => /^\d+$/.test(cell) || isWord(cell);
  return values.every(isKey) && 2 * new Set(values).size > values.length;
}

/** The first record of the table, below any titles. */
function findTop(
  records: readonly TextRecord[],
  usual: number,
  reading: Reading,
): { top: number; hasHeader: boolean } {
  const candidates = records.slice(0, reading.skip === undefined ? MOST_TITLE_ROWS : 1);
  const expected = new Set(reading.header === false ? [] : reading.expected?.map(foldName));
  const matches = candidates.map(({ cells }) =>
    2 * cells.length > usual
      ? cells.filter((cell) => !isNumber(cell) && expected.has(foldName(cell))).length
      : 0,
  );
  if (matches.some(Boolean)) return { top: matches.indexOf(Math.max(...matches)), hasHeader: true };

  const fullest = records.reduce((most, record) => Math.max(most, countFilled(record)), 0);
  const isFull = (record: TextRecord): boolean =>
    record.cells.length >= usual && 2 * countFilled(record) > Math.min(fullest, usual);
  const full = Math.max(candidates.findIndex(isFull), 0);
  if (reading.header !== false && isHeader(records.slice(full), reading))
    return { top: full, hasHeader: true };
  // Without a header below them, short rows may be data or a short header, and are not skipped.
  const isTitle = (record: TextRecord): boolean =>
    isRemark(record.cells[0]) || (!record.cells.some(isNumber) && 2 * countFilled(record) <= usual);
  let top = full;
  while (top > 0 && !isTitle(records[top - 1])) top--;
  return { top, hasHeader: reading.header ?? isHeader(records.slice(top), reading) };
}

/** Whether a row names columns by numbers: years or wavelengths at even steps, or pandas' 0, 1, 2. */
function isNumbering(cells: readonly string[], body: readonly TextRecord[]): boolean {
  const numbersIn = (row: readonly string[]): number[] => row.filter(isNumber).map(Number);
  const isEven = (values: number[]): boolean =>
    values[1] > values[0] &&
    values.every((value, k) => value === values[0] + k * (values[1] - values[0]));
  const values = numbersIn(cells);
  if (body.length === 0 || !isEven(values) || isEven(numbersIn(body[0].cells))) return false;
  if (values.length >= LEAST_FOR_NUMBERING) return true;
  const hasWholeRow = body.some((record) => record.cells.every((cell) => /^-?\d+$/.test(cell)));
  return (
    cells.join().replace(/^,/, '') === [...values.keys()].join() && cells.length > 2 && !hasWholeRow
  );
}

function isHeader([first, ...body]: readonly TextRecord[], reading: Reading): boolean {
  const { cells, line } = first;
  if (isNumbering(cells, body)) return true;
  if (cells.every(isNumber)) return false;
  const below = (k: number): string[] =>
    body
      .slice(0, 30)
      .map((record) => record.cells[k] ?? '')
      .filter((cell) => !isMissing(cell));
  const isNumeric = (k: number): boolean => 2 * below(k).filter(isNumber).length > below(k).length;
  const overNumbers = cells.flatMap((cell, k) => (isWord(cell) && isNumeric(k) ? [k] : []));
  const numbers = cells.filter(isNumber).length;
  if (overNumbers.length > numbers) return true;
  if (overNumbers.length === 0) {
    const overValues = cells.filter(
      (cell, k) => isWord(cell) && 2 * below(k).filter(isDateOrAmount).length > below(k).length,
    );
    if (numbers === 0 && overValues.length > 0) return !overValues.every(isDateOrAmount);
    // In a table of words, a name does not come again in its column.
    return (
      numbers === 0 &&
      !reading.likelyHeaderless &&
      !cells.some((cell, k) => cell && body.some((record) => record.cells[k] === cell))
    );
  }
  if (reading.header) return true;
  if (overNumbers.every((k) => isAmount(cells[k]))) return false;
  const [k] = overNumbers;
  const doubt = `${show(cells[k])} stands above numbers, but other cells of the line are numbers`;
  const advice = 'Say with option header whether the line names the columns';
  throw new UlmusError(
    'INVALID_INPUT',
    `${reading.name}, line ${line}, column ${k + 1}: ${doubt}. ${advice}`,
  );
}
