import { Matrix } from 'ulmus';
import { expect, test } from 'vitest';
import { renderReport } from '#lib/cli/report/page';
import { ticksFor } from '#lib/cli/report/plot';
import { rankingOf } from '#lib/metrics/ranking';

const page = (results, text = 'title', curves = []) =>
  renderReport({
    title: text,
    facts: { [text]: text },
    scores: { [text]: 0.5 },
    warnings: [text],
    results,
    curves,
  });
const labelled = (actual, predicted) => ({
  actual,
  predicted,
  confidence: Float64Array.from(actual, () => 0.85),
});
const curve = (label, scores, isPositive, decided = { hits: 0, misses: 0 }) => ({
  label,
  ranking: rankingOf(Float64Array.from(scores), isPositive),
  decided,
});
const column = (values) => new Matrix(values.length, 1, Float64Array.from(values));
const valued = (actual, predicted, name = 'y') => ({
  targets: [name],
  actual: column(actual),
  predicted: column(predicted),
});
const matches = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

test('shows the confusions, and the share that was right at each probability', () => {
  const html = page(labelled([...'aaab'], [...'aabb']));
  expect(matches(html, /<span class="\w+"[^>]*>(\d+)</g)).toEqual(['2', '1', '0', '1']);
  // The plot spans 76 to 416 across, and 356 to 16 upwards.
  expect(html).toContain(`<circle cx="${76 + 0.85 * 340}" cy="${356 - 0.75 * 340}"`);
});

test('draws the ROC and precision-recall curves through every threshold', () => {
  // From the highest score down: a positive, a tie of both kinds, and a negative.
  const one = curve('a', [3, 2, 2, 1], (i) => i < 2, { hits: 1, misses: 0 });
  const html = page(labelled([...'aabb'], [...'abbb']), 'title', [one]);
  expect(html).toContain('<path d="M76 356L76 186L246 16L416 16"/><circle cx="76" cy="186"');
  expect(html).toContain('<path d="M76 16V16H246V129.3H416V186H416"/><circle cx="246" cy="16"');
  expect(html).toContain('<td>0.875</td><td>0.8333</td>');
});

test('of many curves, shows those with the least AUC, in few points', () => {
  const scores = Array.from({ length: 20_000 }, (_, i) => i);
  const curves = [5, 0, 9, 1, 8, 2, 7, 3, 6, 4].map((k) =>
    curve(`class${k}`, scores, (i) => i > 1500 * k && i % 3 === 0),
  );
  const html = page(labelled(['a'], ['a']), 'title', curves);
  expect(matches(html, /class="key c\d" title="class(\d)"/g).join('')).toBe('50127364');
  expect(html).not.toMatch(/NaN/);
  expect(html.length).toBeLessThan(2e5);
});

test("users' text stays text, and the page loads nothing", () => {
  const text = `"'><script src=x></script>&amp;`;
  for (const results of [labelled([text, 'b'], [text, text]), valued([1, 2], [1, 3], text)]) {
    const html = page(results, text, [curve(text, [1, 2], (i) => i === 0)]);
    expect(html).not.toMatch(/<script|<link|<img|url\(|&amp;/);
    expect(html).toContain('&#34;&#39;&#62;&#60;script src=x&#62;');
  }
});

test('stays small with many classes or rows', () => {
  const many = Array.from({ length: 20_000 }, (_, i) => i);
  const classes = page(labelled(many, many.with(777, 0)));
  expect(classes).toContain('19961 others');
  expect(classes).toContain('>777</bdi>');
  for (const html of [classes, page(valued(many, many))]) expect(html.length).toBeLessThan(3e5);
});

test.each([
  [[0], [0]],
  [
    [5, 5],
    [5, 5],
  ],
  [
    [1e-30, 2e-30],
    [1e-30, 3e-30],
  ],
  [
    [1e15, 1e15 + 1],
    [1e15, 1e15],
  ],
])('plots values without spread or of any size: %j', (actual, predicted) => {
  expect(page(valued(actual, predicted))).not.toMatch(/NaN|Infinity/);
});

test('ticks are round and enclose the range', () => {
  expect(ticksFor(0, 1)).toEqual([0, 0.2, 0.4, 0.6, 0.8, 1]);
  expect(ticksFor(-13, 71)).toEqual([-20, 0, 20, 40, 60, 80]);
});
