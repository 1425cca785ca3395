// Signs in a column's summary that it is not what it seems.
import { show, UlmusError } from '../../errors.js';
import type { ColumnSummary, Sighting } from './column-summary.js';
import { EXTREMES, type Spread, tameRange } from './spread.js';

/** Fewer different values than this may as well be categories. */
const MANY_VALUES = 12;

export function countDistinct({ numberTally, textTally }: ColumnSummary): number {
  return (numberTally?.length ?? Infinity) + (textTally?.length ?? Infinity);
}

export function isMostlyDistinct(column: ColumnSummary, share: number): boolean {
  const present = column.numbers + column.words;
  return present >= MANY_VALUES && countDistinct(column) > share * present;
}

export function isFreeText(column: ColumnSummary): boolean {
  return isMostlyDistinct(column, 0.5);
}

/** Whether enough cells read as language that the column is no identifier. */
export function isLanguage({ phrases = 0, numbers, words }: ColumnSummary): boolean {
  return 3 * phrases > numbers + words;
}

/** Whether `count` cells of one kind, such as dates, make it a column of that kind. */
export function prevails(count: number, column: ColumnSummary): boolean {
  const { numbers, words, numberTally, strayTally, amounts, dates } = column;
  const others = numbers + words - count;
  if (count >= 4 * others) return count > 0;
  // A few words such as "never" may be most of a column.
  const fewKinds = Boolean(strayTally) && (Boolean(amounts) || (numberTally?.length ?? 9) <= 2);
  const rivals = dates ? dates.clock.numbers + dates.date.numbers + dates.ordered - count : 0;
  return fewKinds && rivals < count && (count > others || count >= MANY_VALUES);
}

/** Whether the column is measurements, of which some or all cells are not numbers. */
export function hasStrayWords(column: ColumnSummary): boolean {
  const { numbers, words, numberTally, textTally, firstWord } = column;
  if (!firstWord) return false;
  const kinds = textTally?.length ?? Infinity;
  const measured = !column.whole || (numberTally?.length ?? Infinity) > MANY_VALUES;
  return (
    numbers >= 9 * words ||
    (numbers > words && words <= 2) ||
    (measured && (kinds <= 5 || (!column.whole && numbers > words))) ||
    hasUnits(column) ||
    /^-?Infinity$/.test(firstWord.text)
  );
}

/** A column of measurements must not become categories because some cells are not numbers. */
export function refuseStrayWords(column: ColumnSummary): void {
  const { name, role, numbers, firstWord } = column;
  if (!firstWord || !hasStrayWords(column)) return;
  const fault = `${show(firstWord.text)} is not a finite number, but ${hasUnits(column) ? 'the column looks like measurements' : `${numbers} other cells are`}`;
  const remedies = [
    /^[-+]?\d[\d.,]*$/.test(firstWord.text) ? 'set option decimal' : 'list it in option missing',
    ...(numbers > 0 ? ['read all such cells as missing with option coerce'] : []),
    'name the column in option categorical',
    ...(role === 'target' ? [] : ['leave it out with option ignore']),
  ];
  throw new UlmusError(
    'INVALID_INPUT',
    `${firstWord.place}, column ${show(name)}: ${fault}. Mend the cell, or ${remedies.join(', or ')}`,
  );
}

/** A notice of the cells that are not `kind`, if there are any. */
export function noteStrays(
  column: ColumnSummary,
  count: number,
  kind: string,
  first: Sighting | null | undefined = column.firstStray,
): string[] {
  if (count === 0) return [];
  const fate = column.role === 'target' ? 'whose rows are skipped' : 'which count as missing';
  const example = first ? `, such as ${show(first.text)} (${first.place})` : '';
  return [
    `Column ${show(column.name)} has cells that are not ${kind}, ${fate}: ${count} of ${column.numbers + column.words}${example}.`,
  ];
}

export interface Wild {
  readonly value: number;
  /** Where the other values lie. */
  readonly range: readonly [number, number];
}

/** The outermost wild value, such as a 999999 that stands for a missing one. */
export function findWild(spread: Spread, { numberTally }: ColumnSummary): Wild | undefined {
  const { least, greatest, lowest = [], highest = [] } = spread;
  const range = spread.numbers < MANY_VALUES || isBytes(spread) ? undefined : tameRange(spread);
  if (!range) return undefined;
  const value = greatest - range[1] > range[0] - least ? greatest : least;
  // Of a few different values, a far one that is also common is just one of the levels.
  const times = numberTally?.find(([other]) => other === value)?.[1] ?? 1;
  const few = new Set([...lowest, ...highest]).size < 2 * EXTREMES;
  return few && times > Math.max(1, spread.numbers / 50) ? undefined : { value, range };
}

export function noteWild(
  name: string,
  { value, range }: Wild,
  format: (value: number) => string = String,
): string {
  const others = `the others lie from ${format(range[0])} to ${format(range[1])}`;
  return `Column ${show(name)} has the wild value ${format(value)}, while ${others}. If it stands for a missing one, list it in option missing.`;
}

export function isBytes({ whole, least, greatest }: Spread): boolean {
  return whole && least >= 0 && greatest <= 255;
}

const CODE_NAME = /(?:^|[\s_.-])(?:zip|zip_?code|post_?code|postal|plz|pin_?code|fips|code|id)$/i;

/** A notice if whole numbers look like postal or product codes, whose sizes mean nothing. */
export function noteCodes(column: ColumnSummary): string[] {
  const { name, whole, numbers, least, greatest, highest = [], textTally, codeTally } = column;
  if (!whole || least < 0 || highest.length < 3 || numbers < MANY_VALUES) return [];
  const named = CODE_NAME.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, ' '));
  const padded = textTally?.some(([text]) => /^0\d{3}/.test(text));
  const codes = codeTally?.map(([code]) => code) ?? [];
  // Measurements that repeat so often are round, or lie close together as years do.
  const scattered =
    codes.length > 2 * EXTREMES &&
    3 * codes.length <= numbers &&
    greatest - least > 10 * codes.length &&
    `${least}`.length === `${greatest}`.length &&
    2 * codes.filter((code) => code % 5 === 0).length < codes.length;
  if (!named && !padded && !scattered) return [];
  return [
    `Column ${show(name)} looks like codes, but is taken as numbers. If their sizes mean nothing, name it in option categorical.`,
  ];
}

const MOST_LISTED = 10;

export function listSome(items: readonly string[]): string {
  const more = items.length - MOST_LISTED;
  return items.slice(0, MOST_LISTED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

function hasUnits({ textTally, firstWord }: ColumnSummary): boolean {
  const texts = textTally?.map(([text]) => text) ?? [firstWord?.text ?? ''];
  return (textTally?.length ?? Infinity) > 5 && hasOneUnit(texts);
}

/** Whether most of the texts are a number and one unit, or a number with the other decimal mark. */
function hasOneUnit(texts: readonly string[]): boolean {
  const units = texts.map((text) => /^[-+]?\d+(?:[.,]\d+)?\s*([^\d\s.,-]{0,8})$/.exec(text)?.[1]);
  const unit = units.find((other) => other !== undefined);
  return unit !== undefined && units.filter((other) => other === unit).length > 0.8 * texts.length;
}

/** A notice if two categories look like one that was typed in two ways. They are not merged. */
export function noteSpellings(name: string, categories: readonly string[]): string[] {
  const seen = new Map<string, string>();
  for (const category of categories) {
    const key = category
      .normalize('NFKC')
      .toLowerCase()
      .replace(/\s+|\.$/g, '');
    const twin = seen.get(key);
    if (twin !== undefined)
      return [
        `Column ${show(name)} has both ${show(twin)} and ${show(category)}, which count as different.`,
      ];
    seen.set(key, category);
  }
  return [];
}
