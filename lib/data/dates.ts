// Dates and times in their common spellings, as milliseconds since 1970. A time without a zone is
// taken as UTC, so the machine's own zone plays no part.

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export type Moment =
  /** A date that can be read in one way only, or a time of day alone. */
  | { readonly kind: 'date' | 'clock'; readonly time: number }
  /** Three numbers, such as 01/02/03: the time in each order, and NaN where there is no such day. */
  | { readonly kind: 'numbers'; readonly times: Times; readonly dotted: boolean };

type Times = Readonly<Record<DateOrder, number>>;

export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;
const MOST_LENGTH = 90;

/** The one form that `Date` reads alike everywhere, and fast. It would roll a 31st of April over. */
const STANDARD =
  /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])(?:T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{3})?Z)?$/;
const CLOCK =
  /(?:^|T|[\s_:])(\d\d?)(?::(\d\d)(?::(\d\d(?:[.,]\d+)?))?|(?=\s?[AaPp]\.?[Mm]))(?:\s?([AaPp])\.?\s?[Mm]\b\.?)?/;
const ZONE =
  /^\s?(Z|UTC|[A-Z]{1,3}T\b|MSK)?\s?(?:([-+])(0?\d|1[0-4])(?::?([0-5]\d))?(?!\d))?(?:\s?\(.*\)|\[.*\]| UTC)?/;
/** Hours east of UTC. Other abbreviations name several zones, and such a time is taken as written. */
const ZONES: Readonly<Record<string, number>> = {
  ...{ EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7 },
  ...{ BST: 1, CET: 1, CEST: 2, EET: 2, EEST: 3, MSK: 3, JST: 9 },
};

/** Undefined if the text is no date or time. */
export function parseMoment(text: string): Moment | undefined {
  if (text.length > MOST_LENGTH || !/\d/.test(text)) return undefined;
  if (STANDARD.test(text)) return { kind: 'date', time: Date.parse(text) };
  const spelt = text.includes(':') ? text : withColons(text);
  const clock = CLOCK.exec(spelt);
  if (!clock) return parseDate(spelt, 0);
  const time = timeOfDay(clock);
  if (Number.isNaN(time)) return undefined;
  const after = spelt.slice(clock.index + clock[0].length);
  const [zone, name, sign, hours, minutes = 0] = ZONE.exec(after) as RegExpExecArray;
  const date = `${spelt.slice(0, clock.index)} ${after.slice(zone.length)}`.trim();
  // 9:00-11:00 is a span, not a time with its zone.
  if (!date) return sign && !clock[3] ? undefined : { kind: 'clock', time: time % DAY };
  const east = sign ? Number(`${sign}1`) * (Number(hours) + Number(minutes) / 60) : ZONES[name];
  return parseDate(date, time - Math.round((east ?? 0) * HOUR));
}

/** 20231114T103000 and 14.11.2023 10.30, as they are more usually written. */
function withColons(text: string): string {
  return text
    .replace(/^(\d{4})-?(\d\d)-?(\d\d)T(\d\d)(\d\d)(\d\d)?/, (_, y, m, d, h, min, s = '00') =>
      [`${y}-${m}-${d}T${h}`, min, s].join(':'),
    )
    .replace(/(?<=\d{4},? )\d\d?\.\d\d(?:\.\d\d)?$/, (clock) => clock.replaceAll('.', ':'));
}

function timeOfDay([, hours, minutes = '0', seconds = '0', half]: RegExpExecArray): number {
  const [h, m, s] = [Number(hours), Number(minutes), Number(seconds.replace(',', '.'))];
  const valid = m < 60 && s < 61 && (half ? h <= 12 : h < 24 || h + m + s === 24);
  const hour = half ? (h % 12) + (/p/i.test(half) ? 12 : 0) : h;
  return valid ? hour * HOUR + Math.round(1000 * (60 * m + s)) : Number.NaN;
}

const THREE_NUMBERS = /^(\d{4}|\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d?)\.?$/;

/** @param offset the time of day, less the zone's */
function parseDate(text: string, offset: number): Moment | undefined {
  const bare = THREE_NUMBERS.test(text) ? text : withoutOrnaments(text);
  const [, a, separator, b, c] = THREE_NUMBERS.exec(bare) ?? [];
  if (a === undefined || a.length === 4) {
    const day = a ? dayOf(a, Number(b), c) : (parsePeriod(bare) ?? parseNamed(bare));
    return Number.isNaN(day) ? undefined : { kind: 'date', time: day + offset };
  }
  const times = {
    dmy: dayOf(c, Number(b), a) + offset,
    mdy: dayOf(c, Number(a), b) + offset,
    ymd: dayOf(a, Number(b), c) + offset,
  };
  if (DATE_ORDERS.every((order) => Number.isNaN(times[order]))) return undefined;
  return { kind: 'numbers', times, dotted: separator === '.' };
}

/** Less its weekday and little words, and with hyphens for the signs of Chinese, Japanese and Korean. */
function withoutOrnaments(text: string): string {
  return text
    .replace(/^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? |^[\p{L}-]+\.?, (?=\d\d?\D)/iu, '')
    .replace(/(?<=\d)(?:st|nd|rd|th|er)\b| (?:of|de|at)\b|,$/gi, '')
    .replace(/[年月년월] ?(?=\d)/g, '-')
    .replace(/[月日월일]$/, '');
}

/** NaN if there is no such day. Two digits are a year from 1950 to 2049. */
function dayOf(year: string, month: number, day: string): number {
  if ((year.length !== 2 && year.length !== 4) || day.length > 2) return Number.NaN;
  const century = year.length === 4 ? 0 : Number(year) < 50 ? 2000 : 1900;
  const date = new Date(0);
  const time = date.setUTCFullYear(century + Number(year), month - 1, Number(day));
  return date.getUTCMonth() === month - 1 ? time : Number.NaN;
}

/** Without a day, only a likely year tells a date from a code. */
const YEAR = String.raw`(?<year>(?:1[89]|2[01])\d\d)`;
const PERIODS = [
  String.raw`${YEAR}[-/M](?<month>\d\d?)`,
  String.raw`(?<month>\d\d?)[-/]${YEAR}`,
  `${YEAR}[- ]?Q(?<quarter>[1-4])`,
  `Q(?<quarter>[1-4])[- /]${YEAR}`,
  String.raw`${YEAR}-?W(?<week>[0-4]\d|5[0-3])`,
].map((pattern) => new RegExp(`^${pattern}$`));

/** The first day of a month, a quarter or an ISO week. */
function parsePeriod(text: string): number | undefined {
  const groups = PERIODS.find((pattern) => pattern.test(text))?.exec(text)?.groups;
  if (!groups) return undefined;
  const { year, month, quarter, week } = groups;
  if (!week) return dayOf(year, month ? Number(month) : 3 * Number(quarter) - 2, '1');
  // The first week is the one that has the 4th of January.
  const fourth = dayOf(year, 1, '4');
  return fourth + DAY * (7 * (Number(week) - 1) - ((new Date(fourth).getUTCDay() + 6) % 7));
}

const NAMED =
  /^(?:(\d{1,4})[\s,./-]*)?(\p{L}{3,10})([\s,./'’-]*)(?:(\d\d?)[\s,./'’-]+)?(\d{1,4})?$/u;
const LIKELY_YEAR = new RegExp(`^${YEAR}$`);

/** A date with the name of its month. */
function parseNamed(text: string): number {
  const [, first, name, gap, middle, last] = NAMED.exec(text) ?? [];
  if (!name || (first && middle)) return Number.NaN;
  const [year, day] =
    first?.length === 4 ? [first, last] : last ? [last, first ?? middle] : ['', undefined];
  // Nov-23 and Nov '23 are months, but Nov 23 is a day of no year.
  if (!day && !LIKELY_YEAR.test(year) && !/[-'’]/.test(gap)) return Number.NaN;
  return dayOf(year, monthOf(name.toLowerCase()), day ?? '1');
}

const LANGUAGES = ['de', 'fr', 'es', 'it', 'pt', 'nl'];
const ENGLISH =
  'january february march april may june july august september october november december';
let foreign: readonly (readonly string[])[] | undefined;

/** From 1, by its name or the start of it; NaN if there is none. */
function monthOf(name: string): number {
  const among = (names: readonly string[]): number =>
    names.findIndex((month) => month.startsWith(name)) + 1;
  const english = among(ENGLISH.split(' '));
  if (english) return english;
  foreign ??= LANGUAGES.map((language) => {
    const { format } = new Intl.DateTimeFormat(language, { month: 'long', timeZone: 'UTC' });
    return Array.from({ length: 12 }, (_, m) => format(Date.UTC(2000, m)).toLowerCase());
  });
  return foreign.map(among).find(Boolean) ?? Number.NaN;
}

/** As ISO 8601 writes it, and without a time of midnight. */
export function formatDate(time: number): string {
  return (new Date(time).toJSON() ?? `${time}`).replace(/T00:00:00\.000Z$/, '');
}
