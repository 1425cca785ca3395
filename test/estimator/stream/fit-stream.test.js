import { Readable } from 'node:stream';
import { ApproxKernelElmClassifier, ElmClassifier, ElmRegressor, OsElmRegressor } from 'ulmus';
import { describe, expect, test } from 'vitest';
import { blobs, waves } from '../../../data/random.js';
import { expectClose, expectRejection } from '../../support/expect.js';
import { byLabelDescending, inBatches, part, scoresOf, toMatrix } from '../../support/streams.js';

// More rows than two blocks hold, and than any sample does.
const labelled = byLabelDescending(blobs(36_000, 4, 3, 1));
const values = waves(3000, 4, 1);
const fresh = waves(20, 4, 9).X;

async function expectAsFit(Class, options, data, source, tolerance = 1e-9) {
  const whole = new Class(options).fit(data.X, data.y);
  const streamed = await new Class(options).fitStream(source);
  expectClose(scoresOf(streamed, fresh), scoresOf(whole, fresh), tolerance);
  for (const key of ['ridge', 'selection', 'solver', 'fallback', 'form'])
    expect(streamed.report[key]).toBe(whole.report[key]);
  return { whole, streamed };
}

describe('a source that can be reopened', () => {
  test.each([
    [ElmClassifier, {}],
    [ElmClassifier, { classWeight: 'balanced' }],
    [ApproxKernelElmClassifier, { classWeight: { a: 3 } }],
  ])(
    'gives the ridge and probabilities of fit, from the same sample of rows (%#)',
    async (Class, options) => {
      const data = part(labelled, 0, 35_000);
      const source = () => inBatches(data, 5000);
      const { whole, streamed } = await expectAsFit(Class, { nodes: 16, ...options }, data, source);
      expectClose(streamed.predictProba(fresh), whole.predictProba(fresh), 1e-6);
    },
  );

  test.each([
    ['fewer rows than nodes', { nodes: 60 }, part(values, 0, 40)],
    [
      'rows that repeat',
      { nodes: 20 },
      { X: values.X.map((_, i) => values.X[i % 50]), y: values.y.map((_, i) => i % 50) },
    ],
    ['ridge 0', { nodes: 20, ridge: 0, solver: 'qr' }, values],
    [
      'a fallback, for which it reads again',
      { nodes: 20, activation: 'linear', ridge: 1e-30 },
      values,
    ],
    [
      'several targets',
      { nodes: 20, scale: 'minmax' },
      { ...values, y: values.y.map((y) => [y, 1e6 - y]) },
    ],
  ])('equals fit with %s', async (_, options, data) => {
    await expectAsFit(ElmRegressor, options, data, () => inBatches(data, 700));
  });

  test('sums again in float64 if float32 is too coarse', async () => {
    const options = { nodes: 30, precision: 'float32', gain: 0.05, ridge: 1e-7 };
    const { whole } = await expectAsFit(
      ElmRegressor,
      options,
      values,
      () => inBatches(values, 700),
      1e-3,
    );
    expect(whole.report.fallback).toMatch(/float64 sums/);
  });

  test('must start afresh', async () => {
    const once = inBatches(values, 700).values();
    const fit = new ElmRegressor({ nodes: 5 }).fitStream(() => once);
    await expectRejection(fit, 'INVALID_INPUT', /3000 rows at first, but 0/);
  });
});

describe('a source that is read once', () => {
  const options = { nodes: 16, scale: 'none' };

  test('may be a Node stream, and bring new labels at any time', async () => {
    await expectAsFit(ElmClassifier, options, labelled, Readable.from(inBatches(labelled, 999)));
  });

  test('may reuse its memory, change its element type and give empty batches', async () => {
    const data = {
      ...values,
      X: values.X.map((row, i) => row.map((x) => (i < 1500 ? Math.round(Math.abs(x)) : x))),
    };
    function* source() {
      const X = toMatrix(data.X.slice(0, 5), Uint8Array);
      for (const batch of inBatches(part(data, 0, 1500), 5)) {
        X.data.set(batch.X.flat());
        yield { X, y: batch.y };
      }
      yield* [{ X: [], y: [] }, part(data, 1500)];
    }
    await expectAsFit(ElmRegressor, options, data, source());
  });

  test.each([
    [100, 100],
    [1, 200],
  ])('in batches of %i takes its scaler from the first %i rows', async (size, rows) => {
    const settings = { nodes: 16, ridge: 1 };
    const streamed = await new ElmRegressor(settings).fitStream(inBatches(values, size));
    const [head, rest] = [part(values, 0, rows), part(values, rows)];
    const online = new OsElmRegressor(settings).fit(head.X, head.y).partialFit(rest.X, rest.y);
    expectClose(streamed.predict(fresh), online.predict(fresh));
  });

  test('solves singular sums without its rows, and says so', async () => {
    const singular = { ...options, activation: 'linear', ridge: 1e-30 };
    const { streamed } = await expectAsFit(
      ElmRegressor,
      singular,
      values,
      inBatches(values, 700),
      1e-7,
    );
    expect(streamed.report).toMatchObject({ solver: 'svd', rank: 4 });
  });

  test('cannot be balanced', async () => {
    const fit = new ElmClassifier({ classWeight: 'balanced' }).fitStream([labelled]);
    await expectRejection(fit, 'UNSUPPORTED', /Pass a function/);
  });
});

describe('while it runs', () => {
  const [first, second] = inBatches(values, 1500);

  test('progress rises to 1 and counts rows', async () => {
    const seen = [];
    await new ElmRegressor({ nodes: 8 }).fitStream(() => [first, second], {
      onProgress: (progress) => seen.push(progress),
    });
    const fractions = seen.map(({ fraction }) => fraction);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect([seen[0].stage, seen.at(-1)]).toEqual([
      'preparing',
      { stage: 'done', fraction: 1, rows: 3000 },
    ]);
  });

  test('an endless synchronous source lets timers in, and is closed by an abort', async () => {
    const controller = new AbortController();
    let [pulled, closed] = [0, false];
    function* endless() {
      try {
        for (;;) {
          if (++pulled === 30) setTimeout(() => controller.abort());
          yield first;
        }
      } finally {
        closed = true;
      }
    }
    const model = new ElmRegressor({ nodes: 200 });
    await expectRejection(model.fitStream(endless(), { signal: controller.signal }), 'ABORTED');
    expect([closed, model.isFitted]).toEqual([true, false]);
  });

  test('the source is not read far ahead of the work', async () => {
    let pulled = 0;
    function* endless() {
      for (; ; pulled++) yield first;
    }
    // The first block fails on the worker, by when only the second may have been read.
    const fit = new ElmClassifier({ nodes: 1e6 }).fitStream(endless());
    await expectRejection(fit, 'OUT_OF_MEMORY');
    expect(pulled * first.y.length).toBeLessThan(2 ** 12 + 2 ** 13 + first.y.length);
  });

  test('an abort does not wait for a stalled stream', async () => {
    const stream = new Readable({ objectMode: true, read() {} });
    stream.push(first);
    const fit = new ElmRegressor({ nodes: 8 }).fitStream(stream, {
      signal: AbortSignal.timeout(100),
    });
    await expectRejection(fit, 'ABORTED');
    expect(stream.destroyed).toBe(true);
  });

  test('a failure names its batch, and leaves the model as it was', async () => {
    const model = new ElmRegressor({ nodes: 8 }).fit(first.X, first.y);
    const before = model.predict(fresh);
    const broken = toMatrix(second.X.with(7, [0, Number.NaN, 0, 0]));
    for (const [source, pattern] of [
      [[first, { ...second, X: broken }], /In batch 1: X at row 7, column 1/],
      [[first, { X: [[1]], y: [1] }], /In batch 1: X has 1 columns/],
      [[first, null], /In batch 1: A batch must be/],
      [[{ ...first, sampleWeight: first.y.map(() => 0) }], /weight 0/],
      [[], /no rows/],
      ['rows.csv', /The source must be/],
      [() => first, /The source must be/],
    ]) {
      await expectRejection(model.fitStream(source), 'INVALID_INPUT', pattern);
    }
    const failure = new Error('the disk is gone');
    async function* failing() {
      yield first;
      throw failure;
    }
    await expect(model.fitStream(failing())).rejects.toBe(failure);
    expect(model.predict(fresh)).toEqual(before);
  });
});
