// A column of dates becomes a trend, and a sine and a cosine for each cycle that it spans.

import { show } from '../../errors.js';
import { valueAt } from '../../linalg/matrix.js';
import { DAY, type DateOrder, type Moment, parseMoment } from '../dates.js';
import { CELLS, type Table } from '../table.js';
import type { ColumnSummary } from './column-summary.js';
import {
  DateCounter,
  type DateSpread,
  mergeDateSpreads,
  type Settled,
  settleOrder,
  sizeOfSet,
} from './date-summary.js';
import { noteStrays, prevails } from './scrutiny.js';

/** In days. The phase of the week moves by whole days, so that a weekday is one point. */
export const CYCLES = {
  hour: { period: 1, stepped: false },
  'half-day': { period: 1 / 2, stepped: false },
  'third-day': { period: 1 / 3, stepped: false },
  weekday: { period: 7, stepped: true },
  year: { period: 365.2425, stepped: false },
} as const;
export type Cycle = keyof typeof CYCLES;

export interface TimeReading {
  /** The trend counts days from here. Times of day alone have no trend. */
  readonly start?: number | undefined;
  /** Set for dates that have no trend either. */
  readonly dated?: boolean | undefined;
  readonly cycles: readonly Cycle[];
  readonly order?: DateOrder | undefined;
}

export interface TimeColumn {
  readonly spread: DateSpread;
  readonly time: TimeReading;
  /** Why the order of day and month is a mere guess, if it is. */
  readonly doubt?: string | undefined;
  readonly notices: readonly string[];
}

/** One wave a day cannot show two rush hours. With this many different hours, two faster ones join it. */
const HOURS_FOR_HARMONICS = 12;

const ORDER_NAMES = { dmy: 'day', mdy: 'month', ymd: 'year' };

/** The column as dates or times of day; undefined if it is neither. */
export function asTimes(column: ColumnSummary, wanted?: DateOrder): TimeColumn | undefined {
  const { name, dates } = column;
  if (!dates) return undefined;
  const present = column.numbers + column.words;
  if (prevails(dates.clock.numbers, column)) {
    const notices = noteStrays(column, present - dates.clock.numbers, 'times');
    const isHourly = sizeOfSet(dates.clock.hours) >= HOURS_FOR_HARMONICS;
    const cycles: Cycle[] = isHourly ? ['hour', 'half-day', 'third-day'] : ['hour'];
    return { spread: dates.clock, time: { cycles }, notices };
  }
  if (!prevails(dates.date.numbers + dates.ordered, column)) return undefined;
  const { order, certainty } = settleOrder(dates, wanted);
  const spread = order ? mergeDateSpreads(dates.date, dates[order]) : dates.date;
  const assumed = `Column ${show(name)} is read with the ${order && ORDER_NAMES[order]} first. Option dateOrder sets another order.`;
  return {
    spread,
    time: { start: spread.least, cycles: cyclesOf(spread), order },
    doubt: certainty === 'open' ? doubtOf(dates.twofold) : undefined,
    notices: [
      ...(certainty === 'shown' ? [] : [assumed]),
      ...noteStrays(column, present - spread.numbers, 'dates'),
    ],
  };
}

/** On a trend every later row is far from the training rows, and a detector would flag them all. */
export function withoutTrend(times: TimeColumn): TimeColumn {
  const { start, ...time } = times.time;
  return start === undefined ? times : { ...times, time: { ...time, dated: true } };
}

function doubtOf(twofold: string | null): string {
  const example = twofold === null ? '' : `, as in ${show(twofold)}`;
  return `its dates do not settle whether the day or the month comes first${example}. Set option dateOrder to dmy or mdy`;
}

/** Twelve monthly dates span a year, although the last is a month short of it. */
const SHARE_OF_CYCLE = 0.85;
/** The 28th to the 31st, as a set of days. */
const MONTH_ENDS = 0b1111 << 27;

function cyclesOf({ least, greatest, hours, weekdays, days, months }: DateSpread): Cycle[] {
  const monthly = sizeOfSet(days) === 1 || (days & ~MONTH_ENDS) === 0;
  const isHourly = sizeOfSet(hours) >= HOURS_FOR_HARMONICS && greatest - least >= 2 * DAY;
  const varies = {
    hour: sizeOfSet(hours) > 1,
    'half-day': isHourly,
    'third-day': isHourly,
    weekday: sizeOfSet(weekdays) > 1 && !monthly,
    year: sizeOfSet(months) > 1,
  };
  return (Object.keys(CYCLES) as Cycle[]).filter(
    (cycle) => varies[cycle] && greatest - least >= SHARE_OF_CYCLE * CYCLES[cycle].period * DAY,
  );
}

export function timeFeatureNames(name: string, { start, cycles }: TimeReading): string[] {
  const waves = cycles.flatMap((cycle) => [`${name} ${cycle} sine`, `${name} ${cycle} cosine`]);
  return start === undefined ? waves : [name, ...waves];
}

export function trendOf(time: number, start: number): number {
  return (time - start) / DAY;
}

/** A held trend goes on past its training range by this share of the range's width. */
const TREND_REACH = 0.25;

export function trendLimits([least, greatest]: readonly [number, number]): [number, number] {
  const reach = TREND_REACH * (greatest - least);
  return [least - reach, greatest + reach];
}

/** The sines of x and pi - x must be equal, or a scaling by rank would set them apart. */
function rounded(wave: number): number {
  return Math.round(wave * 2 ** 32) / 2 ** 32 + 0;
}

/** Writes a time's features from `place` on. The waves of a missing time stay 0. */
export function writeTime(
  { start, cycles }: TimeReading,
  time: number,
  mean: number,
  features: { [place: number]: number },
  place: number,
): void {
  let at = place;
  if (start !== undefined) features[at++] = trendOf(Number.isNaN(time) ? mean : time, start);
  if (Number.isNaN(time)) return;
  for (const cycle of cycles) {
    const { period, stepped } = CYCLES[cycle];
    // The remainder is exact, so that equal hours of different days have equal bits.
    const length = Math.round(period * DAY);
    const since = stepped ? DAY * Math.floor(time / DAY) : time;
    const angle = (2 * Math.PI * (((since % length) + length) % length)) / length;
    features[at++] = rounded(Math.sin(angle));
    features[at++] = rounded(Math.cos(angle));
  }
}

/** Smaller numbers are more likely seconds, years or codes than milliseconds since 1970. */
const LEAST_MILLISECONDS = 1e10;

/** Reads the cells of column `k` as times; NaN where there is none. */
export function timeReader(table: Table, k: number, reading: TimeReading): (i: number) => number {
  const { numbers, texts } = table[CELLS];
  const isClock = reading.start === undefined && !reading.dated;
  let settled: Settled | undefined;
  const timeOf = (moment: Moment | undefined): number => {
    if (!moment || isClock !== (moment.kind === 'clock')) return Number.NaN;
    if (moment.kind !== 'numbers') return moment.time;
    if (reading.order) return moment.times[reading.order];
    settled ??= orderOfColumn(table, k);
    return settled.order && settled.certainty !== 'open' ? moment.times[settled.order] : Number.NaN;
  };
  return (i) => {
    const text = texts[k]?.[i];
    if (text !== undefined) return timeOf(parseMoment(text));
    const value = valueAt(numbers, i, k);
    const isTime = !isClock && Math.abs(value) >= LEAST_MILLISECONDS && Math.abs(value) < 1e14;
    return isTime ? value : Number.NaN;
  };
}

/** For a model whose own dates needed no order. */
function orderOfColumn(table: Table, k: number): Settled {
  const counter = new DateCounter();
  for (const text of table[CELLS].texts[k] ?? []) {
    const moment = text === undefined ? undefined : parseMoment(text);
    if (moment) counter.add(moment, text as string);
  }
  return settleOrder(counter.summary());
}
