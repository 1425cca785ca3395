// Splits delimited text into records of cells.
import { CsvError, parse } from 'csv-parse/sync';
import { tidy } from '../cells.js';
import { dropLines, linesOf, type TextBlock } from '../input/text-blocks.js';

/** As a delimiter: any run of spaces and tabs. */
export const BLANKS = ' ';

export interface TextRecord {
  readonly cells: readonly string[];
  readonly line: number;
}

export interface Split {
  /** Without those whose cells are all empty. */
  readonly records: TextRecord[];
  /** The lines from the first record that could not be split. */
  readonly rest?: TextBlock;
  /** Whether that record only lacks its closing quote, which the next block may hold. */
  readonly open?: boolean;
}

export function splitRecords(block: TextBlock, delimiter: string): Split {
  if (delimiter === BLANKS) {
    const records = linesOf(block).map(({ text, line }) => ({ cells: splitAtBlanks(text), line }));
    return { records: records.filter(({ cells }) => cells.some(Boolean)) };
  }
  const records: TextRecord[] = [];
  let linesDone = 0;
  const onRecord = (cells: string[], { lines }: { lines: number }): null => {
    if (cells.some((cell) => cell.trim()))
      records.push({ cells: cells.map(tidy), line: block.line + linesDone });
    linesDone = lines;
    return null;
  };
  try {
    parse(block.bytes, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
      on_record: onRecord,
    });
    return { records };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return {
      records,
      rest: dropLines(block, linesDone),
      open: error.code === 'CSV_QUOTE_NOT_CLOSED',
    };
  }
}

function splitAtBlanks(text: string): string[] {
  return Array.from(text.matchAll(/"([^"]*(?:""[^"]*)*)"(?![^ \t])|[^ \t]+/g), ([whole, quoted]) =>
    tidy(quoted?.replaceAll('""', '"') ?? whole),
  );
}

/** The commonest number of cells; the greatest of them in a tie. */
export function usualWidth(records: readonly TextRecord[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of records) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}
