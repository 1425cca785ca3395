// Plots as inline SVG.
import { html, type Markup } from './markup.js';

export interface Axis {
  readonly title: string;
  /** Ascending. The axis runs from the first to the last. */
  readonly ticks: readonly number[];
}

/** The place of a value in the picture, along each axis. */
export interface Scales {
  x(value: number): number;
  y(value: number): number;
}

const [WIDTH, HEIGHT] = [440, 410];
const [LEFT, RIGHT, TOP, BOTTOM] = [76, 416, 16, 356];
const MOST_STEPS = 5;

/** Multiples of 1, 2 or 5 times a power of ten that enclose the range. */
export function ticksFor(least: number, greatest: number, leastStep = 0): number[] {
  const size = Math.max(Math.abs(least), Math.abs(greatest));
  const span = greatest / MOST_STEPS - least / MOST_STEPS;
  const rough = Math.max(span > 1e-9 * size ? span : size / 10 || 1, leastStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
  const first = Math.floor(least / step);
  const length = Math.max(Math.ceil(greatest / step) - first, 1) + 1;
  return Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}

export function rangeOf(values: Float64Array): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

function scaleOf({ ticks }: Axis, from: number, to: number): (value: number) => number {
  const [least, greatest] = [ticks[0], ticks[ticks.length - 1]];
  return (value) =>
    Math.round(10 * (from + ((to - from) * (value - least)) / (greatest - least))) / 10;
}

function tickText(tick: number): string {
  const [plain, scientific] = [`${tick}`, tick.toExponential()];
  return plain.length > 7 && scientific.length < plain.length ? scientific : plain;
}

/** A grid with labelled axes, under what `draw` returns. */
export function plot(
  caption: string,
  across: Axis,
  up: Axis,
  draw: (scales: Scales) => readonly Markup[],
): Markup {
  const [x, y] = [scaleOf(across, LEFT, RIGHT), scaleOf(up, BOTTOM, TOP)];
  const columns = across.ticks.map(
    (tick) => html`<path class="grid" d="M${x(tick)} ${TOP}V${BOTTOM}"/>
<text x="${x(tick)}" y="${BOTTOM + 18}">${tickText(tick)}</text>`,
  );
  const rows = up.ticks.map(
    (tick) => html`<path class="grid" d="M${LEFT} ${y(tick)}H${RIGHT}"/>
<text class="end" x="${LEFT - 6}" y="${y(tick) + 4}">${tickText(tick)}</text>`,
  );
  return html`<figure><svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${caption}">
${columns}${rows}
<text x="${(LEFT + RIGHT) / 2}" y="${HEIGHT - 12}">${across.title}</text>
<text transform="translate(14 ${(TOP + BOTTOM) / 2}) rotate(-90)">${up.title}</text>
${draw({ x, y })}
</svg><figcaption>${caption}</figcaption></figure>`;
}

/** The line on which both axes agree, if they have the same ticks. */
export const DIAGONAL = html`<path class="ideal" d="M${LEFT} ${BOTTOM}L${RIGHT} ${TOP}"/>`;

/** The bin of a value, among `bins` equal ones along the axis. */
export function binOf(value: number, { ticks }: Axis, bins: number): number {
  const share = (value - ticks[0]) / (ticks[ticks.length - 1] - ticks[0]);
  return Math.min(Math.max(Math.floor(share * bins), 0), bins - 1);
}

export function histogram(
  caption: string,
  across: Axis,
  values: Float64Array,
  bins: number,
): Markup {
  const counts = new Float64Array(bins);
  for (const value of values) counts[binOf(value, across, bins)]++;
  const up = { title: 'Rows', ticks: ticksFor(0, rangeOf(counts)[1], 1) };
  const width = (RIGHT - LEFT) / bins;
  return plot(caption, across, up, ({ y }) =>
    Array.from(counts, (count, bin) => {
      const [left, right] = [bin, bin + 0.94].map((edge) => (LEFT + edge * width).toFixed(1));
      const outline = `M${left} ${BOTTOM}V${y(count)}H${right}V${BOTTOM}`;
      return html`<path class="bar" d="${outline}"><title>${count} rows</title></path>`;
    }),
  );
}
