// Finds the decimal mark of delimited text.
import { show, UlmusError } from '../../errors.js';
import { type Decimal, parseNumber } from '../cells.js';
import { dropLines, sampleOf, type TextBlock } from '../input/text-blocks.js';
import type { Reading } from '../read-options.js';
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
  if (!twofold) return delimiter === ';' ? ',' : '.';
  const doubt = `${show(twofold.cell)} may have a decimal mark or a thousands separator`;
  const advice = "Set option decimal to '.' or ','";
  throw new UlmusError('INVALID_INPUT', `${reading.name}, ${twofold.place}: ${doubt}. ${advice}`);
}
