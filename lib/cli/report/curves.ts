// The ROC and precision-recall curves of a classifier or a detector.
import { averagePrecisionOf, type Ranking, rocAreaOf, totalsOf } from '../../metrics/ranking.js';
import type { Label } from '../../rows/targets.js';
import { figure, html, type Markup, table } from './markup.js';
import { DIAGONAL, plot, type Scales, ticksFor } from './plot.js';

/** A class against the rest. Both sides must have rows. */
export interface Curve {
  readonly label: Label;
  readonly ranking: Ranking;
  /** The rows that the model's own decision gives to the class, rightly and wrongly. */
  readonly decided: { readonly hits: number; readonly misses: number };
}

/** As many as the page has colours for. */
const MOST_CURVES = 8;

/** The place in a plot of a threshold with these true and false positives. */
type Place = (hits: number, misses: number) => [x: number, y: number];

/** Of too many curves, those with the least AUC are kept. They are taken one at a time. */
export function curveSection(all: Iterable<Curve>): Markup {
  const curves: (Curve & { readonly auc: number })[] = [];
  let count = 0;
  for (const curve of all) {
    count++;
    if (curves.push({ ...curve, auc: rocAreaOf(curve.ranking) }) <= MOST_CURVES) continue;
    const areas = curves.map(({ auc }) => auc);
    curves.splice(areas.lastIndexOf(Math.max(...areas)), 1);
  }
  if (count === 0) return html``;
  const legend = curves.map(({ label, ranking, auc }, k) => [
    html`<bdi class="key c${k}" title="${label}">${label}</bdi>`,
    figure(auc),
    figure(averagePrecisionOf(ranking)),
  ]);
  const omitted =
    count > curves.length
      ? ` Of ${count} classes, the ${curves.length} with the least AUC are shown.`
      : '';
  return html`<h2>ROC and precision-recall curves</h2>
<p>A curve follows one class against the rest as the threshold falls. Its dot is the model's own decision.${omitted}</p>
<div class="plots">${rocPlot(curves)}${precisionPlot(curves)}</div>
${table(['Class', 'AUC', 'Average precision'], legend)}`;
}

function shareAxis(title: string) {
  return { title, ticks: ticksFor(0, 1) };
}

function rocPlot(curves: readonly Curve[]): Markup {
  const caption = 'ROC. The dashed line is chance.';
  const [across, up] = ['False positive rate', 'Recall'].map(shareAxis);
  return plot(caption, across, up, ({ x, y }) => [
    DIAGONAL,
    ...curves.map((curve, k) => {
      const { positives, negatives } = totalsOf(curve.ranking);
      return drawn(curve, k, (hits, misses) => [x(misses / negatives), y(hits / positives)], false);
    }),
  ]);
}

function precisionPlot(curves: readonly Curve[]): Markup {
  const single = curves.length === 1;
  const caption = `Precision against recall.${single ? ' The dashed line is chance.' : ''}`;
  const [across, up] = ['Recall', 'Precision'].map(shareAxis);
  return plot(caption, across, up, (scales) => [
    ...(single ? [chanceLine(curves[0].ranking, scales)] : []),
    ...curves.map((curve, k) => {
      const { positives } = totalsOf(curve.ranking);
      const { x, y } = scales;
      return drawn(
        curve,
        k,
        (hits, misses) => [x(hits / positives), y(hits / (hits + misses))],
        true,
      );
    }),
  ]);
}

function chanceLine(ranking: Ranking, { x, y }: Scales): Markup {
  const { positives, negatives } = totalsOf(ranking);
  return html`<path class="ideal" d="M${x(0)} ${y(positives / (positives + negatives))}H${x(1)}"/>`;
}

/**
 * Points within a pixel of the last are left out, so that many rows do not make the page heavy.
 * @param stepped for precision, which has no value at no rows, and is not linear between thresholds
 */
function drawn(
  { label, ranking, decided }: Curve,
  k: number,
  place: Place,
  stepped: boolean,
): Markup {
  const { truePositives: hits, falsePositives: misses } = ranking;
  let last = stepped ? [place(0, 1)[0], place(hits[1], misses[1])[1]] : place(0, 0);
  let path = `M${last.join(' ')}`;
  for (let t = 1; t < hits.length; t++) {
    const [x, y] = place(hits[t], misses[t]);
    if (Math.hypot(x - last[0], y - last[1]) < 1 && t < hits.length - 1) continue;
    path += stepped ? `V${y}H${x}` : `L${x} ${y}`;
    last = [x, y];
  }
  const [cx, cy] = place(decided.hits, decided.misses);
  const dot = Number.isNaN(cy) ? '' : html`<circle cx="${cx}" cy="${cy}" r="4"/>`;
  return html`<g class="curve c${k}"><title>${label}</title><path d="${path}"/>${dot}</g>`;
}
