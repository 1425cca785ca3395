import { BlbElmClassifier, ElmClassifier } from 'ulmus';
import { expect, test } from 'vitest';
import { deriveSeed } from '#lib/linalg/random';
import { resampleCounts } from '#lib/linalg/sampling';
import { drawUnits, populationOf } from '#lib/methods/ensemble/population';
import { splitAt } from '../../../data/load.js';
import { waveform } from '../../../data/problems.js';
import { blobs } from '../../../data/random.js';
import { expectClose } from '../../support/expect.js';
import { dense, hiddenOutputs, stateOf, total } from '../../support/layers.js';
import { multiply, oneHot, ridgeRegression, transpose } from '../../support/textbook.js';

const { X, y } = blobs(200, 4, 3, 1);
const population = (weights = null) =>
  populationOf({
    X: dense(X),
    targets: { width: 3, data: Int32Array.from(y, (_, i) => i % 3) },
    weights,
  });

test.each([10, 60])('a member of %d nodes equals a fit to its rows, repeated', (nodes) => {
  const model = new BlbElmClassifier({ nodes, exponent: 0.7, subsets: 1, ridge: 1 }).fit(X, y);
  expect(model.report.subsetSize).toBe(41);
  const counts = resampleCounts(41, 200, deriveSeed(0, 'counts 0'));
  const subset = [...drawUnits(population(), 41, deriveSeed(0, 'subset 0'))];
  expect(new Set(subset).size).toBe(41);
  const repeat = (rows) => subset.flatMap((i, k) => Array(counts[k]).fill(rows[i]));

  const [{ layer, readout }] = stateOf(model).members;
  const H = hiddenOutputs(layer, X);
  const expected = ridgeRegression(repeat(H), repeat(oneHot(y)), 1)(H);
  const scores = multiply(H, transpose(readout.weights.toArray()));
  expectClose(
    scores.map((row) => row.map((value, k) => value + readout.intercept[k])),
    expected,
    1e-8,
  );
  expect(model.predict(X)).toEqual(expected.map((row) => 'abc'[row.indexOf(Math.max(...row))]));
});

test('scores are whole votes over the number of members', () => {
  const model = new BlbElmClassifier({ nodes: 5, subsets: 3, resamples: 2 }).fit(X, y);
  expect(model.report).toMatchObject({ iterations: 6, calibration: 'held-out' });
  for (const shares of model.decisionFunction(X).toArray()) {
    expectClose(
      shares,
      shares.map((share) => Math.round(6 * share) / 6),
      1e-7,
    );
    expectClose(total(shares), 1);
  }
});

test('copies of a row are out of bag together', () => {
  const noisy = y.map((label, i) => (i % 5 ? label : y[(i + 1) % y.length]));
  const [once, often] = [1, 5].map((copies) => {
    const repeat = (rows) => rows.flatMap((row) => Array(copies).fill(row));
    const model = new BlbElmClassifier({ nodes: 20, exponent: 1, ridge: copies });
    return model.fit(repeat(X), repeat(noisy)).report.leftOut;
  });
  expect(often.rows).toBe(200);
  expect(often.score).toBeCloseTo(once.score, 6);
});

test('exponent 1 draws every row', () => {
  expect([...drawUnits(population(), 200, 1).sort()]).toEqual([...X.keys()]);
});

test.each([1e-9, 1, 1e9])('draws rows in proportion to weights of size %d', (size) => {
  const weighted = population(
    Float64Array.from(y, (label) => size * { a: 0, b: 0.25, c: 1 }[label]),
  );
  const drawn = Array.from({ length: 100 }, (_, seed) => [...drawUnits(weighted, 40, seed)]).flat();
  const shareOf = (label) => drawn.filter((i) => y[i] === label).length / drawn.length;
  expect(shareOf('a')).toBe(0);
  expect(Math.abs(shareOf('b') - 0.2)).toBeLessThan(0.02);
});

test('keeps a class that most subsets miss', () => {
  const model = new BlbElmClassifier({ nodes: 10, exponent: 0.5 }).fit(X, y.with(0, 'rare'));
  expect(model.decisionFunction(X).cols).toBe(4);
  expect(model.score(X, y)).toBeGreaterThan(0.85);
});

test('on waveform, matches bagging and beats one ELM', () => {
  const splits = [0, 1, 2, 3, 4].map((seed) => splitAt(waveform(4000, seed), 2000));
  const meanScore = (make) =>
    total(
      splits.map(({ train, test: rest }, seed) =>
        make({ nodes: 50, seed }).fit(train.X, train.y).score(rest.X, rest.y),
      ),
    ) / 5;
  const [little, bagging] = [0.7, 1].map((exponent) =>
    meanScore((options) => new BlbElmClassifier({ ...options, exponent })),
  );
  expect(little).toBeGreaterThan(0.85);
  expect(little).toBeGreaterThan(bagging - 0.01);
  expect(little).toBeGreaterThan(meanScore((options) => new ElmClassifier(options)));
});
