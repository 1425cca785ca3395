import { ElmClassifier, ElmRegressor, SgbElmClassifier, SgbElmRegressor } from 'ulmus';
import { friedman } from '../../data/problems.js';
import { dataSet } from '../harness/data.js';
import {
  randomSplit,
  testAccuracy,
  testRmse,
  uniformSigmoid,
  withUnitInputs,
} from '../harness/protocol.js';

export const paper =
  'Guo, Wang, Ao and He, "SGB-ELM: An Advanced Stochastic Gradient Boosting-Based Ensemble Scheme for Extreme Learning Machine": Tables 2 and 4.';

export const finding =
  'Segment is half a point short. One ELM does far better than the paper reports, so most of the lead disappears. The algorithm as printed does not work at all.';

export const protocol =
  "The nodes, rounds and penalties are the paper's. Its objective takes the penalty as the ridge, but its algorithm multiplies the penalty by the rows of a round. The counted rows minimise the objective exactly. The others follow the algorithm's ridge, or its single coordinate sweep.";

const BOOSTING = { base: 'averaged', learningRate: 1, subsample: 0.5 };

const layer = (inputs, seed) => ({ ...uniformSigmoid(inputs, 'uniform'), scale: 'none', seed });

const onFriedman = (Class, options) => ({
  measure: 'RMSE',
  runs: 20,
  run: (seed) =>
    testRmse(
      new Class({ ...layer(5, seed), ...options }),
      randomSplit(friedman(1200, 1000 + seed), 840, seed),
    ),
});

const onSegment = (Class, options) => ({
  measure: 'accuracy',
  runs: 20,
  run: (seed) =>
    testAccuracy(
      new Class({ ...layer(19, seed), ...options }),
      randomSplit(withUnitInputs(dataSet('segment')), 1155, seed),
    ),
});

const variant = (name, settings, options) => ({
  ...onSegment(SgbElmClassifier, { ...BOOSTING, ...options }),
  name: `segment, ${name}`,
  published: 95.58,
  settings,
  runs: 5,
  uncounted: 'other settings',
});

export const cases = [
  {
    ...onFriedman(SgbElmRegressor, { ...BOOSTING, nodes: 60, maxIterations: 50, ridge: 0.002 }),
    name: 'Friedman, SGB-ELM',
    published: 1.1581,
    settings: '840 training rows, 50 rounds of 60 nodes, ridge 0.002',
    rival: 'Friedman, one ELM',
  },
  {
    ...onFriedman(ElmRegressor, { nodes: 100, ridge: 0 }),
    name: 'Friedman, one ELM',
    published: 1.5124,
    settings: '100 nodes, ridge 0',
    uncounted: 'a rival',
  },
  {
    ...onSegment(SgbElmClassifier, { ...BOOSTING, ridge: 0.004 }),
    name: 'segment, SGB-ELM',
    published: 95.58,
    settings: '1155 training rows, 100 rounds of 100 nodes, ridge 0.004',
    rival: 'segment, one ELM',
  },
  {
    ...onSegment(ElmClassifier, { nodes: 180, ridge: 0 }),
    name: 'segment, one ELM',
    published: 93.51,
    settings: '180 nodes, ridge 0',
    uncounted: 'a rival',
  },
  variant("the algorithm's ridge", 'ridge 0.004 a row', { ridge: 0.004 * 577 }),
  variant('one sweep', 'ridge 0.004', { ridge: 0.004, sweeps: 1 }),
  variant('the algorithm as printed', 'one sweep, ridge 0.004 a row', {
    ridge: 0.004 * 577,
    sweeps: 1,
  }),
  {
    name: 'segment, logistic loss',
    measure: 'accuracy',
    settings: 'learningRate 1, and otherwise default options',
    runs: 5,
    uncounted: "not the paper's method",
    run: (seed) =>
      testAccuracy(
        new SgbElmClassifier({ loss: 'logistic', learningRate: 1, seed }),
        randomSplit(dataSet('segment'), 1155, seed),
      ),
  },
];
