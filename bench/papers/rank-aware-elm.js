import { ElmClassifier, ElmRegressor } from 'ulmus';
import { dataSet } from '../harness/data.js';
import {
  noisySinc,
  randomSplit,
  testAccuracy,
  testRmse,
  uniformSigmoid,
  withUnitInputs,
} from '../harness/protocol.js';

export const paper =
  'Yuan, Wang and Cao, "Optimization approximation solution for regression problem based on extreme learning machine": Tables 1, 2 and 4.';

export const finding =
  'Its figures are reached. With so few nodes the hidden layer has full rank, so the method is the original ELM and has no lead over it.';

export const protocol =
  'Splits are random, as in the paper. It maps the inputs of pima to 0..1, and satimage is treated alike. It gives no range for its nodes, so weights are from -1 to 1 and biases from 0 to 1.';

function options(inputs, nodes, solver, seed) {
  return { ...uniformSigmoid(inputs, 'positive'), nodes, scale: 'none', ridge: 0, solver, seed };
}

const classification = (name, rows, solver) => ({
  measure: 'accuracy',
  settings: `${rows} training rows, 20 nodes`,
  runs: 50,
  run(seed) {
    const data = withUnitInputs(dataSet(name));
    const model = new ElmClassifier(options(data.X[0].length, 20, solver, seed));
    return testAccuracy(model, randomSplit(data, rows, seed));
  },
});

export const cases = [
  {
    name: 'sinc',
    measure: 'RMSE',
    published: 0.1506,
    settings: '300 training rows, 5 nodes',
    runs: 50,
    run: (seed) =>
      testRmse(new ElmRegressor(options(1, 5, 'rank-aware', seed)), noisySinc(300, seed)),
  },
  {
    ...classification('pima', 576, 'rank-aware'),
    name: 'pima',
    published: 77.14,
    rival: 'pima, original ELM',
  },
  {
    ...classification('pima', 576, 'svd'),
    name: 'pima, original ELM',
    published: 76.73,
    uncounted: 'a rival',
  },
  { ...classification('satimage', 4435, 'rank-aware'), name: 'satimage', published: 81.17 },
];
