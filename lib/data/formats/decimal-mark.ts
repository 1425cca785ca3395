// Finds the decimal mark of delimited text.
import { show, UlmusError } from '../../errors.js';
import { isTwofold, parseAmount, showsMark } from '../amounts.js';
import { type Decimal, otherMark, parseNumber } from '../cells.js';
import { blockOf, dropLines, sampleOf, type TextBlock } from '../input/text-blocks.js';
import type { Reading } from '../read-options.js';
import type { Dialect } from './layout.js';
import { splitRecords } from './records.js';

/**
 * The mark under which more cells are numbers, from the first lines that have one. Cells like 1,234
 * are numbers under both. Undefined if no number of the block has a mark.
 */
export function findDecimal(
  block: TextBlock,
  delimiter: string,
  reading: Reading,
): Decimal | undefined {
  const text = block.bytes.toString('latin1');
  // Between commas, only a quoted cell can have a decimal comma.
  const at = text.search(delimiter === ',' ? /\d\.\d|"[^",\n]{0,30}\d,\d/ : /\d[.,]\d/);
  if (at < 0) return undefined;
  const sample = sampleOf(dropLines(block, text.slice(0, at).split('\n').length - 1));
  let lead = 0;
  let twofold: { cell: string; place: string } | undefined;
  let seen = false;
  for (const { cells, line } of splitRecords(sample, delimiter).records) {
    for (const [k, cell] of cells.entries()) {
      if (!cell.includes('.') && !cell.includes(',')) continue;
      const [point, comma] = [parseNumber(cell, '.'), parseNumber(cell, ',')].map(Number.isFinite);
      if (point && !comma && delimiter === ',') return '.';
      lead += Number(point) - Number(comma);
      seen ||= point || comma;
      // Semicolons are written where the comma is the decimal mark, and points are usual elsewhere.
      const usual = delimiter === ',' || cell.includes(delimiter === ';' ? ',' : '.');
      if (point && comma && !usual) twofold ??= { cell, place: `line ${line}, column ${k + 1}` };
    }
  }
  if (lead !== 0) return lead > 0 ? '.' : ',';
  if (!seen) return undefined;
  if (reading.likelyDecimal) return reading.likelyDecimal;
  if (!twofold) return delimiter === ';' ? ',' : '.';
  const doubt = `${show(twofold.cell)} may have a decimal mark or a thousands separator`;
  const advice = "Set option decimal to '.' or ','";
  throw new UlmusError('INVALID_INPUT', `${reading.name}, ${twofold.place}: ${doubt}. ${advice}`);
}

const SAMPLE_BYTES = 2 ** 15;
const SAMPLE_PARTS = 8;

/** Lines from all over the block, since a sorted column has its small numbers in one place. */
function spreadSample(block: TextBlock): TextBlock {
  const { bytes } = block;
  if (bytes.length <= SAMPLE_BYTES) return block;
  const lineAfter = (at: number): number => bytes.indexOf('\n', at) + 1 || bytes.length;
  const parts = Array.from({ length: SAMPLE_PARTS }, (_, part) => {
    const at = Math.floor((part * bytes.length) / SAMPLE_PARTS);
    return bytes.subarray(lineAfter(at), lineAfter(at + SAMPLE_BYTES / SAMPLE_PARTS - 1));
  });
  return blockOf(Buffer.concat(parts), block.line, false);
}

/**
 * A notice of a column such as 950 and 1.250. Fractions that all have three digits do not stand
 * beside whole numbers that have none, but thousands do.
 */
export function doubtGrouping(block: TextBlock, dialect: Dialect, name: string): string[] {
  const { names, offset, width, delimiter, decimal } = dialect;
  const sample = spreadSample(block);
  const hint = new RegExp(String.raw`\d[${decimal}]\d{3}(?!\d)`);
  const text = sample.bytes.toString('latin1');
  if (!hint.test(text) || !/(?<![\d.])\d{2,3}(?![\d.])/.test(text)) return [];
  const rows = splitRecords(sample, delimiter).records.filter(({ cells }) => cells.length >= width);
  for (const [k, column] of names.entries()) {
    const cells = rows.map((row) => row.cells[k + offset]).filter((cell) => /\d/.test(cell));
    const twofold = cells.find((cell) => isTwofold(cell, decimal));
    const fits = (cell: string): boolean =>
      isTwofold(cell, decimal) || /^\D*\d{1,3}\D*$/.test(cell);
    // Amounts such as Rp 1.250.000 settle their column without help.
    const isGrouped = (cell: string): boolean => {
      const amount = parseAmount(cell);
      return amount !== undefined && !amount.currency && showsMark(amount, otherMark(decimal));
    };
    if (!twofold || !parseAmount(twofold) || !cells.every((cell) => fits(cell) || isGrouped(cell)))
      continue;
    const whole = cells.find((cell) => /^\D*\d{2,3}\D*$/.test(cell) || isGrouped(cell));
    if (whole === undefined) continue;
    const doubt = `column ${show(column)} has ${show(twofold)} beside ${show(whole)}, and it is read as a fraction`;
    return [
      `${name}: ${doubt}. If it is thousands, set option decimal to '${otherMark(decimal)}'.`,
    ];
  }
  return [];
}
