import {
  DlsrClassifier,
  GrelsrClassifier,
  gridSearch,
  LrdlsrClassifier,
  RelsrClassifier,
} from 'ulmus';
import { dataSet } from '../harness/data.js';
import { splitPerClass, testAccuracy, withUnitRows } from '../harness/protocol.js';

export const paper =
  'Chen, Wu and Kittler, "Low-Rank Discriminative Least Squares Regression for Image Classification": Table I, which also has DLSR, ReLSR and GReLSR.';

const OPTIONS = { scale: 'none', decision: 'nearest' };
/** The part of the paper's grid in which the targets do not collapse, less its smallest values. */
const GRID = { dragWeight: [0.01, 0.1, 1], lowRankWeight: [0.001, 0.01] };

const byDefault = (Class) => [
  'default weights',
  (parts) => testAccuracy(new Class(OPTIONS), parts),
];

const SEARCHED = [
  'weights by cross-validation on the training rows, as in the paper',
  ({ train, test }) => {
    const { model } = gridSearch(new LrdlsrClassifier(OPTIONS), train.X, train.y, GRID);
    return 100 * model.score(test.X, test.y);
  },
];

export const cases = [
  // training images a class, published accuracy
  ['DLSR', byDefault(DlsrClassifier), 10, 93.27],
  ['ReLSR', byDefault(RelsrClassifier), 10, 93.65],
  ['GReLSR', byDefault(GrelsrClassifier), 10, 90.98],
  ['LRDLSR', SEARCHED, 10, 95.12],
  ['DLSR', byDefault(DlsrClassifier), 25, 98.67],
  ['ReLSR', byDefault(RelsrClassifier), 25, 98.9],
  ['GReLSR', byDefault(GrelsrClassifier), 25, 96.3],
  ['LRDLSR', byDefault(LrdlsrClassifier), 25, 99.24],
].map(([method, [weights, accuracyOn], count, published]) => ({
  name: `COIL-20, ${count} a class, ${method}, accuracy`,
  published,
  settings: `unit rows, nearest neighbour, automatic ridge, ${weights}`,
  trials: 10,
  target: { atLeast: published - 1.5 },
  run: (seed) => accuracyOn(splitPerClass(withUnitRows(dataSet('coil20')), count, seed)),
}));
