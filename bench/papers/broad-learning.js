import { BroadLearningClassifier, Matrix } from 'ulmus';
import { images } from '../harness/data.js';

export const paper = 'Zhu, "Efficient Decremental Learning Algorithms for Broad Learning System".';

let state;

/** The cases run in order on one model, which holds the first `rows` training rows by then. */
async function accuracyWith(rows) {
  if (!state) {
    const { train, test } = await images();
    const model = new BroadLearningClassifier({ nodes: 5000, ridge: 1e-3, scale: 'max' });
    state = { train, test, model: model.fit(train.X, train.y) };
  }
  const { train, test, model } = state;
  const [held, { cols, data }] = [model.report.weight, train.X];
  const leaving = new Matrix(held - rows, cols, data.subarray(rows * cols, held * cols));
  return 100 * model.forget(leaving, train.y.subarray(rows, held)).score(test.X, test.y);
}

export const cases = [
  {
    name: 'MNIST, accuracy',
    published: 96.21,
    settings: '10 x 10 feature nodes, 5000 enhancement nodes, ridge 0.001',
    target: { atLeast: 96.2 },
    run: () => accuracyWith(60_000),
  },
  {
    name: 'MNIST less 5000 rows, accuracy',
    published: 96.22,
    settings: 'the same model, after forget',
    target: { atLeast: 96.2 },
    run: () => accuracyWith(55_000),
  },
];
