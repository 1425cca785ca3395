import { CholeskyDecomposition, Matrix as MlMatrix } from 'ml-matrix';
import { ElmClassifier } from 'ulmus';
import { splitAt } from '../../data/load.js';
import { gaussianRows } from '../../data/random.js';
import { dataSet, images } from '../harness/data.js';
import { measure, secondsPerCall } from '../harness/measure.js';
import { printTable, printTargets } from '../harness/table.js';
import { alternate, peerTrial, trial } from '../harness/trial.js';

export const title = 'The plain ELM: MNIST with 4096 tanh nodes, and smaller fits';

const [ROWS, NODES, RIDGE] = [60_000, 4096, 1];

export function run() {
  const ours = (options) => () => trial(import.meta.url, 'fitMnist', options);
  const set = (precision, ridge = RIDGE) => ours({ scale: 'max', precision, ridge });
  const peer = (name, precision) => () =>
    peerTrial('plain_elm', 'fit_mnist', name, ROWS, NODES, RIDGE, precision);
  const sides = alternate({
    'hpelm float64': peer('hpelm', 'float64'),
    'NumPy float64': peer('numpy', 'float64'),
    'Ulmus float64': set('float64'),
    'hpelm float32': peer('hpelm', 'float32'),
    'NumPy float32': peer('numpy', 'float32'),
    'Ulmus float32': set('float32'),
    'Ulmus float32, automatic ridge': set('float32', 'auto'),
    'Ulmus int8': set('int8'),
    'Ulmus int8, automatic ridge': set('int8', 'auto'),
    'hpelm validating': peer('hpelm validated', 'float64'),
    'Ulmus, only nodes given': ours({}),
  });
  const baseline = (side, name) => {
    if (!/float|int8/.test(side)) return sides[`${name} validating`];
    return sides[`${name} ${side.includes('float64') ? 'float64' : 'float32'}`];
  };
  const speedUp = (side, name = 'hpelm', key = 'seconds') =>
    baseline(side, name) && baseline(side, name)[key] / sides[side][key];
  printTable(
    Object.entries(sides).map(([side, { seconds, megabytes, accuracy, predictSeconds, core }]) => ({
      side,
      'fit (s)': seconds,
      'x hpelm': speedUp(side),
      'x NumPy': speedUp(side, 'NumPy'),
      'peak MB': megabytes,
      'accuracy (%)': accuracy,
      'predict 10000 (s)': predictSeconds,
      'BLAS core': core,
    })),
  );

  const [float64, float32, int8] = ['float64', 'float32', 'int8'].map(
    (name) => sides[`Ulmus ${name}`],
  );
  const overFixed = (name) => sides[`${name}, automatic ridge`].seconds / sides[name].seconds;
  const megabytes = Math.max(
    ...Object.entries(sides).map(([name, side]) => (name.startsWith('Ulmus') ? side.megabytes : 0)),
  );
  const letter = alternate({
    fixed: () => trial(import.meta.url, 'fitWholeLetter', { ridge: RIDGE }),
    automatic: () => trial(import.meta.url, 'fitWholeLetter', {}),
  });
  const [small, mlMatrix] = ['ulmus', 'ml-matrix'].map((side) =>
    trial(import.meta.url, 'fitLetter', side, 4000, 500),
  );
  printFits('letter, 16000 rows, 3000 nodes', letter);
  printFits('letter, 4000 rows, 500 nodes', { Ulmus: small, 'ml-matrix': mlMatrix });
  printTargets([
    ['float64 fit, x hpelm', speedUp('Ulmus float64'), { atLeast: 2 }],
    ['float32 fit, x hpelm', speedUp('Ulmus float32'), { atLeast: 2.5 }],
    ['int8 fit, x hpelm float32 (with VNNI)', speedUp('Ulmus int8'), { atLeast: 8.5 }],
    ['float32 fit, x NumPy', speedUp('Ulmus float32', 'NumPy'), { atLeast: 1.3 }],
    ['float64 accuracy', float64.accuracy, { atLeast: 96.7 }],
    [
      'float32 accuracy, points from float64',
      Math.abs(float32.accuracy - float64.accuracy),
      { atMost: 0.1 },
    ],
    [
      'int8 accuracy, points from float64',
      Math.abs(int8.accuracy - float64.accuracy),
      { atMost: 0.2 },
    ],
    ['peak MB beyond the input', megabytes, { atMost: (2 * 8 * NODES ** 2) / 1e6 + 200 }],
    ['automatic over fixed ridge, int8', overFixed('Ulmus int8'), { atMost: 1.6 }],
    ['automatic over fixed ridge, float32', overFixed('Ulmus float32'), { atMost: 1.25 }],
    [
      'automatic over fixed ridge, letter',
      letter.automatic.seconds / letter.fixed.seconds,
      { atMost: 1.5 },
    ],
    [
      'float64 batch prediction, x hpelm',
      speedUp('Ulmus float64', 'hpelm', 'predictSeconds'),
      { atLeast: 2 },
    ],
    [
      'float32 batch prediction, x hpelm',
      speedUp('Ulmus float32', 'hpelm', 'predictSeconds'),
      { atLeast: 2 },
    ],
    ['letter accuracy, 3000 nodes, defaults', letter.automatic.accuracy, { atLeast: 96 }],
  ]);
}

function printFits(heading, sides) {
  printTable(
    Object.entries(sides).map(([side, { seconds, accuracy }]) => ({
      [heading]: side,
      'fit (s)': seconds,
      'accuracy (%)': accuracy,
    })),
  );
}

export async function fitMnist(options) {
  const { train, test } = await images();
  const model = new ElmClassifier({ nodes: NODES, ...options });
  const { seconds, megabytes } = await measure(() => model.fit(train.X, train.y));
  const predictSeconds = secondsPerCall(() => model.predict(test.X), 1);
  return { seconds, megabytes, predictSeconds, accuracy: 100 * model.score(test.X, test.y) };
}

export async function fitWholeLetter(options) {
  const { train, test } = splitAt(dataSet('letter'), 16_000);
  const model = new ElmClassifier({ nodes: 3000, ...options });
  const { seconds } = await measure(() => model.fit(train.X, train.y));
  return { seconds, accuracy: 100 * model.score(test.X, test.y) };
}

export async function fitLetter(side, rows, nodes) {
  const { train, test } = splitAt(dataSet('letter'), rows);
  const fit =
    side === 'ulmus'
      ? () => new ElmClassifier({ nodes, ridge: RIDGE }).fit(train.X, train.y)
      : () => mlMatrixElm(train, nodes);
  const { value: model, seconds } = await measure(fit);
  const right = model.predict(test.X).filter((label, i) => label === test.y[i]);
  return { seconds, accuracy: (100 * right.length) / test.y.length };
}

/** The same ELM in plain JavaScript. */
function mlMatrixElm({ X, y }, nodes) {
  const [inputs, classes] = [new MlMatrix(X), [...new Set(y)]];
  const [mean, deviation] = [inputs.mean('column'), inputs.standardDeviation('column')];
  const weights = new MlMatrix(gaussianRows(inputs.columns, nodes, 1)).div(
    Math.sqrt(inputs.columns),
  );
  const [bias] = gaussianRows(1, nodes, 2);
  const hidden = (rows) =>
    new MlMatrix(rows)
      .subRowVector(mean)
      .divRowVector(deviation)
      .mmul(weights)
      .addRowVector(bias)
      .tanh();
  const H = hidden(X);
  const targets = new MlMatrix(y.map((label) => classes.map((other) => Number(label === other))));
  const gram = H.gram().add(MlMatrix.eye(nodes, nodes, RIDGE));
  const output = new CholeskyDecomposition(gram).solve(H.transpose().mmul(targets));
  return {
    predict(rows) {
      const scores = hidden(rows).mmul(output);
      return rows.map((_, i) => classes[scores.maxRowIndex(i)[1]]);
    },
  };
}
