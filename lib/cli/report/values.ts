// A regressor's part of the report: predicted against actual values, and the errors.
import { type Matrix64, row } from '../../linalg/matrix.js';
import { transpose } from '../../linalg/products.js';
import { randomSubset } from '../../linalg/sampling.js';
import { html, type Markup } from './markup.js';
import { DIAGONAL, histogram, plot, rangeOf, ticksFor } from './plot.js';

export interface ValueResults {
  /** The name of each column. */
  readonly targets: readonly string[];
  readonly actual: Matrix64;
  readonly predicted: Matrix64;
}

/** More points would only make the page heavy. */
const MOST_POINTS = 3000;
const BINS_PER_TICK = 5;

export function valueSections({ targets, actual, predicted }: ValueResults): Markup {
  const [truths, answers] = [transpose(actual), transpose(predicted)];
  const sections = targets.map((target, k) => {
    const [truth, answer] = [row(truths, k), row(answers, k)];
    return html`<h2>Predicted against actual <bdi>${target}</bdi></h2>
<div class="plots">${scatterPlot(truth, answer)}${errorPlot(truth, answer)}</div>\n`;
  });
  return html`${sections}`;
}

function scatterPlot(actual: Float64Array, predicted: Float64Array): Markup {
  const ticks = ticksFor(...rangeOf(Float64Array.of(...rangeOf(actual), ...rangeOf(predicted))));
  const shown = randomSubset(actual.length, Math.min(actual.length, MOST_POINTS), 0);
  const sample = shown.length < actual.length ? ` A random ${shown.length} rows are shown.` : '';
  const caption = `On the dashed line, a prediction is exact.${sample}`;
  return plot(caption, { title: 'Actual', ticks }, { title: 'Predicted', ticks }, ({ x, y }) => [
    ...Array.from(
      shown,
      (i) => html`<circle class="dot" cx="${x(actual[i])}" cy="${y(predicted[i])}" r="2.5"/>`,
    ),
    DIAGONAL,
  ]);
}

function errorPlot(actual: Float64Array, predicted: Float64Array): Markup {
  const errors = predicted.map((value, i) => value - actual[i]);
  const across = { title: 'Predicted minus actual', ticks: ticksFor(...rangeOf(errors)) };
  const bins = BINS_PER_TICK * (across.ticks.length - 1);
  return histogram('The errors of all rows.', across, errors, bins);
}
