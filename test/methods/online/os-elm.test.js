import {
  ElmClassifier,
  ElmRegressor,
  loadModel,
  Matrix,
  metrics,
  OsElmClassifier,
  OsElmRegressor,
} from 'ulmus';
import { describe, expect, test } from 'vitest';
import { loadDataSet, splitAt } from '../../../data/load.js';
import { blobs, seededRandom, waves } from '../../../data/random.js';
import { lagged, mackeyGlass } from '../../../data/series.js';
import { expectClose, expectRefusal, expectRejection } from '../../support/expect.js';
import {
  byLabelDescending,
  expectUnchangedBy,
  inBatches,
  part,
  retrained,
  toMatrix,
} from '../../support/streams.js';

const values = waves(600, 4, 1);
const labelled = blobs(600, 4, 4, 1);
const fresh = waves(20, 4, 2).X;
const learn = (model, { X, y }) => model.partialFit(X, y);
const forget = (model, { X, y }) => model.forget(X, y);
const fit = (model, { X, y }) => model.fit(X, y);

describe('learning', () => {
  test.each([1, 7, 150])('in chunks of %i, with late labels, equals the plain ELM', (size) => {
    const options = { nodes: 48, ridge: 1e-3, scale: 'none' };
    const model = new OsElmClassifier(options);
    for (const batch of inBatches(byLabelDescending(labelled), size))
      learn(model, batch).predict(batch.X);
    expectClose(
      model.decisionFunction(fresh),
      fit(new ElmClassifier(options), labelled).decisionFunction(fresh),
      1e-8,
    );
    expectClose(
      model.predictProba(fresh),
      fit(new OsElmClassifier(options), labelled).predictProba(fresh),
      1e-8,
    );
  });

  test('takes covariance updates only while answers and small chunks alternate', () => {
    const model = fit(new OsElmRegressor({ nodes: 60 }), part(values, 0, 300));
    expect(learn(model, part(values, 300, 305)).report.update).toBe('covariance');
    for (const batch of inBatches(part(values, 305, 350), 1)) learn(model, batch);
    expect(model.report.update).toBe('gram');
    expect(learn(model, part(values, 350, 351)).report.update).toBe('covariance');
    expect(learn(model, part(values, 351, 400)).report).toMatchObject({
      update: 'gram',
      weight: 400,
    });
  });

  test('has a state whose size does not depend on the rows', () => {
    const model = fit(new OsElmRegressor({ nodes: 30 }), part(values, 0, 50));
    const before = model.toBytes().length;
    for (const batch of inBatches(values, 7)) learn(model, batch);
    expect(model.toBytes().length / before).toBeCloseTo(1, 2);
  });

  test('does not drift over 20000 rows that are each followed by an answer', () => {
    const [rows, random] = [20_000, seededRandom(1)];
    const X = new Matrix(rows, 4, Float64Array.from({ length: 4 * rows }, random.normal));
    const y = Float64Array.from({ length: rows }, (_, i) => Math.sin(X.data[4 * i]));
    const options = { nodes: 12, ridge: 1e-6, scale: 'none' };
    const model = new OsElmRegressor(options);
    for (let i = 0; i < rows; i++) {
      const row = [X.data.subarray(4 * i, 4 * i + 4)];
      model.partialFit(row, [y[i]]).predict(row);
    }
    expect(model.report.update).toBe('covariance');
    expectClose(model.predict(fresh), new ElmRegressor(options).fit(X, y).predict(fresh), 1e-10);
  });

  test('in int8 takes bytes row by row as it does at once', () => {
    const X = labelled.X.map((row) => row.map((value) => Math.round(128 + 12 * value)));
    const start = () =>
      new OsElmClassifier({ nodes: 30, precision: 'int8', scale: 'max' }).fit(
        toMatrix(X, Uint8Array),
        labelled.y,
      );
    const byRow = start();
    for (const [i, row] of X.entries())
      byRow.partialFit(toMatrix([row], Uint8Array), [labelled.y[i]]);
    const atOnce = start().partialFit(toMatrix(X, Uint8Array), labelled.y);
    expectClose(byRow.decisionFunction(X), atOnce.decisionFunction(X));
  });

  test('has probabilities near those of a calibration on left-out rows, and a good automatic ridge', () => {
    const { train, test: other } = splitAt(loadDataSet('digits'), 1200);
    const [online, plain] = [OsElmClassifier, ElmClassifier].map((Class) =>
      fit(new Class({ nodes: 200, ridge: 'auto' }), train),
    );
    const [ours, reference] = [online, plain].map((model) =>
      metrics.logLoss(other.y, model.predictProba(other.X)),
    );
    expect(ours).toBeLessThan(1.25 * reference);
    expect(Math.abs(Math.log2(online.report.ridge / plain.report.ridge))).toBeLessThanOrEqual(2);
  });
});

describe('ridge 0', () => {
  const series = lagged(mackeyGlass(1600), [50, 56, 62, 68]);
  const options = {
    nodes: 80,
    activation: 'sigmoid',
    weights: 'uniform',
    gain: 1.2,
    scale: 'none',
    ridge: 0,
  };
  const exact = (data) =>
    fit(new ElmRegressor({ ...options, solver: 'qr' }), data).predict(series.X);

  test('keeps a QR factor, which learns and forgets where the Gram matrix is singular', () => {
    const model = new OsElmRegressor(options);
    for (const batch of inBatches(series, 20)) learn(model, batch);
    expect(model.report).toMatchObject({ update: 'qr', solver: 'qr' });
    expectClose(model.predict(series.X), exact(series), 1e-6);
    expectClose(
      forget(model, part(series, 1300)).predict(series.X),
      exact(part(series, 0, 1300)),
      1e-6,
    );
  });

  test('gives the fit of least norm while rows are too few', () => {
    const [few, wide] = [part(values, 0, 25), { nodes: 40, ridge: 0, scale: 'none' }];
    const model = forget(fit(new OsElmRegressor(wide), part(values, 0, 30)), part(values, 25, 30));
    expectClose(model.predict(fresh), fit(new ElmRegressor(wide), few).predict(fresh), 1e-6);
  });
});

describe('a forgetting factor', () => {
  test.each([0.1, 0])('weighs each row by its age, at ridge %d', (ridge) => {
    const model = new OsElmRegressor({ nodes: 20, ridge, forgettingFactor: 0.99 });
    for (const [begin, end] of [
      [0, 100],
      [100, 101],
      [101, 400],
      [400, 420],
      [420, 600],
    ])
      learn(model, part(values, begin, end)).predict(fresh);
    const sampleWeight = values.y.map((_, i) => 0.99 ** (599 - i));
    expectClose(model.predict(fresh), retrained(model, { ...values, sampleWeight }, fresh), 1e-8);
  });

  test('rules out forget and fitStream', async () => {
    const model = fit(new OsElmRegressor({ nodes: 5, forgettingFactor: 0.9 }), values);
    expectRefusal(() => forget(model, part(values, 0, 1)), 'UNSUPPORTED', /faded/);
    await expectRejection(model.fitStream([values]), 'UNSUPPORTED', /forgettingFactor/);
  });
});

describe('forget', () => {
  test('keeps a sliding window exact', () => {
    const stream = waves(3100, 4, 3);
    const model = fit(new OsElmRegressor({ nodes: 36, ridge: 1e-3 }), part(stream, 0, 100));
    for (let i = 0; i < 3000; i += 2)
      forget(learn(model, part(stream, i + 100, i + 102)), part(stream, i, i + 2)).predict(fresh);
    expectClose(model.predict(fresh), retrained(model, part(stream, 3000), fresh), 1e-8);
  });

  test('refuses rows that cannot have been learnt, and changes nothing', () => {
    const model = learn(
      fit(new OsElmClassifier({ nodes: 40, ridge: 1e-3 }), part(labelled, 0, 50)),
      part(labelled, 50, 52),
    );
    expectUnchangedBy(model, () => {
      expectRefusal(
        () => model.forget([[9, -9, 9, -9]], ['a']),
        'INVALID_INPUT',
        /negative variance/,
      );
      expectRefusal(() => forget(model, labelled), 'INVALID_INPUT', /outweigh/);
      expectRefusal(
        () => forget(model, part(labelled, 100, 152)),
        'INVALID_INPUT',
        /others would remain/,
      );
      expectRefusal(() => model.forget([fresh[0]], ['z']), 'INVALID_INPUT', /label 'z'/);
    });
  });

  test('of every row leaves a model that can only learn again', () => {
    const model = forget(fit(new OsElmClassifier({ nodes: 20 }), labelled), labelled);
    for (const rows of [fresh, [fresh[0]]])
      expectRefusal(() => model.predict(rows), 'NOT_FITTED', /holds no rows/);
    const other = { X: values.X, y: values.y.map((value) => value > 0) };
    expectClose(learn(model, other).decisionFunction(fresh), retrained(model, other, fresh));
  });

  test('during the warm-up keeps the row out of the refits', () => {
    const model = learn(new OsElmRegressor({ nodes: 10 }), part(values, 0, 5));
    expectRefusal(() => forget(model, part(values, 5, 6)), 'INVALID_INPUT', /learnt/);
    learn(forget(model, part(values, 0, 2)), part(values, 5));
    expectClose(
      model.predict(fresh),
      fit(new OsElmRegressor({ nodes: 10 }), part(values, 2)).predict(fresh),
    );
  });
});

describe('merge', () => {
  test.each([0.5, 0])('joins models of equal options that are not scaled, at ridge %d', (ridge) => {
    const make = () => new OsElmClassifier({ nodes: 20, scale: 'none', ridge });
    const shards = inBatches(byLabelDescending(labelled), 199).map((shard) => fit(make(), shard));
    expectUnchangedBy(shards[0], () => {
      const merged = shards.reduce((total, shard) => total.merge(shard), make());
      expectClose(
        merged.decisionFunction(fresh),
        fit(make(), labelled).decisionFunction(fresh),
        1e-8,
      );
    });
  });

  test('joins shards that start from one saved blank', async () => {
    const whole = fit(new OsElmRegressor({ nodes: 20 }), values);
    const bytes = whole.blank().toBytes();
    const [first, second] = await Promise.all(
      inBatches(values, 300).map(async (shard) => learn(await loadModel(bytes), shard)),
    );
    expectClose(whole.blank().merge(first).merge(second).predict(fresh), whole.predict(fresh));
  });

  test('takes no rows from the warm-up of a template, or from an unfitted model', () => {
    const blank = fit(new OsElmRegressor({ nodes: 20 }), part(values, 0, 3)).blank();
    expect(learn(blank, values).merge(new OsElmRegressor()).report.weight).toBe(600);
  });

  test('refuses another scaler, layer or class', () => {
    const model = fit(new OsElmRegressor({ nodes: 20 }), values);
    expectUnchangedBy(model, () => {
      for (const [other, pattern] of [
        [fit(new OsElmRegressor({ nodes: 20 }), part(values, 1)), /scalers or layers differ/],
        [fit(new OsElmRegressor({ nodes: 20, seed: 1 }), values), /scalers or layers differ/],
        [fit(new ElmRegressor({ nodes: 20 }), values), /another OsElmRegressor/],
        [model, /another OsElmRegressor/],
      ]) {
        expectRefusal(() => model.merge(other), 'INVALID_INPUT', pattern);
      }
    });
  });
});
