// What the dates of a column are under each order of day and month, and which order they show.
import { DATE_ORDERS, DAY, type DateOrder, HOUR, type Moment } from '../dates.js';
import { mergeSpreads, type Spread, SpreadCounter } from './spread.js';

/** Each set has a bit for each hour, day of the week, day of the month or month that came. */
export interface DateSpread extends Spread {
  readonly hours: number;
  readonly weekdays: number;
  readonly days: number;
  readonly months: number;
}

/** Dates that need no order, times of day alone, and three numbers in each order. */
const READINGS = ['date', 'clock', ...DATE_ORDERS] as const;
type Reading = (typeof READINGS)[number];

export interface DateSummary extends Readonly<Record<Reading, DateSpread>> {
  /** The cells that need an order. */
  readonly ordered: number;
  /** Whether all of those are written with dots. */
  readonly dotted: boolean;
  /** The first that is another day when day and month change places. */
  readonly twofold: string | null;
}

function byReading<T>(make: (reading: Reading) => T): Record<Reading, T> {
  return Object.fromEntries(READINGS.map((name) => [name, make(name)])) as Record<Reading, T>;
}

class DateSpreadCounter extends SpreadCounter {
  readonly #sets = { hours: 0, weekdays: 0, days: 0, months: 0 };

  override add(time: number): void {
    if (Number.isNaN(time)) return;
    super.add(time);
    const date = new Date(time);
    this.#sets.hours |= 1 << ((time - DAY * Math.floor(time / DAY)) / HOUR);
    this.#sets.weekdays |= 1 << date.getUTCDay();
    this.#sets.days |= 1 << (date.getUTCDate() - 1);
    this.#sets.months |= 1 << date.getUTCMonth();
  }

  override spread(): DateSpread {
    return { ...super.spread(), ...this.#sets };
  }
}

export class DateCounter {
  readonly #counters = byReading(() => new DateSpreadCounter());
  #ordered = 0;
  #dotted = true;
  #twofold: string | null = null;

  add(moment: Moment, text: string): void {
    if (moment.kind !== 'numbers') {
      this.#counters[moment.kind].add(moment.time);
      return;
    }
    for (const order of DATE_ORDERS) this.#counters[order].add(moment.times[order]);
    this.#ordered++;
    this.#dotted &&= moment.dotted;
    if (Math.abs(moment.times.dmy - moment.times.mdy) > 0) this.#twofold ??= text;
  }

  summary(): DateSummary {
    const spreads = byReading((reading) => this.#counters[reading].spread());
    return { ...spreads, ordered: this.#ordered, dotted: this.#dotted, twofold: this.#twofold };
  }
}

export function mergeDateSpreads(a: DateSpread, b: DateSpread): DateSpread {
  return {
    ...mergeSpreads(a, b),
    hours: a.hours | b.hours,
    weekdays: a.weekdays | b.weekdays,
    days: a.days | b.days,
    months: a.months | b.months,
  };
}

export function mergeDates(a?: DateSummary, b?: DateSummary): DateSummary | undefined {
  if (!a || !b) return a ?? b;
  const spreads = byReading((reading) => mergeDateSpreads(a[reading], b[reading]));
  return {
    ...spreads,
    ordered: a.ordered + b.ordered,
    dotted: a.dotted && b.dotted,
    twofold: a.twofold ?? b.twofold,
  };
}

export function sizeOfSet(bits: number): number {
  return bits.toString(2).replaceAll('0', '').length;
}

export interface Settled {
  /** Undefined if no cell needs one. */
  readonly order: DateOrder | undefined;
  /** `likely` rests on custom, and `open` on nothing. */
  readonly certainty: 'shown' | 'likely' | 'open';
}

/** The order that reads the most cells. `wanted` is followed unless the cells contradict it. */
export function settleOrder(dates: DateSummary, wanted?: DateOrder): Settled {
  const { dmy, mdy, ymd, dotted, twofold } = dates;
  const most = Math.max(dmy.numbers, mdy.numbers, ymd.numbers);
  if (most === 0) return { order: wanted, certainty: 'shown' };
  if (wanted && dates[wanted].numbers >= 0.9 * most) return { order: wanted, certainty: 'shown' };
  const order =
    dmy.numbers > mdy.numbers || (dmy.numbers === mdy.numbers && dotted) ? 'dmy' : 'mdy';
  const certainty = wanted ? 'likely' : 'shown';
  const last = dates[order];
  if (ymd.numbers === most && last.numbers < 0.9 * most) return { order: 'ymd', certainty };
  // Read with the year last, the days of 23-11-14 scatter over thirty years.
  const span = ({ least, greatest }: Spread): number => greatest - least;
  if (ymd.numbers === most && sizeOfSet(ymd.days) >= 8 && 2 * span(ymd) < span(last))
    return { order: 'ymd', certainty: 'likely' };
  if (dmy.numbers === mdy.numbers && twofold !== null)
    return { order, certainty: dotted ? 'likely' : 'open' };
  return { order, certainty: last.numbers + 1 < 0.9 * dates.ordered ? 'open' : certainty };
}
