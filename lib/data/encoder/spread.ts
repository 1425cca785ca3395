// Where the numbers of a column lie. Spreads merge, as summaries do.
import type { Matrix } from '../../linalg/matrix.js';

export interface Spread {
  readonly numbers: number;
  readonly mean: number;
  readonly least: number;
  readonly greatest: number;
  readonly whole: boolean;
  /** The few least and greatest of the different values, outermost first. */
  readonly lowest?: readonly number[];
  readonly highest?: readonly number[];
}

export const EXTREMES = 4;

export class SpreadCounter {
  #numbers = 0;
  #sum = 0;
  #whole = true;
  /** The lowest are negated, so that both lists fall. */
  readonly #lowest = new Float64Array(EXTREMES).fill(-Infinity);
  readonly #highest = new Float64Array(EXTREMES).fill(-Infinity);

  add(value: number): void {
    this.#numbers++;
    this.#sum += value;
    this.#whole &&= Number.isInteger(value);
    if (value > this.#highest[EXTREMES - 1]) insert(this.#highest, value);
    if (-value > this.#lowest[EXTREMES - 1]) insert(this.#lowest, -value);
  }

  /** Adds column `k` at the listed rows from `begin`, up to a cell that is not finite. Gives its place. */
  addFinite({ data, cols }: Matrix, k: number, rows: Int32Array, begin: number): number {
    const [lowest, highest] = [this.#lowest, this.#highest];
    let sum = this.#sum;
    let whole = this.#whole;
    let at = begin;
    for (; at < rows.length; at++) {
      const value = data[rows[at] * cols + k];
      if (!Number.isFinite(value)) break;
      sum += value;
      whole &&= Number.isInteger(value);
      if (value > highest[EXTREMES - 1] && value !== highest[0]) insert(highest, value);
      if (-value > lowest[EXTREMES - 1] && -value !== lowest[0]) insert(lowest, -value);
    }
    this.#numbers += at - begin;
    this.#sum = sum;
    this.#whole = whole;
    return at;
  }

  spread(): Spread {
    const [least, greatest] = [-this.#lowest[0], this.#highest[0]];
    const mean = this.#sum / (this.#numbers || 1);
    return {
      numbers: this.#numbers,
      // The middle of the range stands in where the sum overflows.
      mean: Number.isFinite(mean) ? mean : least / 2 + greatest / 2,
      least,
      greatest,
      whole: this.#whole,
      lowest: Array.from(this.#lowest, (value) => -value).filter(Number.isFinite),
      highest: [...this.#highest].filter(Number.isFinite),
    };
  }
}

/** @param value above the last of the falling list */
function insert(list: Float64Array, value: number): void {
  let at = 0;
  while (list[at] > value) at++;
  if (list[at] === value) return;
  for (let j = EXTREMES - 1; j > at; j--) list[j] = list[j - 1];
  list[at] = value;
}

export function mergeSpreads(a: Spread, b: Spread): Spread {
  const numbers = a.numbers + b.numbers;
  const outermost = (side: 'lowest' | 'highest', sign: number): number[] =>
    [...new Set([...(a[side] ?? []), ...(b[side] ?? [])])]
      .sort((x, y) => sign * (x - y))
      .slice(0, EXTREMES);
  return {
    numbers,
    mean: numbers && a.mean * (a.numbers / numbers) + b.mean * (b.numbers / numbers),
    least: Math.min(a.least, b.least),
    greatest: Math.max(a.greatest, b.greatest),
    whole: a.whole && b.whole,
    lowest: outermost('lowest', 1),
    highest: outermost('highest', -1),
  };
}

/** A value is wild if it lies this many times the range of the others away from them. */
const WILD_GAP = 10;

/** The range without the wild values; undefined if there is none. */
export function tameRange({ lowest = [], highest = [] }: Spread): [number, number] | undefined {
  let found: [number, number] | undefined;
  for (const [i, low] of lowest.entries()) {
    for (const [j, high] of highest.entries()) {
      const gaps = [
        i > 0 ? low - lowest[i - 1] : Infinity,
        j > 0 ? highest[j - 1] - high : Infinity,
      ];
      if (i + j > 0 && high > low && Math.min(...gaps) > WILD_GAP * (high - low))
        found = [low, high];
    }
  }
  return found;
}

/**
 * The mean, less the last digits, which depend on how the rows were batched. Samples of rows are
 * drawn by hash, so a filled-in value must have the same bits in one process and over shards.
 */
export function steadyMean({ mean, least, greatest }: Spread): number {
  const step = 2 ** (Math.floor(Math.log2(Math.max(-least, greatest))) - 38);
  return step > 0 ? Math.min(Math.max(Math.round(mean / step) * step + 0, least), greatest) : mean;
}

/**
 * If the values differ, but only as one number does after different roundings: that number, and how
 * far from it other roundings may lie.
 */
export function roundingOf(spread: Spread): { mean: number; tolerance: number } | undefined {
  const { least, greatest, whole, highest = [] } = spread;
  if (whole || least === greatest) return undefined;
  const size = Math.max(-least, greatest);
  const inFloat32 =
    highest.length === 2 && (Math.fround(least) === greatest || Math.fround(greatest) === least);
  // What is left of 0.1 + 0.2 - 0.3 is tiny, and unlike a tiny measurement it has only a few bits.
  const aboutZero =
    size < 2 ** -46 && [least, greatest].every((value) => Number.isInteger(value * 2 ** 60));
  if (aboutZero) return { mean: 0, tolerance: 2 ** -46 };
  const isRounding = greatest - least <= 2 ** -46 * size || inFloat32;
  return isRounding ? { mean: least, tolerance: 2 ** -23 * size } : undefined;
}
