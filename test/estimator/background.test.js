// Asynchronous calls, seen from the caller's thread. Order is asserted here; times are benchmarked.
import { ElmClassifier, ElmRegressor, Matrix } from 'ulmus';
import { expect, test } from 'vitest';
import { blobs, seededRandom, waves } from '../../data/random.js';
import { expectClose, expectRejection } from '../support/expect.js';

const small = waves(100, 4, 1);
const randomRows = (rows) => new Matrix(rows, 4, new Float64Array(4 * rows).map(seededRandom(1)));
/** With 1500 nodes, this fit would take minutes. Every test that starts it also ends it. */
const endless = { X: randomRows(3_000_000), y: new Float32Array(3_000_000).map((_, i) => i % 7) };
const LARGE = { nodes: 1500, ridge: 1 };

/** Starts a fit, and resolves once it reports `stage`. */
function fitUntil(stage, model, { X, y }) {
  const controller = new AbortController();
  return new Promise((resolve, reject) => {
    const onProgress = (progress) => progress.stage === stage && resolve({ fit, controller });
    const fit = model.fitAsync(X, y, { signal: controller.signal, onProgress });
    fit.then(() => reject(new Error(`The fit ended without reporting ${stage}`)), reject);
  });
}

test('during a refit the event loop turns and the old model answers; an abort keeps it', async () => {
  const model = new ElmRegressor(LARGE).fit(small.X, small.y);
  const before = model.predict(small.X);
  const { fit, controller } = await fitUntil('statistics', model, endless);
  expect(model.predict(small.X)).toEqual(before);
  expect(await model.predictAsync(small.X, { onProgress() {} })).toEqual(before);
  controller.abort('enough');
  await expectRejection(fit, 'ABORTED');
  await expect(fit).rejects.toMatchObject({ name: 'AbortError', cause: 'enough' });
  expect(model.predict(small.X)).toEqual(before);
});

test('aborted fits free their workers', async () => {
  // The pool has fewer workers than this, unless the machine is large.
  for (let round = 0; round < 4; round++) {
    const { fit, controller } = await fitUntil('statistics', new ElmRegressor(LARGE), endless);
    controller.abort();
    await expectRejection(fit, 'ABORTED');
  }
  expect((await new ElmRegressor({ nodes: 9 }).fitAsync(small.X, small.y)).isFitted).toBe(true);
});

test('a signal that is already aborted, or a listener that throws, stops the call', async () => {
  const model = new ElmRegressor(LARGE);
  await expectRejection(
    model.fitAsync(small.X, small.y, { signal: AbortSignal.abort() }),
    'ABORTED',
  );
  for (const failAt of ['preparing', 'done']) {
    const onProgress = ({ stage }) => {
      if (stage === failAt) throw new Error('from the listener');
    };
    await expect(model.fitAsync(small.X, small.y, { onProgress })).rejects.toThrow(
      'from the listener',
    );
  }
  expect(model.isFitted).toBe(false);
  await expectRejection(
    model.fitAsync(small.X, small.y, { signal: 1 }),
    'INVALID_OPTION',
    /AbortSignal/,
  );
});

test('progress never falls, and ends at 1', async () => {
  const { X, y } = blobs(8000, 4, 3, 1);
  const fractions = [];
  await new ElmClassifier({ nodes: 800 }).fitAsync(X, y, {
    onProgress: ({ fraction }) => fractions.push(fraction),
  });
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
});

test('errors from the worker keep their class and code', async () => {
  const X = randomRows(100);
  X.data[6] = Number.NaN;
  await expectRejection(
    new ElmRegressor().fitAsync(X, small.y),
    'INVALID_INPUT',
    /row 1, column 2/,
  );
});

test('of overlapping fits, the one started last wins', async () => {
  const model = new ElmRegressor({ nodes: 9 });
  const earlier = model.fitAsync(small.X, small.y);
  const expected = model.fit(small.X.slice(50), small.y.slice(50)).predict(small.X);
  await earlier;
  expect(model.predict(small.X)).toEqual(expected);
});

test('a small input is copied before the call returns, and the caller keeps its buffer', async () => {
  const X = randomRows(100);
  const expected = new ElmRegressor({ nodes: 9 }).fit(X, small.y).predict(small.X);
  const fit = new ElmRegressor({ nodes: 9 }).fitAsync(X, small.y);
  X.data.fill(Number.NaN);
  expect((await fit).predict(small.X)).toEqual(expected);
  expect(X.data).toHaveLength(400);
});

test('a large input that is detached while it is copied gives an error', async () => {
  const X = randomRows(endless.X.rows);
  const fit = new ElmRegressor(LARGE).fitAsync(X, endless.y);
  structuredClone(X.data.buffer, { transfer: [X.data.buffer] });
  await expectRejection(fit, 'INVALID_INPUT', /detached/);
});

test('500 predictions at once are all right', async () => {
  const model = new ElmRegressor(LARGE).fit(small.X, small.y);
  const batches = Array.from({ length: 500 }, (_, i) => small.X.slice(i % 50, 50 + (i % 50)));
  const results = await Promise.all(batches.map((batch) => model.predictAsync(batch)));
  const all = model.predict(small.X);
  for (const [i, result] of results.entries())
    expectClose(result, all.slice(i % 50, 50 + (i % 50)));
});
