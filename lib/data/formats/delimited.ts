// CSV, TSV and space-aligned text.
import { UlmusError } from '../../errors.js';
import {
  dropLines,
  isRemark,
  linesOf,
  sampleOf,
  type TextBlock,
  type TextBlocks,
} from '../input/text-blocks.js';
import type { Reading } from '../read-options.js';
import { CELLS, cellAt, placeOf, type Table, tableRows, withOrigin } from '../table.js';
import { TableBuilder } from '../table-builder.js';
import { doubtGrouping, findDecimal } from './decimal-mark.js';
import { findDelimiter } from './delimiter.js';
import { type Dialect, findLayout } from './layout.js';
import { badQuote, OpenQuote } from './open-quote.js';
import { readPlainLines } from './plain-lines.js';
import { splitRecords, type TextRecord } from './records.js';

export async function* readDelimited(blocks: TextBlocks, reading: Reading): AsyncGenerator<Table> {
  let layout: Omit<Dialect, 'decimal'> | undefined;
  let { decimal } = reading;
  let carried: OpenQuote | undefined;
  let toldOfEmptyRow = false;
  let doubts: string[] = [];
  let checked = decimal !== undefined;
  for await (const next of blocks) {
    let block: TextBlock | undefined = carried ? carried.add(next) : next;
    if (!block) continue;
    if (!layout) {
      const found = findTable(block, reading);
      if (!Array.isArray(found)) {
        carried = found;
        continue;
      }
      [layout, block] = found;
    }
    // A file may begin with whole numbers only.
    const known = decimal;
    decimal ??= findDecimal(block, layout.delimiter, reading);
    const dialect = { ...layout, decimal: decimal ?? '.' };
    if (doubts.length === 0 && (!checked || decimal !== known)) {
      doubts = doubtGrouping(block, dialect, reading.name);
      for (const doubt of doubts) reading.notify(doubt);
      checked = true;
    }
    const { table: read, rest } = readBlock(block, dialect, reading);
    const table = withOrigin(read, { doubts, givenDecimal: reading.decimal });
    if (!toldOfEmptyRow && table.rows < block.lineCount)
      toldOfEmptyRow = tellOfEmptyRow(block, layout.delimiter, reading);
    carried = rest && new OpenQuote(rest, rest.line, reading);
    yield block.last ? withoutTotals(table, reading) : table;
  }
}

/** The block's whole records, and the lines of one whose quote is still open. */
function readBlock(
  block: TextBlock,
  dialect: Dialect,
  reading: Reading,
): { table: Table; rest?: TextBlock | undefined } {
  const plain = readPlainLines(block, dialect, reading.name);
  if (plain) return { table: plain };
  const { records, rest, open } = splitRecords(block, dialect.delimiter);
  const table = tableOfRecords(records, dialect, reading);
  if (rest && !open) throw badQuote(rest.line, reading, 'has text after a closing quote');
  return { table, rest };
}

/** A row of bare delimiters may have been meant as a row of missing values, so it gets a notice. */
function tellOfEmptyRow(block: TextBlock, delimiter: string, { name, notify }: Reading): boolean {
  const found = linesOf(block).find(
    ({ text }) => text[0] === delimiter && !text.replaceAll(delimiter, '').trim(),
  );
  if (found) notify(`${name}, line ${found.line} has only empty cells, and such rows are skipped.`);
  return found !== undefined;
}

/** How the table is laid out, and its lines of data, if the block has enough whole records to tell. */
function findTable(
  block: TextBlock,
  reading: Reading,
): [Omit<Dialect, 'decimal'>, TextBlock] | OpenQuote | undefined {
  for (const sample of [sampleOf(block), block]) {
    const delimiter = findDelimiter(sample, reading);
    const { records, rest, open } = splitRecords(sample, delimiter);
    if (records.length < 2 && sample !== block) continue;
    if (records.length < 2 && rest) {
      if (open) return new OpenQuote(block, rest.line, reading);
      throw badQuote(rest.line, reading, 'has text after a closing quote');
    }
    if (records.length === 0) continue;
    const layout = findLayout(records, reading);
    const firstLine = records[layout.start]?.line ?? block.line + block.lineCount;
    return [{ ...layout, delimiter }, dropLines(block, firstLine - block.line)];
  }
  return undefined;
}

export function tableOfRecords(
  all: readonly TextRecord[],
  dialect: Omit<Dialect, 'delimiter'>,
  { name }: Reading,
): Table {
  const { names, offset, width, decimal, positional } = dialect;
  const fits = (cells: readonly string[]): boolean =>
    cells.length >= width && cells.findLastIndex(Boolean) < width;
  const records = all.filter(({ cells }) => fits(cells) || !isRemark(cells[0]));
  const misfit = records.find(({ cells }) => !fits(cells));
  if (misfit) {
    const { cells, line } = misfit;
    const counts = `has ${cells.length} cell${cells.length === 1 ? '' : 's'}, but the table has ${width} columns`;
    const advice =
      'Mend the line, or set option delimiter or option skip if the table was misjudged';
    throw new UlmusError('INVALID_INPUT', `${name}, line ${line} ${counts}. ${advice}`);
  }
  const builder = new TableBuilder(names, records.length, decimal);
  for (const [i, { cells }] of records.entries())
    for (let k = offset; k < width; k++) builder.set(i, k - offset, cells[k]);
  return builder.build({ name, positional, lines: Float64Array.from(records, ({ line }) => line) });
}

/** A spreadsheet's closing row of sums is not an example. */
export function withoutTotals(table: Table, reading: Reading): Table {
  const last = table.rows - 1;
  const k = last < 2 ? -1 : table.names.findIndex((_, k) => cellAt(table, last, k) !== null);
  const words = table[CELLS].texts[k];
  const word = words?.[last] ?? '';
  if (!/^(?:grand )?(?:totals?|sum):?$/i.test(word) || words?.indexOf(word) !== last) return table;
  reading.notify(`${placeOf(table, last)} is a row of totals, and is skipped.`);
  return tableRows(table, 0, last);
}
