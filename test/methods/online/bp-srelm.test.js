import { BpSrElmClassifier, BpSrElmRegressor, metrics } from 'ulmus';
import { expect, test } from 'vitest';
import { blobs, waves } from '../../../data/random.js';
import { lagged, logistic, withNoise } from '../../../data/series.js';
import { expectClose, expectRefusal } from '../../support/expect.js';
import {
  byLabelDescending,
  hiddenOutputs,
  inBatches,
  part,
  retrained,
} from '../../support/streams.js';
import { addToDiagonal, dot, multiply, solve, transpose } from '../../support/textbook.js';

const fresh = waves(20, 4, 2).X;

function streamed(model, data, first, size) {
  model.fit(data.X.slice(0, first), data.y.slice(0, first));
  for (const { X, y } of inBatches(part(data, first), size)) model.partialFit(X, y);
  return model;
}

test.each([1, 30, 170])('one block is exact in chunks of %i, also for late labels', (size) => {
  const data = byLabelDescending(blobs(400, 4, 4, 1));
  const model = streamed(
    new BpSrElmClassifier({ nodes: 30, blocks: 1, ridge: 0.01 }),
    data,
    150,
    size,
  );
  expect(model.report).toMatchObject({ update: 'partitioned', weight: 400 });
  expectClose(model.decisionFunction(fresh), retrained(model, data, fresh), 1e-8);
});

test('is exact until it has the initial rows', () => {
  const data = waves(80, 4, 1);
  const model = streamed(new BpSrElmRegressor({ nodes: 40, blocks: 4 }), data, 30, 10);
  expect(model.report.update).toBe('partitioned');
  expectClose(model.predict(fresh), retrained(model, data, fresh));
});

test('makes one Gauss-Seidel sweep over uneven blocks for each chunk', () => {
  const data = waves(160, 4, 1);
  const model = streamed(new BpSrElmRegressor({ nodes: 10, blocks: 3, ridge: 0.1 }), data, 40, 20);
  const H = hiddenOutputs(model, data.X);
  const means = transpose(H.slice(0, 40)).map((column) => column.reduce((a, b) => a + b) / 40);
  const centred = (rows) => rows.map((row) => [...row.map((value, j) => value - means[j]), 1]);
  const step = (rows, chunk, errors, constant) => {
    const gram = addToDiagonal(multiply(transpose(rows), rows), 0.1);
    if (constant) gram.at(-1)[gram.length - 1] -= 0.1;
    return solve(gram, multiply(transpose(chunk), errors)).flat();
  };
  const A = centred(H);
  const weights = step(
    A.slice(0, 40),
    A.slice(0, 40),
    data.y.slice(0, 40).map((y) => [y]),
    true,
  );
  for (let end = 60; end <= 160; end += 20) {
    for (const [from, to] of [
      [0, 3],
      [3, 7],
      [7, 11],
    ]) {
      const errors = A.slice(end - 20, end).map((row, i) => [
        data.y[end - 20 + i] - dot(row, weights),
      ]);
      const block = A.slice(0, end).map((row) => row.slice(from, to));
      for (const [j, change] of step(block, block.slice(-20), errors, to === 11).entries())
        weights[from + j] += change;
    }
  }
  expectClose(
    model.predict(fresh),
    centred(hiddenOutputs(model, fresh)).map((row) => dot(row, weights)),
  );
});

test.each([
  [10, 1.1],
  [50, 1.2],
])('with %i blocks stays within %d times the exact error', (blocks, factor) => {
  const series = lagged(withNoise(logistic(2504), 0.01, 1), [1, 2, 3, 4]);
  const [train, other] = [part(series, 0, 2000), part(series, 2000)];
  const options = {
    nodes: 200,
    activation: 'sigmoid',
    weights: 'uniform',
    gain: 1.15,
    scale: 'none',
    ridge: 1e-6,
  };
  const [exact, partitioned] = [2000, 400].map((first) =>
    metrics.rmse(
      other.y,
      streamed(new BpSrElmRegressor({ ...options, blocks }), train, first, 50).predict(other.X),
    ),
  );
  expect(partitioned / exact).toBeLessThan(factor);
});

test('refuses more blocks than nodes', () => {
  expectRefusal(() => new BpSrElmRegressor({ nodes: 5, blocks: 6 }), 'INVALID_OPTION', /blocks/);
});
