import { LabelRelaxationClassifier } from 'ulmus';
import { dataSet } from '../harness/data.js';
import { firstPerClass, testAccuracy } from '../harness/protocol.js';

export const paper =
  'Fang, Xu, Li, Lai, Wong and Fang, "Regularized Label Relaxation Linear Regression": Table VI. Its figures are the best over a grid, at a scaling that it does not state.';

const ROWS = [
  // data, training rows a class, published accuracy of RLR and of RRLR
  ['wine', 5, 88.96, 89.57],
  ['wine', 15, 93.23, 93.23],
  ['wine', 25, 94.17, 94.17],
  ['wine', 35, 94.52, 95.89],
  ['breast-cancer', 25, 86.7, 87.47],
  ['breast-cancer', 35, 91.78, 91.98],
];

export const cases = ROWS.flatMap(([name, count, ...figures]) =>
  [false, true].map((robust, column) => ({
    name: `${name}, ${count} a class, ${robust ? 'RRLR' : 'RLR'}, accuracy`,
    published: figures[column],
    settings: 'the first rows of each class train; defaults',
    target: { atLeast: figures[column] - 1.5 },
    note:
      count === 5 ? 'One split of 15 training rows, untuned against the best of a grid' : undefined,
    run: () =>
      testAccuracy(new LabelRelaxationClassifier({ robust }), firstPerClass(dataSet(name), count)),
  })),
);
