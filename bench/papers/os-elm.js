import { metrics, OsElmClassifier, OsElmRegressor } from 'ulmus';
import { splitAt } from '../../data/load.js';
import { lagged, mackeyGlass } from '../../data/series.js';
import { dataSet } from '../harness/data.js';
import { inChunks, randomSplit, uniformSigmoid, withUnitTargets } from '../harness/protocol.js';

export const paper =
  'Liang, Huang, Saratchandran and Sundararajan, "A Fast and Accurate Online Sequential Learning Algorithm for Feedforward Networks".';

function accuracy({ train, test }, options) {
  const layer = { ...uniformSigmoid(train.X[0].length), scale: 'minmax', ridge: 1e-6 };
  const model = new OsElmClassifier({ ...layer, ...options });
  return 100 * inChunks(model, train, options.nodes + 100, 20).score(test.X, test.y);
}

function rmse({ train, test }, initialRows, options) {
  const model = new OsElmRegressor({ ...uniformSigmoid(train.X[0].length), ridge: 0, ...options });
  return metrics.rmse(test.y, inChunks(model, train, initialRows, 20).predict(test.X));
}

const series = () => splitAt(lagged(mackeyGlass(4568), [50, 56, 62, 68]), 4000);
const satimage = () => splitAt(dataSet('satimage'), 4435);

/** The file lists the training rows by place in the image, so its first rows lack most classes. */
function shuffledSatimage(seed) {
  return { ...satimage(), train: randomSplit(satimage().train, 4435, seed).train };
}

export const cases = [
  {
    name: 'satimage, accuracy',
    published: 88.93,
    settings: '400 sigmoid nodes, 500 rows and then chunks of 20',
    trials: 20,
    target: { atLeast: 88.9 - 0.7 },
    run: (seed) => accuracy(shuffledSatimage(seed), { nodes: 400, seed }),
  },
  {
    name: 'satimage, RBF, accuracy',
    published: 89.01,
    settings: '400 RBF nodes, 500 rows and then chunks of 20',
    trials: 10,
    target: { atLeast: 89.01 - 0.7 },
    run: (seed) =>
      accuracy(shuffledSatimage(seed), { nodes: 400, activation: 'rbf', gain: 1, seed }),
  },
  {
    name: 'segment, accuracy',
    published: 94.88,
    settings: '1500 training rows, 180 sigmoid nodes',
    trials: 20,
    target: { atLeast: 94.88 - 1 },
    run: (seed) => accuracy(randomSplit(dataSet('segment'), 1500, seed), { nodes: 180, seed }),
  },
  {
    name: 'abalone, RMSE',
    published: 0.0777,
    settings: '3000 training rows, 25 sigmoid nodes, ridge 0',
    trials: 20,
    target: { atMost: 0.0777 * 1.1 },
    run: (seed) =>
      rmse(randomSplit(withUnitTargets(dataSet('abalone')), 3000, seed), 75, {
        nodes: 25,
        scale: 'minmax',
        seed,
      }),
  },
  {
    name: 'Mackey-Glass, RMSE',
    published: 0.0183,
    settings: '4000 training rows scaled to -1..1, 120 sigmoid nodes, ridge 0 (QR)',
    trials: 20,
    target: { atMost: 0.0183 * 1.1 },
    run: (seed) => rmse(series(), 1620, { nodes: 120, scale: 'minmax', seed }),
  },
  {
    name: 'Mackey-Glass, unscaled, RMSE',
    published: 0.0183,
    settings: 'the same on the raw series',
    trials: 20,
    note: 'Our biases are Gaussian, not uniform, and this smooth series is sensitive to the layer',
    run: (seed) => rmse(series(), 1620, { nodes: 120, scale: 'none', seed }),
  },
];
