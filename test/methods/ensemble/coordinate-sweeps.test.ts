import { SgbElmRegressor } from 'ulmus';
import { test } from 'vitest';
import { waves } from '../../../data/random.js';
import { expectClose, expectRefusal } from '../../support/expect.js';
import { hiddenOutputs, stateOf } from '../../support/layers.js';
import { addToDiagonal, dot, multiply, solve, transpose } from '../../support/textbook.js';

const { X, y } = waves(80, 4, 1);
const ONE_MEMBER = { nodes: 6, ridge: 5, maxIterations: 1, subsample: 1, learningRate: 1 };

function centred(values: number[]) {
  const mean = values.reduce((a, b) => a + b) / values.length;
  return values.map((value) => value - mean);
}

test('one sweep solves for each weight in turn, from least squares', () => {
  const model = new SgbElmRegressor({ ...ONE_MEMBER, sweeps: 1 }).fit(X, y);
  const { layer, readout } = stateOf(model);
  const columns = transpose(hiddenOutputs(layer, X)).map(centred);
  const gram = multiply(columns, transpose(columns));
  const cross = multiply(columns, transpose([centred(y)]));
  const weights = solve(gram, cross).flat();
  for (const [j, row] of addToDiagonal(gram, 5).entries())
    weights[j] += (cross[j][0] - dot(row, weights)) / row[j];
  expectClose(readout.weights, weights);
});

test('many sweeps reach the exact members', () => {
  const options = { ...ONE_MEMBER, maxIterations: 3, subsample: 0.7, base: 'averaged' } as const;
  const predictions = (sweeps?: number) =>
    new SgbElmRegressor({ ...options, sweeps }).fit(X, y).predict(X);
  expectClose(predictions(500), predictions(), 1e-7);
});

test.each(['auto', 0] as const)('sweeps refuse the ridge %s', (ridge) => {
  expectRefusal(() => new SgbElmRegressor({ sweeps: 1, ridge }), 'INVALID_OPTION', /ridge/);
});
