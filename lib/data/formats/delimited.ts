// CSV, TSV and space-aligned text.
import { UlmusError } from '../../errors.js';
import type { Decimal } from '../cells.js';
import { blockOf, dropLines, type TextBlock, type TextBlocks } from '../input/text-blocks.js';
import { MOST_LINE_BYTES } from '../limits.js';
import type { Reading } from '../read-options.js';
import { CELLS, cellAt, placeOf, type Table, takeTableRows } from '../table.js';
import { TableBuilder } from '../table-builder.js';
import { findDecimal, findDelimiter } from './dialect.js';
import { findLayout, type Layout } from './layout.js';
import { splitRecords, type TextRecord } from './records.js';

export interface Dialect extends Layout {
  readonly delimiter: string;
  readonly decimal: Decimal;
}

const SAMPLE_BYTES = 2 ** 15;
const SAMPLE_LINES = 20;

export async function* readDelimited(blocks: TextBlocks, reading: Reading): AsyncGenerator<Table> {
  let dialect: Dialect | undefined;
  let carried: TextBlock | undefined;
  for await (const next of blocks) {
    let block = carried
      ? blockOf(Buffer.concat([carried.bytes, next.bytes]), carried.line, next.last)
      : next;
    if (!dialect) {
      const found = findDialect(block, reading);
      if (!found) {
        carried = carry(block, reading);
        continue;
      }
      [dialect, block] = found;
    }
    const { records, rest, open } = splitRecords(block, dialect.delimiter);
    const table = tableOfRecords(records, dialect, reading);
    if (rest && !open) throw badQuote(rest, reading, 'has text after a closing quote');
    carried = rest && carry(rest, reading);
    yield block.last ? withoutTotals(table, reading) : table;
  }
}

/** Keeps lines for the next block, which may close a quote that they open. */
function carry(rest: TextBlock, reading: Reading): TextBlock | undefined {
  if (!rest.bytes.includes('"')) return undefined;
  if (!rest.last && rest.bytes.length < MOST_LINE_BYTES) return rest;
  throw badQuote(rest, reading, 'opens a quote that is never closed');
}

function badQuote({ line }: TextBlock, { name }: Reading, fault: string): UlmusError {
  return new UlmusError(
    'INVALID_INPUT',
    `${name}, line ${line} ${fault}. A quote inside quotes is written twice`,
  );
}

/** The dialect and the lines of data; undefined if the block has no whole record. */
function findDialect(block: TextBlock, reading: Reading): [Dialect, TextBlock] | undefined {
  const afterSample = dropLines(block, SAMPLE_LINES).bytes.length;
  const end = block.bytes.indexOf(
    '\n',
    Math.max(SAMPLE_BYTES, block.bytes.length - afterSample - 1),
  );
  const short = end < 0 ? block : blockOf(block.bytes.subarray(0, end + 1), block.line, false);
  for (const sample of [short, block]) {
    const delimiter = findDelimiter(sample, reading);
    const { records, rest, open } = splitRecords(sample, delimiter);
    if (records.length < 2 && (sample !== block || open)) continue;
    if (records.length < 2 && rest) throw badQuote(rest, reading, 'has text after a closing quote');
    if (records.length === 0) continue;
    const layout = findLayout(records, reading);
    const decimal = findDecimal(records.slice(layout.start), delimiter, reading);
    const firstLine = records[layout.start]?.line ?? block.line + block.lineCount;
    return [{ ...layout, delimiter, decimal }, dropLines(block, firstLine - block.line)];
  }
  return undefined;
}

function tableOfRecords(
  records: readonly TextRecord[],
  dialect: Dialect,
  { name }: Reading,
): Table {
  const { names, offset, width, decimal, positional } = dialect;
  const builder = new TableBuilder(names, records.length, decimal);
  for (const [i, { cells, line }] of records.entries()) {
    if (cells.length < width || cells.findLastIndex(Boolean) >= width) {
      const counts = `has ${cells.length} cells, but the table has ${width} columns`;
      const advice =
        'Mend the line, or set option delimiter or option skip if the table was misjudged';
      throw new UlmusError('INVALID_INPUT', `${name}, line ${line} ${counts}. ${advice}`);
    }
    for (let k = offset; k < width; k++) builder.set(i, k - offset, cells[k]);
  }
  return builder.build({ name, positional, lines: Float64Array.from(records, ({ line }) => line) });
}

/** A spreadsheet's closing row of sums is not an example. */
function withoutTotals(table: Table, reading: Reading): Table {
  const last = table.rows - 1;
  const k = last < 2 ? -1 : table.names.findIndex((_, k) => cellAt(table, last, k) !== null);
  const words = table[CELLS].texts[k];
  const word = words?.[last] ?? '';
  if (!/^(?:grand )?(?:totals?|sum):?$/i.test(word) || words?.indexOf(word) !== last) return table;
  reading.notify(`${placeOf(table, last)} is a row of totals, and is skipped.`);
  return takeTableRows(
    table,
    Array.from({ length: last }, (_, i) => i),
  );
}
