// What the table encoder does for a pipeline that ends in an anomaly detector.
import { KernelOneClass, loadModel, Pipeline } from 'ulmus';
import { expect, test } from 'vitest';
import { seededRandom } from '../../data/random.js';
import { noticesOf, repeat } from '../support/tables.js';

const random = seededRandom(1);
const HOUR = 3_600_000;
const detector = async (rows: Record<string, unknown>[]) =>
  loadModel<Pipeline<KernelOneClass>>(
    new Pipeline([new KernelOneClass()]).fit(rows).toBytes(),
    Pipeline,
  );

test.each([
  { seen: [0.3, 0.1 + 0.2], rounded: 0.7 - 0.4, changed: 0.31 },
  { seen: [0.3, Math.fround(0.3)], rounded: 0.1 + 0.2, changed: 0.31 },
  { seen: [0, 0.1 + 0.2 - 0.3], rounded: 0.7 + 0.1 - 0.8, changed: 0.01 },
])('a column of $seen shows a change to $changed, and no rounding', async (column) => {
  const model = await detector(repeat(100, (i) => ({ x: random(), rate: column.seen[i % 2] })));
  const rows = [column.seen[0], column.rounded, column.changed].map((rate) => ({ x: 0.5, rate }));
  const scores = model.anomalyScore(rows);
  expect(scores[1]).toBe(scores[0]);
  expect(model.predict(rows)).toEqual([false, false, true]);
});

test('far values are named, without doubt of the result', async () => {
  const model = await detector(repeat(50, () => ({ x: random() })));
  expect(noticesOf(model, [{ x: 9 }])).toEqual([
    "Cells far outside the training range: 1 in column 'x' (the first 9).",
  ]);
});

test('a row is no outlier for being later, but is for its hour', async () => {
  const at = (day: number, hour: number) => ({
    when: new Date(Date.UTC(2024, 0, 1 + day) + hour * HOUR),
    x: random(),
  });
  const officeHours = (first: number) => repeat(280, (i) => at(first + (i >> 3), 9 + (i % 8)));
  const model = await detector(officeHours(0));
  expect(model.predict(officeHours(100)).filter(Boolean).length).toBeLessThan(0.15 * 280);
  expect(model.predict([at(100, 2)])).toEqual([true]);
});

test('dates that span no cycle are left out, unless they are all there is', async () => {
  const rows = repeat(50, (i) => ({ when: new Date(Date.UTC(2024, 0, 1, 0, i)), x: random() }));
  const { features, notices } = (await detector(rows)).report;
  expect(features).toEqual(['x']);
  expect(notices).toEqual([expect.stringMatching(/'when' is left out: its dates span no cycle/)]);
  expect((await detector(rows.map(({ when }) => ({ when })))).report.features).toEqual(['when']);
});
