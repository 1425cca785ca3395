import { ElmClassifier, ElmRegressor, Matrix } from 'ulmus';
import { splitAt } from '../../data/load.js';
import { gaussianRows } from '../../data/random.js';
import { dataSet, images } from '../harness/data.js';
import { secondsPerCall } from '../harness/measure.js';
import { printTable, printTargets } from '../harness/table.js';
import { alternate, peerTrial, trial } from '../harness/trial.js';

export const title =
  'Small calls: one row of 16 inputs through 1000 nodes, and 150 rows into 100 nodes';

const [ROWS, NODES] = [2000, 1000];

export function run() {
  const here =
    (name, ...args) =>
    () =>
      trial(import.meta.url, name, ...args);
  const there =
    (name, ...args) =>
    () =>
      peerTrial('plain_elm', name, ...args);
  const compare = (call, peer, atLeast, sides) => {
    const { ours, theirs } = alternate(sides);
    return { call, peer, atLeast, ours: ours.seconds, theirs: theirs.seconds };
  };
  const comparisons = [
    ...[1, 26].flatMap((outputs) => {
      const call = `predict, ${outputs === 1 ? 'one number' : '26 classes'}`;
      const ours = here('predictOneRow', outputs);
      return [
        compare(call, 'hpelm', 3, { ours, theirs: there('predict_one_row', ROWS, NODES, outputs) }),
        compare(call, 'a JavaScript loop', 3, { ours, theirs: here('plainLoop', outputs) }),
      ];
    }),
    ...[false, true].map((classify) =>
      compare(classify ? 'fit, 3 classes' : 'fit, one number', 'NumPy', classify ? 0.8 : 1, {
        ours: here('fitIris', classify),
        theirs: there('fit_iris', 100, 1, classify),
      }),
    ),
  ];
  printTable(
    comparisons.map(({ call, ours, peer, theirs }) => ({
      call,
      'Ulmus (µs)': 1e6 * ours,
      peer,
      'peer (µs)': 1e6 * theirs,
    })),
  );
  printTable(
    ['float64', 'int8'].map((precision) => ({
      'one row of 784 bytes, 4096 nodes': precision,
      'Ulmus (µs)': 1e6 * here('predictOneImage', precision)().seconds,
    })),
  );
  printTargets(
    comparisons.map(({ call, ours, peer, theirs, atLeast }) => [
      `${call}, x ${peer}`,
      theirs / ours,
      { atLeast },
    ]),
  );
}

export function predictOneRow(outputs) {
  const { X, y } = splitAt(dataSet('letter'), ROWS).train;
  const options = { nodes: NODES, ridge: 1 };
  const model =
    outputs > 1
      ? new ElmClassifier(options).fit(X, y)
      : new ElmRegressor(options).fit(
          X,
          y.map((label) => label.charCodeAt(0)),
        );
  return { seconds: secondsPerCall((i) => model.predict([X[i % ROWS]]), 20_000) };
}

export async function predictOneImage(precision) {
  const { X, y } = (await images()).test;
  const rows = (first, count) =>
    new Matrix(count, X.cols, X.data.subarray(first * X.cols, (first + count) * X.cols));
  const model = new ElmClassifier({ nodes: 4096, scale: 'max', ridge: 1, precision });
  model.fit(rows(0, 500), y.subarray(0, 500));
  return { seconds: secondsPerCall((i) => model.predict(rows(i, 1)), 100) };
}

export function plainLoop(outputs) {
  const X = gaussianRows(ROWS, 16, 1).map((row) => Float64Array.from(row));
  const [weights, bias, readout] = [16, 1, outputs].map((width) =>
    Float64Array.from(gaussianRows(NODES, width, width).flat(), (value) => value / 4),
  );
  const scores = new Float64Array(outputs);
  function predict(row) {
    scores.fill(0);
    for (let j = 0; j < NODES; j++) {
      let sum = bias[j];
      for (let k = 0; k < 16; k++) sum += weights[j * 16 + k] * row[k];
      const feature = Math.tanh(sum);
      for (let k = 0; k < outputs; k++) scores[k] += feature * readout[j * outputs + k];
    }
  }
  return { seconds: secondsPerCall((i) => predict(X[i]), ROWS) };
}

export function fitIris(classify) {
  const { X, y } = dataSet('iris');
  const [Model, targets] = classify ? [ElmClassifier, y] : [ElmRegressor, X.map((_, i) => i)];
  return {
    seconds: secondsPerCall(() => new Model({ nodes: 100, ridge: 1 }).fit(X, targets), 1000),
  };
}
