// Finds the delimiter of delimited text from its first lines.
import { isAmount } from '../amounts.js';
import { isNumber } from '../cells.js';
import { parseMoment } from '../dates.js';
import type { TextBlock } from '../input/text-blocks.js';
import type { Reading } from '../read-options.js';
import { BLANKS, splitRecords, type TextRecord, usualWidth } from './records.js';

/** Commas also occur inside cells, so they lose a tie. */
const DELIMITERS = ['\t', ';', '|', ','];
const NAMED: Record<string, string> = { tab: '\t', '\\t': '\t', space: BLANKS };

interface DelimiterGuess {
  readonly delimiter: string;
  readonly records: readonly TextRecord[];
  /** The lines that it splits into the usual number of cells, if that is more than one. */
  readonly regular: readonly TextRecord[];
}

function tryDelimiter(sample: TextBlock, delimiter: string): DelimiterGuess {
  const occurs = delimiter === BLANKS || sample.bytes.includes(delimiter);
  const records = occurs ? splitRecords(sample, delimiter).records : [];
  const width = usualWidth(records.filter(({ cells }) => cells.length > 1));
  return { delimiter, records, regular: records.filter(({ cells }) => cells.length === width) };
}

function countNumbers({ regular }: DelimiterGuess): number {
  return regular.slice(-10).reduce((count, { cells }) => count + cells.filter(isNumber).length, 0);
}

export function findDelimiter(sample: TextBlock, { delimiter }: Reading): string {
  if (delimiter !== undefined) return NAMED[delimiter] ?? delimiter;
  const declared = /^"?sep=([\t!#-~])"?\n/i.exec(sample.bytes.toString('latin1', 0, 9));
  if (declared) return declared[1];
  const best = DELIMITERS.map((candidate) => tryDelimiter(sample, candidate)).reduce((a, b) =>
    b.regular.length > a.regular.length ? b : a,
  );
  const splits = ({ records, regular }: DelimiterGuess): boolean =>
    3 * regular.length > records.length;
  const sure = splits(best) && best.regular.length > 1;
  if (sure && best.delimiter !== '\t' && best.delimiter !== ',') return best.delimiter;
  const blanks = tryDelimiter(sample, BLANKS);
  if (!sure && splits(blanks) && blanks.regular.length > best.regular.length) return BLANKS;
  if (!splits(best)) return ',';
  // Aligned text may hold a tab or a decimal comma in each line.
  const aligned = blanks.regular.length >= best.regular.length && spansNumbers(best);
  return aligned && countNumbers(blanks) >= countNumbers(best) ? BLANKS : best.delimiter;
}

/** Whether each of the last rows has a cell that is really several numbers. */
function spansNumbers({ regular }: DelimiterGuess): boolean {
  const isSeveral = (cell: string): boolean =>
    !isNumber(cell) &&
    cell.split(/\s+/).filter(isNumber).length > 1 &&
    !isAmount(cell) &&
    !parseMoment(cell);
  return (
    regular.slice(-10).filter(({ cells }) => cells.some(isSeveral)).length >
    Math.min(regular.length, 10) / 2
  );
}
