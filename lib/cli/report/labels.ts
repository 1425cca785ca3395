// A classifier's or a detector's part of the report: confusions, each class's scores, calibration.

import { type Matrix64, row } from '../../linalg/matrix.js';
import { type LabelOutcome, labelOutcome } from '../../metrics/outcomes.js';
import { classScoresOf, confusionOf } from '../../metrics/scores.js';
import type { Label } from '../../rows/targets.js';
import { figure, html, type Markup, table } from './markup.js';
import { binOf, DIAGONAL, histogram, plot, ticksFor } from './plot.js';

export interface LabelResults {
  readonly actual: ArrayLike<Label>;
  readonly predicted: ArrayLike<Label>;
  /** The probability of each row's predicted label. A detector has none. */
  readonly confidence?: Float64Array;
}

/** More classes make a matrix that no screen holds. */
const MOST_CLASSES = 40;
const MOST_IN_LARGE_CELLS = 10;
const BINS = 10;

export function labelSections(
  { actual, predicted, confidence }: LabelResults,
  curves: Markup,
): Markup {
  const outcome = labelOutcome(actual, predicted);
  const { names, counts } = shownClasses(outcome);
  const scores = classScoresOf(counts).map(({ support, precision, recall, f1 }, k) => [
    names[k],
    ...[support, precision, recall, f1].map(figure),
  ]);
  const calibration =
    confidence &&
    html`<h2>Calibration</h2>
<div class="plots">${calibrationPlots(outcome, confidence)}</div>`;
  return html`<h2>Confusion matrix</h2>
<p>A row for each actual class and a column for each predicted one, shaded by the share of the row.</p>
${confusionTable(names, counts)}
${curves}
${calibration ?? ''}
<h2>Classes</h2>
${table(['Class', 'Rows', 'Precision', 'Recall', 'F1'], scores)}`;
}

/** Of too many classes, those with the fewest errors are pooled. */
function shownClasses({ classes, actual, predicted }: LabelOutcome): {
  names: Markup[];
  counts: Matrix64;
} {
  const errors = new Int32Array(classes.length);
  for (const [i, k] of actual.entries()) errors[k] += Number(predicted[i] !== k);
  const shown = Int32Array.from(classes.keys())
    .sort((a, b) => errors[b] - errors[a])
    .slice(0, classes.length > MOST_CLASSES ? MOST_CLASSES - 1 : MOST_CLASSES)
    .sort();
  const names = Array.from(shown, (k) => html`<bdi title="${classes[k]}">${classes[k]}</bdi>`);
  if (shown.length < classes.length)
    names.push(html`<i>${classes.length - shown.length} others</i>`);
  const places = new Int32Array(classes.length).fill(shown.length);
  for (const [place, k] of shown.entries()) places[k] = place;
  const [rows, columns] = [actual, predicted].map((indices) => indices.map((k) => places[k]));
  return { names, counts: confusionOf(rows, columns, names.length, null) };
}

function confusionTable(names: readonly Markup[], counts: Matrix64): Markup {
  const rows = classScoresOf(counts).map(({ support }, k) => {
    const cells = Array.from(row(counts, k), (count, j) => {
      if (count === 0) return html`<span class="none">0</span>`;
      // The root keeps rare confusions visible.
      const shade = (0.6 * Math.sqrt(count / support)).toFixed(2);
      return html`<span class="${j === k ? 'hit' : 'miss'}" style="--shade:${shade}">${count}</span>`;
    });
    return [names[k], ...cells];
  });
  return html`<div class="confusion ${names.length > MOST_IN_LARGE_CELLS ? '' : 'large'}">${table(['', ...names], rows)}</div>`;
}

function calibrationPlots({ actual, predicted }: LabelOutcome, confidence: Float64Array): Markup[] {
  const across = { title: 'Probability of the predicted class', ticks: ticksFor(0, 1) };
  const bins = Array.from({ length: BINS }, () => ({ rows: 0, claimed: 0, right: 0 }));
  confidence.forEach((probability, i) => {
    const bin = bins[binOf(probability, across, BINS)];
    bin.rows += 1;
    bin.claimed += probability;
    bin.right += Number(actual[i] === predicted[i]);
  });
  const points = bins
    .filter(({ rows }) => rows > 0)
    .map(({ rows, claimed, right }) => ({ rows, claimed: claimed / rows, right: right / rows }));
  const caption =
    'On the dashed line, probabilities mean what they say; below it, the model is too sure. ' +
    'Larger points stand for more rows.';
  const up = { ...across, title: 'Share predicted correctly' };
  const curve = plot(caption, across, up, ({ x, y }) => [
    DIAGONAL,
    ...points.map(({ rows, claimed, right }) => {
      const radius = (2.5 + 6 * Math.sqrt(rows / confidence.length)).toFixed(1);
      return html`<circle cx="${x(claimed)}" cy="${y(right)}" r="${radius}"><title>${rows} rows</title></circle>`;
    }),
  ]);
  return [curve, histogram('How sure the model was.', across, confidence, BINS)];
}
