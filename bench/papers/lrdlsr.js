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
  'Chen, Wu and Kittler, "Low-Rank Discriminative Least Squares Regression for Image Classification": Table I.';

export const finding =
  'It is 1.3 and 0.2 points under its figures, and only a quarter of a point ahead of ReLSR. Its rivals come near their published figures or pass them.';

export const protocol =
  "Images have unit length, and the nearest neighbour among the outputs decides. The ridge is automatic. As in the paper, cross-validation on the training rows chooses LRDLSR's two weights, here from six points of its grid.";

const OPTIONS = { scale: 'none', decision: 'nearest' };
/** The part of the paper's grid in which the targets do not collapse, less its smallest values. */
const GRID = { dragWeight: [0.01, 0.1, 1], lowRankWeight: [0.001, 0.01] };

const split = (count, seed) => splitPerClass(withUnitRows(dataSet('coil20')), count, seed);
const nameOf = (count, method) => `COIL-20, ${count} a class, ${method}`;

const RIVALS = [
  ['DLSR', DlsrClassifier],
  ['ReLSR', RelsrClassifier],
  ['GReLSR', GrelsrClassifier],
];

export const cases = [
  // training images a class, published accuracy of LRDLSR and of each rival
  [10, 95.12, [93.27, 93.65, 90.98]],
  [25, 99.24, [98.67, 98.9, 96.3]],
].flatMap(([count, published, ofRivals]) => [
  {
    name: nameOf(count, 'LRDLSR'),
    measure: 'accuracy',
    published,
    settings: 'weights by cross-validation',
    runs: 10,
    rival: nameOf(count, 'ReLSR'),
    run(seed) {
      const { train, test } = split(count, seed);
      const { model } = gridSearch(new LrdlsrClassifier(OPTIONS), train.X, train.y, GRID);
      return 100 * model.score(test.X, test.y);
    },
  },
  ...RIVALS.map(([method, Class], column) => ({
    name: nameOf(count, method),
    measure: 'accuracy',
    published: ofRivals[column],
    settings: 'default weights',
    runs: 10,
    uncounted: 'a rival',
    run: (seed) => testAccuracy(new Class(OPTIONS), split(count, seed)),
  })),
]);
