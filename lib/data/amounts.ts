// Money, accounting negatives and local grouping: words that a whole column may show to be numbers.
import { type Decimal, otherMark } from './cells.js';

export interface Amount {
  /** Its value under each decimal mark; NaN if that mark does not fit. */
  readonly values: Readonly<Record<Decimal, number>>;
  /** Its sign or code; empty if it has none. */
  readonly currency: string;
  /** Unset for spellings such as R12 and 1,2, which count only in a column that has sure amounts. */
  readonly sure: boolean;
}

const MOST_LENGTH = 60;
const PARTS = /^(\D*?)((?:(?<!\p{L})\.)?\d(?:[\d.,'’\s]*\d)?)(\D*)$/u;
/** Blanks, and the marks that right-to-left text puts around numbers. */
const PADDING = /[\s\u061c\u200e\u200f]/g;
/** As in 1'200.– and Rs 1,200/-. */
const NO_CENTS = /^(?:[.,]|\/)[-–—]{1,2}/;
/** Japanese accounts mark a negative with a triangle. */
const MINUS = /^[-−–▲△]|[-−–]$/;
const ACCOUNTING_ZERO = /^(\p{Sc})\s*[-–—]$/u;

const SIGN = /^(?:[A-Z]{0,3}\p{Sc}[A-Z]{0,2}|[元円圓원])$/u;
const ABBREVIATION =
  /^(?:[Kk]r|[DNS]kr|zł|Kč|Ft|lei|kn|din|лв|руб|р|грн|Rs|Rp|RM|RMB|R|S?Fr|TL|KSh|S\/|đ|د\.إ|ر\.س|usd|eur|gbp|chf|[Ee]uros?|[Dd]ollars?)\.?$/;
let codes: ReadonlySet<string> | undefined;

function isSignOrCode(text: string): boolean {
  if (!/^[A-Z]{3}$/.test(text)) return SIGN.test(text);
  codes ??= new Set(Intl.supportedValuesOf('currency'));
  return codes.has(text);
}

/** Whole digits, bare or in groups of three or as in India's 12,34,567, and then a fraction. */
const DIGITS: Readonly<Record<Decimal, RegExp>> = {
  '.': /^(?:0?|[1-9]\d*|[1-9]\d{0,2}([,'’\s])\d{3}(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d+)?$/,
  ',': /^(?:0|[1-9]\d*|[1-9]\d{0,2}([.'’\s])\d{3}(?:\1\d{3})*)(?:,\d+)?$/,
};

function valueOfDigits(digits: string, mark: Decimal): number {
  if (!DIGITS[mark].test(digits)) return Number.NaN;
  return Number(digits.replace(mark === '.' ? /[^\d.]/g : /[^\d,]/g, '').replace(',', '.'));
}

/** East Asian text has wide forms of the digits and signs. */
const WIDE = /[\uff01-\uff5e]/g;

export function parseAmount(spelt: string): Amount | undefined {
  if (spelt.length > MOST_LENGTH) return undefined;
  const text = spelt.replace(WIDE, (wide) => wide.normalize('NFKC'));
  const [, head, digits, tail] = PARTS.exec(text) ?? [];
  if (digits === undefined) {
    const [, currency] = ACCOUNTING_ZERO.exec(text) ?? [];
    return currency ? { values: { '.': 0, ',': 0 }, currency, sure: true } : undefined;
  }
  const [point, comma] = [valueOfDigits(digits, '.'), valueOfDigits(digits, ',')];
  if (Number.isNaN(point) && Number.isNaN(comma)) return undefined;

  let before = head.replace(PADDING, '').replace(/^\+|\+$/, '');
  let after = tail.replace(PADDING, '').replace(NO_CENTS, '');
  const bracketed = before.includes('(') && after.includes(')');
  const leading = bracketed || MINUS.test(before);
  const trailing = !leading && MINUS.test(after);
  if (bracketed) [before, after] = [before.replace('(', ''), after.replace(')', '')];
  else if (leading) before = before.replace(MINUS, '');
  else if (trailing) after = after.replace(MINUS, '');
  const percent = after === '%';
  const units = [before, percent ? '' : after].filter(Boolean);
  if (!units.every((unit) => isSignOrCode(unit) || ABBREVIATION.test(unit))) return undefined;

  const marks = digits.replace(/\d/g, '').length;
  const sure =
    units.length > 0
      ? marks > 0 || /\s/.test(text) || after !== '' || isSignOrCode(before)
      : marks > 1 ||
        bracketed ||
        /^[−–▲△]/.test(head) ||
        (digits.length > 1 && /[-−–—]/.test(tail)) ||
        text !== spelt;
  const scaled = (value: number): number =>
    (leading || trailing ? 0 - value : value) / (percent ? 100 : 1);
  return { values: { '.': scaled(point), ',': scaled(comma) }, currency: units.join(' '), sure };
}

export function isAmount(text: string): boolean {
  return parseAmount(text)?.sure ?? false;
}

/** Under `mark` if that fits, and else under the other. */
export function valueOfAmount({ values }: Amount, mark: Decimal): number {
  return Number.isNaN(values[mark]) ? values[otherMark(mark)] : values[mark];
}

/** Whether only this mark fits. */
export function showsMark({ values }: Amount, mark: Decimal): boolean {
  return Number.isNaN(values[otherMark(mark)]);
}

/** A column has its table's decimal mark, unless nearly all of its cells that show one disagree. */
export function markOfColumn(shown: (mark: Decimal) => number, usual: Decimal): Decimal {
  return shown(otherMark(usual)) > 9 * shown(usual) ? otherMark(usual) : usual;
}

/** Whether a number such as €1.250 would be a thousand times as much under the other mark. */
export function isTwofoldPrice(text: string, mark: Decimal): boolean {
  return /[$€£¥]/.test(text) && isTwofold(text, mark);
}

/** Whether the one mark in `text` could also separate thousands. */
export function isTwofold(text: string, mark: Decimal): boolean {
  return /^\D*(?<![.,])[1-9]\d{0,2}([.,])\d{3}\D*$/.exec(text)?.[1] === mark;
}
