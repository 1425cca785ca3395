import { Matrix } from 'ulmus';
import { expect, test } from 'vitest';
import { renderReport } from '#lib/cli/report/page';
import { ticksFor } from '#lib/cli/report/plot';

const page = (results, text = 'title') =>
  renderReport({ title: text, facts: { [text]: text }, scores: { [text]: 0.5 }, results });
const labelled = (actual, predicted) => ({
  actual,
  predicted,
  confidence: Float64Array.from(actual, () => 0.85),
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

test("users' text stays text, and the page loads nothing", () => {
  const text = `"'><script src=x></script>&amp;`;
  for (const results of [labelled([text, 'b'], [text, text]), valued([1, 2], [1, 3], text)]) {
    const html = page(results, text);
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
