// What the text of a cell means: a number, a missing value or a word.

export type Decimal = '.' | ',';

export function otherMark(mark: Decimal): Decimal {
  return mark === '.' ? ',' : '.';
}

export const MISSING_WORDS: ReadonlySet<string> = new Set([
  ...['', '?', 'NA', '<NA>', 'null', 'NULL', '\\N'],
  ...['N/A', 'N/a', 'n/A', 'n/a'].flatMap((word) => [word, `#${word}`]),
  ...['NaN', 'nan', 'NAN'].flatMap((word) => [word, `-${word}`]),
]);
const PLAIN = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?$/;
const GROUPED = /^[-+]?[1-9]\d{0,2}([,'’\s])\d{3}(?:\1\d{3})*(?:\.\d*)?$/;
const DRESSED = /^([-+−]?)(?:[$€£¥]\s?)?([-\d.][\d.,'’\s]*?(?:[eE][-+]?\d+)?)\s?([$€£¥%]?)$/;
/** Codes such as 007, and identifiers with more digits than a double keeps. */
const CODE = /^(?:0\d+|\d{16,})$/;
/** No number is longer, and the patterns above need not search long texts. */
const MOST_NUMBER_LENGTH = 400;

/** Without padding, and with accents in one form, so that equal words compare equal. */
export function tidy(text: string): string {
  return (text.includes('\0') ? text.replaceAll('\0', '') : text).trim().normalize();
}

export function isMissing(text: string): boolean {
  return MISSING_WORDS.has(text);
}

/** The finite number that `text` spells, or NaN. Spreadsheets' 1,234.5, $3 and 12% are numbers. */
export function parseNumber(text: string, decimal: Decimal): number {
  if (text.length > MOST_NUMBER_LENGTH) return Number.NaN;
  const pointed =
    decimal === '.' ? text : text.replace(/[.,]/g, (mark) => (mark === ',' ? '.' : ','));
  const value = PLAIN.test(pointed) ? Number(pointed) : parseDressed(pointed);
  return Number.isFinite(value) ? value : Number.NaN;
}

function parseDressed(text: string): number {
  const [, sign, digits = '', suffix] = DRESSED.exec(text) ?? [];
  const bare = GROUPED.test(digits) ? digits.replace(/[,'’\s]/g, '') : digits;
  if (!PLAIN.test(bare)) return Number.NaN;
  return ((sign === '-' || sign === '−' ? -1 : 1) * Number(bare)) / (suffix === '%' ? 100 : 1);
}

export function isNumber(text: string): boolean {
  return !Number.isNaN(parseNumber(text, '.')) || !Number.isNaN(parseNumber(text, ','));
}

/** Whether a number's spelling says more than its value. */
export function isCode(text: string): boolean {
  return CODE.test(text);
}
