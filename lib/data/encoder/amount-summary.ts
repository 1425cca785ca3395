// What the amounts of a column are under each decimal mark.
import { type Amount, showsMark, valueOfAmount } from '../amounts.js';
import type { Decimal } from '../cells.js';
import { mergeSpreads, type Spread, SpreadCounter } from './spread.js';

export interface AmountSummary {
  /** The mark of the table. */
  readonly decimal: Decimal;
  /** The column's other numbers, which no mark changes. */
  readonly plain: Spread;
  readonly under: Readonly<Record<Decimal, Spread>>;
  /** How many fit that mark only. */
  readonly shown: Readonly<Record<Decimal, number>>;
  readonly sure: number;
  /** The first two. */
  readonly currencies: readonly string[];
}

function byMark<T>(make: (mark: Decimal) => T): Record<Decimal, T> {
  return { '.': make('.'), ',': make(',') };
}

export class AmountCounter {
  readonly #under = byMark(() => new SpreadCounter());
  readonly #shown = byMark(() => 0);
  readonly #currencies = new Set<string>();
  #sure = 0;

  add(amount: Amount): void {
    for (const mark of ['.', ','] as const) {
      this.#under[mark].add(valueOfAmount(amount, mark));
      this.#shown[mark] += Number(showsMark(amount, mark));
    }
    this.#sure += Number(amount.sure);
    if (amount.currency && this.#currencies.size < 2) this.#currencies.add(amount.currency);
  }

  summary(plain: Spread, decimal: Decimal): AmountSummary {
    return {
      decimal,
      plain,
      under: byMark((mark) => this.#under[mark].spread()),
      shown: this.#shown,
      sure: this.#sure,
      currencies: [...this.#currencies],
    };
  }
}

type Column = Spread & { readonly amounts?: AmountSummary | undefined };

export function mergeAmounts(first: Column, second: Column): AmountSummary | undefined {
  const [a, b] = [first.amounts, second.amounts];
  const any = a ?? b;
  if (!any) return undefined;
  const plain = mergeSpreads(a?.plain ?? first, b?.plain ?? second);
  if (!a || !b) return { ...any, plain };
  return {
    // A file may show its mark only after its first batch.
    decimal: b.decimal,
    plain,
    under: byMark((mark) => mergeSpreads(a.under[mark], b.under[mark])),
    shown: byMark((mark) => a.shown[mark] + b.shown[mark]),
    sure: a.sure + b.sure,
    currencies: [...new Set([...a.currencies, ...b.currencies])].slice(0, 2),
  };
}
