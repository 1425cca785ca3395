// How product networks grow with the rows, and what AutoElm takes for many rows or many classes.
import { AutoElmClassifier, AutoElmRegressor, Matrix, ProductElmRegressor } from 'ulmus';
import { splitAt } from '../../data/load.js';
import { seededRandom } from '../../data/random.js';
import { dataSet } from '../harness/data.js';
import { measure, secondsPerCall } from '../harness/measure.js';
import { printTable, printTargets } from '../harness/table.js';
import { trial } from '../harness/trial.js';

const [FEW_ROWS, MANY_ROWS, INPUTS] = [100_000, 1_000_000, 20];

export const title = 'Large tables: time, memory, and one row';
export const slow = true;

/** The first function of Friedman, "Multivariate Adaptive Regression Splines", with noise of variance 1. */
function friedman(rows, seed) {
  const random = seededRandom(seed);
  const X = new Matrix(rows, INPUTS, Float64Array.from({ length: rows * INPUTS }, random));
  const y = Float64Array.from({ length: rows }, (_, i) => {
    const [a, b, c, d, e] = X.data.subarray(i * INPUTS, i * INPUTS + 5);
    return 10 * Math.sin(Math.PI * a * b) + 20 * (c - 0.5) ** 2 + 10 * d + 5 * e + random.normal();
  });
  return { X, y };
}

const CASES = {
  'ProductElm, 40 members': (rows) => [
    new ProductElmRegressor({ maxIterations: 10 }),
    { train: friedman(rows, 1), test: friedman(10_000, 2) },
  ],
  AutoElm: (rows) => [
    new AutoElmRegressor(),
    { train: friedman(rows, 1), test: friedman(10_000, 2) },
  ],
  'AutoElm on letter': (rows) => [new AutoElmClassifier(), splitAt(dataSet('letter'), rows)],
};

export async function fit(name, rows) {
  const [model, { train, test }] = CASES[name](rows);
  const { seconds, megabytes } = await measure(() => model.fit(train.X, train.y));
  const fresh = test.X.toArray?.() ?? test.X;
  return {
    seconds,
    megabytes,
    members: model.report.members,
    score: model.score(test.X, test.y),
    'ms for one row': 1000 * secondsPerCall((i) => model.predict([fresh[i]]), 200),
  };
}

export function run() {
  const results = [
    ['ProductElm, 40 members', FEW_ROWS],
    ['ProductElm, 40 members', MANY_ROWS],
    ['AutoElm', FEW_ROWS],
    ['AutoElm', MANY_ROWS],
    ['AutoElm on letter', 16_000],
  ].map(([model, rows]) => {
    const { core: _, ...figures } = trial(import.meta.url, 'fit', model, rows);
    return { model, rows, ...figures };
  });
  printTable(results);
  const [few, many] = results;
  printTargets([
    ['growth of time, for ten times the rows', many.seconds / few.seconds, { atMost: 12 }],
    ['growth of memory', many.megabytes / few.megabytes, { atMost: 12 }],
    [
      'most ms for one row',
      Math.max(...results.map((result) => result['ms for one row'])),
      { atMost: 1 },
    ],
  ]);
}
