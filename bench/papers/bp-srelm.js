import { BpSrElmRegressor, metrics } from 'ulmus';
import { splitAt } from '../../data/load.js';
import { henon, lagged, logistic, mackeyGlass, withNoise } from '../../data/series.js';
import { inChunks, uniformSigmoid } from '../harness/protocol.js';

export const paper =
  'Guo, Xu, Yu and Tang, "Bidimensionally partitioned sequential regularized extreme learning machine": Tables 2 and 3.';

export const finding =
  'It does not define the noise in its series, so we cannot make the same data. With our guess, the partitioned update is within 2% of exact ridge regression, as in the paper.';

export const protocol =
  'There are 1000 sigmoid nodes with weights and biases from -1 to 1. The paper does not define the noise in its series. Ours is Gaussian with 1% of the deviation of the series, which is the reading that gives errors of the published size.';

const SERIES = [
  {
    name: 'Mackey-Glass',
    series: mackeyGlass,
    inputs: 17,
    rows: [20_000, 2000],
    published: [2.76e-3, 2.7e-3],
  },
  {
    name: 'logistic',
    series: logistic,
    inputs: 4,
    rows: [45_000, 5000],
    published: [9.17e-3, 9.12e-3],
  },
  {
    name: 'Henon',
    series: henon,
    inputs: 4,
    rows: [200_000, 20_000],
    published: [1.32e-2, 1.31e-2],
  },
];

/** All rows as the first batch give the exact ridge solution. */
function rmse({ series, inputs, rows: [trainRows, testRows] }, firstRows, seed) {
  const lags = Array.from({ length: inputs }, (_, k) => k + 1);
  const noisy = withNoise(series(inputs + trainRows + testRows), 0.01, seed);
  const { train, test } = splitAt(lagged(noisy, lags), trainRows);
  const model = new BpSrElmRegressor({
    ...uniformSigmoid(inputs, 'uniform'),
    nodes: 1000,
    blocks: 10,
    ridge: 1e-6,
    scale: 'none',
    seed,
  });
  return metrics.rmse(test.y, inChunks(model, train, firstRows, 50).predict(test.X));
}

export const cases = SERIES.flatMap((entry) =>
  [
    ['BP-SRELM', 2000, '10 blocks, chunks of 50'],
    ['exact ridge', Infinity, 'all at once'],
  ].map(([method, firstRows, manner], column) => ({
    name: `${entry.name}, ${method}`,
    measure: 'RMSE',
    published: entry.published[column],
    settings: `${entry.rows[0]} training rows, ${manner}`,
    uncounted: 'the noise is a guess',
    run: (seed) => rmse(entry, firstRows, seed),
  })),
);
