import { metrics, OsElmClassifier, OsElmRegressor } from 'ulmus';
import { splitAt } from '../../data/load.js';
import { shuffled } from '../../data/random.js';
import { lagged, mackeyGlass } from '../../data/series.js';
import { dataSet } from '../harness/data.js';
import {
  inChunks,
  randomSplit,
  uniformSigmoid,
  withUnitInputs,
  withUnitTargets,
} from '../harness/protocol.js';

export const paper =
  'Liang, Huang, Saratchandran and Sundararajan, "A Fast and Accurate Online Sequential Learning Algorithm for Feedforward Networks": Tables II to IV.';

export const finding =
  "Segment is half a point short, which is just outside the allowance. Mackey-Glass misses on the 500 test rows, even with the paper's biases. The series is chaotic, so ours need not be the paper's rows, and over 10000 rows the error is the published one.";

export const protocol =
  "Sigmoid nodes have the paper's weights and biases, from -1 to 1, and inputs are scaled as it says. Our RBF nodes take their centres and widths from the spread of the rows, where the paper sets ranges by hand, so their gain was chosen on training rows. After a first block, rows come in chunks of 20.";

const sigmoidFor = ({ train }) => uniformSigmoid(train.X[0].length, 'uniform');

function accuracy(parts, nodes, seed, layer = sigmoidFor(parts)) {
  const model = new OsElmClassifier({ ...layer, nodes, scale: 'minmax', ridge: 0, seed });
  return 100 * inChunks(model, parts.train, nodes + 100, 20).score(parts.test.X, parts.test.y);
}

function rmse(parts, firstRows, options) {
  const model = new OsElmRegressor({ ...sigmoidFor(parts), scale: 'none', ridge: 0, ...options });
  const { train, test } = parts;
  return metrics.rmse(test.y, inChunks(model, train, firstRows, 20).predict(test.X));
}

/** The file lists the training rows by place in the image, so its first rows lack most classes. */
function satimage(seed) {
  const { train, test } = splitAt(dataSet('satimage'), 4435);
  return { train: shuffled(train, seed), test };
}

function onMackeyGlass(testRows, options) {
  const parts = splitAt(lagged(mackeyGlass(4068 + testRows), [50, 56, 62, 68]), 4000);
  return {
    measure: 'RMSE',
    published: 0.0183,
    runs: 20,
    run: (seed) => rmse(parts, 1620, { nodes: 120, ...options, seed }),
  };
}

export const cases = [
  {
    name: 'satimage, sigmoid',
    measure: 'accuracy',
    published: 88.93,
    settings: '4435 training rows, 400 nodes, ridge 0',
    runs: 20,
    run: (seed) => accuracy(satimage(seed), 400, seed),
  },
  {
    name: 'satimage, RBF',
    measure: 'accuracy',
    published: 89.01,
    settings: '4435 training rows, 400 nodes, gain 2, ridge 0',
    runs: 20,
    run: (seed) =>
      accuracy(satimage(seed), 400, seed, { activation: 'rbf', weights: 'uniform', gain: 2 }),
  },
  {
    name: 'segment, sigmoid',
    measure: 'accuracy',
    published: 94.88,
    settings: '1500 training rows, 180 nodes, ridge 0',
    runs: 50,
    run: (seed) => accuracy(randomSplit(dataSet('segment'), 1500, seed), 180, seed),
  },
  {
    name: 'abalone, sigmoid',
    measure: 'RMSE',
    published: 0.0777,
    settings: '3000 training rows, 25 nodes, ridge 0',
    runs: 50,
    run(seed) {
      const data = withUnitInputs(withUnitTargets(dataSet('abalone')));
      return rmse(randomSplit(data, 3000, seed), 75, { nodes: 25, seed });
    },
  },
  {
    ...onMackeyGlass(500),
    name: 'Mackey-Glass, sigmoid',
    settings: '4000 unscaled training rows, the next 500 for testing, 120 nodes, ridge 0',
  },
  {
    ...onMackeyGlass(10_000),
    name: 'Mackey-Glass, a longer test',
    settings: 'the next 10000 rows for testing',
    uncounted: 'other test rows',
  },
  {
    ...onMackeyGlass(500, { scale: 'minmax' }),
    name: 'Mackey-Glass, scaled',
    settings: 'inputs from -1 to 1',
    uncounted: 'another scaling',
  },
];
