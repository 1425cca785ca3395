import { BpSrElmRegressor, metrics } from 'ulmus';
import { splitAt } from '../../data/load.js';
import { henon, lagged, logistic, mackeyGlass, withNoise } from '../../data/series.js';
import { inChunks, uniformSigmoid } from '../harness/protocol.js';

export const paper =
  'Guo, Xu, Yu and Tang, "Bidimensionally partitioned sequential regularized extreme learning machine".';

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
function rmse({ series, inputs, rows: [trainRows, testRows] }, firstRows) {
  const lags = Array.from({ length: inputs }, (_, k) => k + 1);
  const noisy = withNoise(series(inputs + trainRows + testRows), 0.01, 0);
  const { train, test } = splitAt(lagged(noisy, lags), trainRows);
  const model = new BpSrElmRegressor({
    ...uniformSigmoid(inputs),
    nodes: 1000,
    blocks: 10,
    ridge: 1e-6,
    scale: 'none',
  });
  return metrics.rmse(test.y, inChunks(model, train, firstRows, 50).predict(test.X));
}

export const cases = SERIES.flatMap((entry) => {
  const [partitioned, exact] = entry.published;
  let measured;
  const error = () => {
    measured ??= rmse(entry, 2000);
    return measured;
  };
  return [
    {
      name: `${entry.name}, RMSE`,
      published: partitioned,
      settings: `${entry.rows[0]} training rows, 1000 nodes in 10 blocks, chunks of 50`,
      note: 'The paper does not define its noise; ours is 1% of the deviation of the series',
      run: error,
    },
    {
      name: `${entry.name}, RMSE over exact ridge's`,
      published: partitioned / exact,
      settings: 'the same',
      target: { atMost: 1.1 },
      run: () => error() / rmse(entry, Infinity),
    },
  ];
});
