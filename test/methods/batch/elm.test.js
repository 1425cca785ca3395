import { ElmClassifier, ElmRegressor, info, linalg, Matrix, setThreads } from 'ulmus';
import { describe, expect, test } from 'vitest';
import { loadDataSet, splitAt } from '../../../data/load.js';
import { blobs, gaussianRows, seededRandom, shuffled, waves } from '../../../data/random.js';
import { expectClose, expectRefusal } from '../../support/expect.js';
import { dot } from '../../support/textbook.js';

const digits = splitAt(shuffled(loadDataSet('digits'), 1), 1200);
const asBytes = (rows) => new Matrix(rows.length, rows[0].length, Uint8Array.from(rows.flat()));
const accuracyOn = ({ train, test }, options) =>
  new ElmClassifier(options).fit(train.X, train.y).score(test.X, test.y);

describe('on handwritten digits', () => {
  test.each(['tanh', 'sigmoid', 'relu', 'sine', 'hardlim', 'rbf', 'multiquadric'])(
    '%s nodes beat linear ones',
    (activation) => {
      const linear = accuracyOn(digits, { nodes: 64, scale: 'max', activation: 'linear' });
      expect(linear).toBeGreaterThan(0.9);
      expect(accuracyOn(digits, { nodes: 600, scale: 'max', activation })).toBeGreaterThan(
        linear + 0.01,
      );
    },
  );

  test.each(['uniform', 'sign', 'orthogonal'])('%s weights learn', (weights) => {
    expect(accuracyOn(digits, { nodes: 400, weights })).toBeGreaterThan(0.96);
  });

  test.each([
    ['float32', 'float32', 1e-4],
    ['int8', 'int8', 0.05],
  ])('%s scores follow those of float64', (precision, projection, tolerance) => {
    const fit = (options) =>
      new ElmClassifier({ nodes: 300, scale: 'max', ridge: 1, ...options }).fit(
        asBytes(digits.train.X),
        digits.train.y,
      );
    const model = fit({ precision });
    expect(model.report).toMatchObject({ projection, fallback: null });
    const scores = model.decisionFunction(digits.test.X);
    expectClose(scores, fit().decisionFunction(digits.test.X), tolerance);
    expectClose(model.decisionFunction(asBytes(digits.test.X)), scores, 1e-12);
    expectClose(
      model.decisionFunction([digits.test.X[0]]),
      scores.toArray()[0],
      precision === 'int8' ? 1e-12 : 1e-5,
    );
  });

  test.each(['float64', 'float32', 'int8'])(
    '%s gives the same bits on any thread count',
    (precision) => {
      const { threads } = info();
      const [one, many] = [1, 5].map((count) => {
        setThreads(count);
        return new ElmClassifier({ nodes: 600, precision })
          .fit(digits.train.X, digits.train.y)
          .toBytes();
      });
      setThreads(threads);
      expect(Buffer.compare(one, many)).toBe(0);
    },
  );
});

test('the seed decides the layer', () => {
  const { X, y } = waves(50, 2, 1);
  const [a, b, c] = [1, 1, 2].map((seed) =>
    new ElmRegressor({ nodes: 10, seed }).fit(X, y).predict(X),
  );
  expect(a).toEqual(b);
  expect(a).not.toEqual(c);
});

test('exclusive or is learned, also from many repeats of its four rows', () => {
  const X = [0, 1, 2, 3].map((i) => [i >> 1, i & 1]);
  const y = X.map(([a, b]) => a !== b);
  expect(
    new ElmClassifier({ activation: 'sigmoid', nodes: 3000, ridge: 1 }).fit(X, y).predict(X),
  ).toEqual(y);
  const repeat = (rows) => Array(25).fill(rows).flat();
  expect(new ElmClassifier().fit(repeat(X), repeat(y)).predictProba(X).data[0]).toBeGreaterThan(
    0.7,
  );
  expect(new ElmClassifier().fit(X, y).predict(X)).toEqual(y);
});

test('one row or one class predicts itself', () => {
  expect(new ElmRegressor().fit([[1, 2]], [5]).predict([[3, 4]])).toEqual(new Float64Array([5]));
  expect(
    new ElmClassifier()
      .fit([[1], [2]], ['a', 'a'])
      .predictProba([[9]])
      .toArray(),
  ).toEqual([[1]]);
});

test('several targets are fitted as each alone, and come back as a Matrix', () => {
  const { X, y } = waves(80, 3, 1);
  const make = () => new ElmRegressor({ nodes: 40, ridge: 0.1 });
  const both = make()
    .fit(
      X,
      y.map((value) => [value, 1e6 - 2 * value]),
    )
    .predict(X);
  expect(both).toBeInstanceOf(Matrix);
  const [first, second] = [0, 1].map((k) => both.toArray().map((row) => row[k]));
  expectClose(first, make().fit(X, y).predict(X));
  expectClose(
    second.map((value) => (1e6 - value) / 2),
    first,
    1e-8,
  );
});

test('the score of a regressor is R2', () => {
  const { X, y } = waves(60, 2, 1);
  const model = new ElmRegressor({ nodes: 5 }).fit(X, y);
  const mean = y.reduce((a, b) => a + b) / y.length;
  const [errors, spread] = [
    model.predict(X).map((value, i) => value - y[i]),
    y.map((value) => value - mean),
  ];
  expectClose(model.score(X, y), 1 - dot(errors, errors) / dot(spread, spread));
});

test('probabilities are calibrated on fresh rows, even when the fit interpolates', () => {
  const cloud = (rows, seed) => {
    const random = seededRandom(seed + 100);
    const X = gaussianRows(rows, 4, seed);
    return { X, y: X.map(([a, b]) => random() < 1 / (1 + Math.exp(-2 * a - b))) };
  };
  const [train, fresh] = [cloud(600, 1), cloud(4000, 2)];
  for (const ridge of ['auto', 1e-5]) {
    const model = new ElmClassifier({ ridge }).fit(train.X, train.y);
    const confidence = model
      .predictProba(fresh.X)
      .toArray()
      .reduce((sum, row) => sum + Math.max(...row), 0);
    expect(model.report.calibration).toBe('held-out');
    if (ridge !== 'auto')
      expect(confidence / 4000).toBeLessThan(model.score(fresh.X, fresh.y) + 0.05);
    else expect(Math.abs(confidence / 4000 - model.score(fresh.X, fresh.y))).toBeLessThan(0.04);
  }
});

describe('class weights', () => {
  const { X, y } = blobs(100, 3, 3, 1);
  const rare = y.map((label) => (label === 'a' ? 'rare' : 'common'));
  const scores = (options, sampleWeight) =>
    new ElmClassifier({ nodes: 20, ...options }).fit(X, rare, { sampleWeight }).decisionFunction(X);

  test('equal the row weights that they stand for', () => {
    const tripled = scores(
      {},
      rare.map((label) => (label === 'rare' ? 3 : 1)),
    );
    expectClose(scores({ classWeight: { rare: 3 } }), tripled);
    expectClose(scores({ classWeight: new Map([['rare', 3]]) }), tripled);
    expectClose(
      scores({ classWeight: 'balanced' }),
      scores(
        {},
        rare.map((label) => 50 / (label === 'rare' ? 34 : 66)),
      ),
    );
  });

  test('a misspelt label is named', () => {
    expectRefusal(
      () => scores({ classWeight: { rar: 3 } }),
      'INVALID_OPTION',
      /'rar'.*Did you mean 'rare'/,
    );
  });
});

describe('numerical traps', () => {
  test('collinear columns through linear nodes give the least-squares fit', () => {
    const { X, y } = waves(60, 3, 1);
    const collinear = X.map(([a, b, c]) => [a, b, c, a + b]);
    const model = new ElmRegressor({ nodes: 4, activation: 'linear', ridge: 0 }).fit(collinear, y);
    const design = X.map((row) => [...row, 1]);
    const coefficients = [...linalg.lstsq(design, y)];
    expect(model.report).toMatchObject({ solver: 'svd', rank: 3 });
    expectClose(
      model.predict(collinear),
      design.map((row) => dot(row, coefficients)),
    );
  });

  test('the float32 error does not grow with the rows', () => {
    const random = seededRandom(1);
    const X = new Matrix(500_000, 2, new Float32Array(1_000_000).map(random.normal));
    const y = new Float64Array(X.rows).map(
      (_, i) => Math.sin(X.data[2 * i]) + 0.01 * random.normal(),
    );
    const [single, double] = ['float32', 'float64'].map(
      (precision) => 1 - new ElmRegressor({ nodes: 60, precision }).fit(X, y).score(X, y),
    );
    expect(single / double).toBeCloseTo(1, 2);
  });

  test('float32 says when it needed float64 sums', () => {
    const { X, y } = waves(2000, 2, 1, 0);
    const model = new ElmRegressor({ nodes: 200, precision: 'float32', ridge: 1e-6 }).fit(X, y);
    expect(model.report.fallback).toMatch(/float64 sums/);
    expect(model.score(X, y)).toBeGreaterThan(0.9999);
  });

  test('distances far from the origin do not cancel', () => {
    const options = {
      nodes: 20,
      activation: 'rbf',
      precision: 'float32',
      scale: 'none',
      ridge: 0.01,
    };
    const at = (start) =>
      new ElmRegressor(options)
        .fit([[start], [start + 1]], [0, 1])
        .predict([[start], [start + 0.25]]);
    expectClose(at(10000), at(0), 1e-6);
  });

  test('the automatic ridge, passed back, gives the same model under extreme weights', () => {
    const { X, y } = waves(200, 3, 1);
    const sampleWeight = X.map((_, i) => 2 * 10 ** (5 + (i % 7)));
    const chosen = new ElmRegressor({ nodes: 50 }).fit(X, y, { sampleWeight });
    const fixed = new ElmRegressor({ nodes: 50, ridge: chosen.report.ridge }).fit(X, y, {
      sampleWeight,
    });
    expect(fixed.predict(X)).toEqual(chosen.predict(X));
    expect(chosen.score(X, y)).toBeGreaterThan(0.8);
  });

  test.each([1e-200, 1e200])('columns of size %d are scaled like any other', (size) => {
    const { X, y } = waves(100, 2, 1);
    const scaled = X.map((row) => row.map((value) => value * size));
    expect(new ElmRegressor({ nodes: 50 }).fit(scaled, y).score(scaled, y)).toBeGreaterThan(0.9);
  });

  test('overflow is an error, not a NaN', () => {
    const { X, y } = waves(30, 2, 1);
    const make = () => new ElmRegressor({ nodes: 9, activation: 'relu', scale: 'none' });
    expectRefusal(() => make().fit(X.with(0, [1e300, 1e300]), y), 'NUMERICAL_FAILURE', /overflow/);
    const model = new ElmRegressor({ nodes: 9, activation: 'relu', precision: 'float32' }).fit(
      X,
      y,
    );
    expectRefusal(() => model.predict([X[0], [1e300, 1e300]]), 'NUMERICAL_FAILURE', /row 1/);
  });

  test('46341 nodes work with few rows', () => {
    const { X, y } = waves(20, 2, 1);
    expect(new ElmRegressor({ nodes: 46341, ridge: 1e-3 }).fit(X, y).score(X, y)).toBeGreaterThan(
      0.99,
    );
  });
});

test('an error names the one bad option', () => {
  expectRefusal(
    () => new ElmClassifier({ nodes: 10, ridge: -1, seed: 2 }),
    'INVALID_OPTION',
    /^Option ridge .*-1$/,
  );
  expectRefusal(() => new ElmClassifier({ node: 10 }), 'INVALID_OPTION', /Did you mean 'nodes'/);
  expectRefusal(
    () => new ElmClassifier({ precision: 'int8', activation: 'relu' }),
    'INVALID_OPTION',
    /bounded.*int8.*'relu'/,
  );
  expectRefusal(
    () => new ElmClassifier().fit([[1]], [1], { weights: [1] }),
    'INVALID_OPTION',
    /sampleWeight/,
  );
});
