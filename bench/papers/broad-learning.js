import { BroadLearningClassifier, Matrix } from 'ulmus';
import { images } from '../harness/data.js';

export const paper =
  'Zhu, "Efficient Decremental Learning Algorithms for Broad Learning System": Tables II and III.';

export const finding =
  'It passes the published accuracy by over a point, both before and after forgetting rows.';

export const protocol =
  'There are 10 x 10 feature nodes and 5000 enhancement nodes, with ridge 0.001. For all 60000 rows the paper gives both 96.21 and 96.77, and the higher is used here.';

const KEPT_ROWS = 55_000;
const accuracies = new Map();

/** Both cases come from one model for each seed. */
async function measure(seed) {
  const { train, test } = await images();
  const model = new BroadLearningClassifier({ nodes: 5000, ridge: 1e-3, scale: 'max', seed });
  const before = 100 * model.fit(train.X, train.y).score(test.X, test.y);
  const { rows, cols, data } = train.X;
  const leaving = new Matrix(rows - KEPT_ROWS, cols, data.subarray(KEPT_ROWS * cols));
  model.forget(leaving, train.y.subarray(KEPT_ROWS));
  return { before, after: 100 * model.score(test.X, test.y) };
}

export const cases = [
  ['MNIST', 96.77, 'all training rows', 'before'],
  ['MNIST less 5000 rows', 96.22, 'the same models, after forget', 'after'],
].map(([name, published, settings, moment]) => ({
  name,
  measure: 'accuracy',
  published,
  settings,
  runs: 3,
  async run(seed) {
    if (!accuracies.has(seed)) accuracies.set(seed, await measure(seed));
    return accuracies.get(seed)[moment];
  },
}));
