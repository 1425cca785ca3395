import { HlsOneClass, metrics, WsiAutoencoder } from 'ulmus';
import { describe, expect, test } from 'vitest';
import { deriveSeed, randomOrthogonal } from '#lib/linalg/random';
import { oneClassGMean, randomSplit } from '../../../bench/harness/protocol.js';
import { loadDataSet } from '../../../data/load.js';
import { blobs, gaussianRows } from '../../../data/random.js';
import { expectClose, expectRefusal } from '../../support/expect.js';
import { average, columnMeans, plus, slopesOf, squares } from '../../support/neighbours.js';
import { addToDiagonal, identity, multiply, solve, transpose } from '../../support/textbook.js';

const sigmoid = (rows) => rows.map((row) => row.map((value) => 1 / (1 + Math.exp(-value))));

function hiddenLayer(X, nodes, seed = 0) {
  const weights = randomOrthogonal(X[0].length, nodes, deriveSeed(seed, 'weights')).toArray();
  const bias = randomOrthogonal(nodes, 1, deriveSeed(seed, 'biases')).data;
  return sigmoid(plus(multiply(X, weights), Array(X.length).fill(bias)));
}

const centredByClass = (X, y) =>
  plus(
    X,
    y.map((label) => columnMeans(X.filter((_, i) => y[i] === label))),
    -1,
  );

function encoderOf(X, y, options) {
  const model = new WsiAutoencoder({ scale: 'none', ...options }).fit(X, y);
  return transpose(slopesOf((rows) => model.transform(rows), X[0].length));
}

describe.each([
  ['tall rows', 40, 5, 8],
  ['fewer rows than nodes', 12, 5, 20],
  ['fewer rows than inputs', 12, 18, 8],
])('WsiAutoencoder on %s', (_, rows, inputs, components) => {
  const { X, y } = blobs(rows, inputs, 3, 1);
  const H = hiddenLayer(X, components);
  const [G, R] = [multiply(transpose(H), H), multiply(transpose(H), X)];
  const ridge = (1e-8 * squares(H)) / components;

  test.each([
    ['with labels', y],
    ['without labels', undefined],
  ])('solves its Sylvester equation %s', (_, labels) => {
    const centred = centredByClass(X, labels ?? y.map(() => 0));
    const S = multiply(transpose(centred), centred);
    const B = encoderOf(X, labels, { components, penaltyWeight: 0.3 });
    expectClose(plus(multiply(addToDiagonal(G, ridge), B), multiply(B, S), 0.3), R, 1e-10);
  });

  test("is the ridge ELM autoencoder under the penalty 'norm'", () => {
    const B = encoderOf(X, y, { components, penalty: 'norm', penaltyWeight: 0.3 });
    expectClose(B, solve(addToDiagonal(G, ridge + 0.3), R));
  });
});

test('a heavier penalty leaves the codes less scatter within classes', () => {
  const { X, y } = blobs(60, 5, 3, 2);
  const [light, middle, heavy] = [1e-3, 1, 1e3].map((penaltyWeight) => {
    const codes = new WsiAutoencoder({ penaltyWeight }).fit(X, y).transform(X).toArray();
    return squares(centredByClass(codes, y));
  });
  expect(light).toBeGreaterThan(middle);
  expect(middle).toBeGreaterThan(heavy);
});

describe('HlsOneClass', () => {
  const digits = loadDataSet('digits');

  test.each([30, 6])('is two encoders and a ridge onto 1, on %i rows', (rows) => {
    const [X, fresh] = [blobs(rows, 4, 1, 3).X, gaussianRows(9, 4, 4)];
    let [Y, freshY] = [X, fresh];
    for (const k of [0, 1]) {
      const B = encoderOf(Y, undefined, { components: 8, seed: deriveSeed(0, `layer ${k}`) });
      [Y, freshY] = [Y, freshY].map((codes) => sigmoid(multiply(codes, transpose(B))));
    }
    const gram = plus(multiply(transpose(Y), Y), identity(8), 0.5);
    const w = solve(gram, multiply(transpose(Y), Array(rows).fill([1])));
    const model = new HlsOneClass({ nodes: 8, layers: 2, ridge: 0.5, scale: 'none' }).fit(X);
    const expected = multiply(freshY, w).map(([output]) => Math.abs(output - 1));
    expectClose(model.anomalyScore(fresh), expected, 1e-6);
  });

  test.each([0.01, 0.1, 0.5])('flags the share %f of its training rows', (outlierShare) => {
    const X = gaussianRows(200, 6, 5);
    const model = new HlsOneClass({ outlierShare }).fit(X);
    const flags = model.predict(X);
    expect(flags.filter(Boolean).length).toBe(200 * outlierShare);
    expect(flags).toEqual(Array.from(model.anomalyScore(X), (score) => score > model.threshold));
  });

  test('its threshold takes a weight of 2 as a doubled row', () => {
    const X = gaussianRows(50, 6, 6);
    const sampleWeight = X.map((_, i) => (i < 25 ? 2 : 1));
    const doubled = new HlsOneClass().fit([...X, ...X.slice(0, 25)]);
    expectClose(
      new HlsOneClass().fit(X, undefined, { sampleWeight }).threshold,
      doubled.threshold,
      1e-6,
    );
  });

  test('finds the other digits with no options, which centred inputs would not', () => {
    const { train, test } = randomSplit(digits, 1200, 1);
    const areasOf = (options) =>
      Array.from({ length: 10 }, (_, digit) => {
        const model = new HlsOneClass(options).fit(train.X.filter((_, i) => train.y[i] === digit));
        const outliers = test.y.map((label) => label !== digit);
        return metrics.auc(outliers, model.anomalyScore(test.X));
      });
    const areas = areasOf({});
    expect(areas[0]).toBeGreaterThan(0.98);
    expect(average(areas)).toBeGreaterThan(0.92);
    expect(average(areasOf({ scale: 'standard' }))).toBeLessThan(0.85);
  });

  test('its threshold tells zeros from other digits', () => {
    const scores = Array.from({ length: 10 }, (_, seed) => {
      const { train, test } = randomSplit(digits, 1200, seed);
      const zeros = train.X.filter((_, i) => train.y[i] === 0);
      return oneClassGMean(new HlsOneClass().fit(zeros), test, 0);
    });
    expect(average(scores)).toBeGreaterThan(90);
  });

  test('flags rows far from a cloud that is centred on the origin', () => {
    const model = new HlsOneClass().fit(gaussianRows(300, 10, 7));
    const far = gaussianRows(100, 10, 8).map((row) => row.map((value) => value + 4));
    expect(average(model.predict(far).map(Number))).toBeGreaterThan(0.95);
    expect(average(model.predict(gaussianRows(300, 10, 9)).map(Number))).toBeLessThan(0.2);
  });

  test('refuses a share that is not one', () => {
    expectRefusal(() => new HlsOneClass({ outlierShare: 10 }), 'INVALID_OPTION', /between 0 and 1/);
  });
});
