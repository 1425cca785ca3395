import { ASYNC_RULES } from '../estimator/call-options.js';
import { BOOLEAN, either, integer, kind, oneOf, optional, type Settings } from '../options.js';

/** A path, a file URL, or a stream of bytes such as `process.stdin`. */
export type Source = string | URL | AsyncIterable<Uint8Array | string>;

export const FORMATS = [
  'csv',
  'jsonl',
  'json',
  'libsvm',
  'arff',
  'npy',
  'idx',
  'parquet',
  'xlsx',
] as const;
export type Format = (typeof FORMATS)[number];

function isEncoding(label: unknown): boolean {
  try {
    return typeof label === 'string' && Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

/** Each is detected unless it is set. */
export const READ_RULES = {
  format: optional(oneOf(FORMATS), 'the file format; csv covers all delimited text'),
  encoding: optional(
    kind<string>('an encoding such as utf-8, windows-1251, gbk or shift_jis', isEncoding),
    'the text encoding',
  ),
  delimiter: optional(
    kind<string>(
      "one ASCII character other than a quote, 'tab' or 'space'",
      (value) => typeof value === 'string' && /^(?:[\t !#-~]|\\t|tab|space)$/.test(value),
    ),
    'what separates cells; space means any run of blanks',
  ),
  decimal: optional(oneOf(['.', ',']), 'the decimal mark'),
  header: optional(BOOLEAN, 'whether the first row names the columns'),
  skip: optional(integer(0), 'lines to skip before the table'),
  sheet: optional(
    either(
      kind<string>("a sheet's name", (value) => typeof value === 'string'),
      integer(1),
    ),
    'the sheet of a workbook, or its position; by default the first that holds a table',
  ),
};

export const READ_CALL_RULES = { ...READ_RULES, signal: ASYNC_RULES.signal };

/** What a format's reader is told. */
export interface Reading extends Partial<Settings<typeof READ_CALL_RULES>> {
  /** The source, as messages name it. */
  readonly name: string;
  notify(notice: string): void;
  /** Names that the caller will look for. They show which row is the header. */
  readonly expected?: readonly string[];
  /** A first row of words is data unless numbers stand below it. */
  readonly likelyHeaderless?: boolean;
  /** The decimal mark of a file whose cells fit both. */
  readonly likelyDecimal?: '.' | ',' | undefined;
  /** Hands on the rows of a slow pipe without waiting for a whole batch. */
  readonly eager?: boolean;
  /** Told how many bytes of the source each read took, before any decompression. */
  onBytes?(count: number): void;
}
