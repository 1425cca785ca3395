// An online pipeline that is taught a row at a time.
import { loadModel, OsElmClassifier, OsElmRegressor, Pipeline } from 'ulmus';
import { expect, test } from 'vitest';
import { expectClose, expectRefusal } from '../support/expect.js';
import { repeat } from '../support/tables.js';

const rows = repeat(230, (i) => ({
  note: `secret ${i}`,
  x: Math.sin(i),
  colour: i === 220 ? 'late' : ['red', 'green', 'blue'][i % 3],
  y: 5 * (i % 3) + Math.sin(i),
}));
const step = () => new OsElmRegressor({ nodes: 12, ridge: 0.01, scale: 'auto' });
const make = () => new Pipeline([step()], { ignore: ['note'] });

test('the first 200 rows fix the encoder, also across a save', async () => {
  let model: Pipeline = make();
  for (const [i, row] of rows.entries()) {
    model.partialFit([row], 'y');
    if (i === 2) expect(model.report.features).toHaveLength(4);
    if (i % 50 === 0) model = await loadModel(model.toBytes(), Pipeline);
  }
  const expected = make().fit(rows.slice(0, 200), 'y').partialFit(rows.slice(200));
  expect(model.report).toMatchObject({ rows: 230, features: expected.report.features });
  expectClose(model.predict(rows), expected.predict(rows), 1e-7);
  expect(model.score(rows)).toBeGreaterThan(0.95);
});

test('on numbers it equals its step at every row, with y and weights as values', () => {
  const [model, plain] = [new Pipeline([step()]), step()];
  for (const [i, { x, y }] of rows.slice(0, 70).entries()) {
    const options = { sampleWeight: [1 + (i % 2)] };
    model.partialFit([[x, i]], [y], options);
    plain.partialFit([[x, i]], [y], options);
    expectClose(model.predict([[0.5, 3]]), plain.predict([[0.5, 3]]), 1e-7);
  }
});

test('later rows may bring columns and kinds of label, in any order', () => {
  const model = new Pipeline([new OsElmClassifier({ nodes: 5 })])
    .partialFit([{ a: 1, b: null, y: 1 }], 'y')
    .partialFit([{ y: 'many', c: 4, b: 'u', a: 2 }])
    .partialFit([[3, 'v', 'many', 5]]);
  expect(model.report.features).toEqual(['a', 'b=u', 'b=v', 'b is missing', 'c', 'c is missing']);
  expect(model.classes).toEqual(['1', 'many']);
  expect(model.predict([{ a: 1 }])).toHaveLength(1);
});

test('a bad row changes nothing, and ignored cells are not held', () => {
  const model = make().partialFit(rows.slice(0, 5), 'y');
  const before = model.toBytes();
  expect(Buffer.from(before).includes('secret')).toBe(false);
  expectRefusal(
    () => model.partialFit([{ ...rows[5], x: 'oops' }]),
    'INVALID_INPUT',
    /row 0.*'oops'/,
  );
  expectRefusal(
    () => model.partialFit([{ x: 1, y: 1 }]),
    'INVALID_INPUT',
    /lacks the column 'colour'/,
  );
  expect(model.toBytes()).toEqual(before);
});
