import { DlsrClassifier, gridSearch, LabelRelaxationClassifier } from 'ulmus';
import { dataSet } from '../harness/data.js';
import { firstPerClass, testAccuracy } from '../harness/protocol.js';

export const paper =
  'Fang, Xu, Li, Lai, Wong and Fang, "Regularized Label Relaxation Linear Regression": Table VI.';

export const finding =
  'Most figures are exceeded. The misses are on wine, where the paper takes its best result and we must choose from 15 to 105 training rows. DLSR is at least as good as RRLR.';

export const protocol =
  'The first rows of each class train. The paper reports the best result over its grid, and states no scaling. Here cross-validation on the training rows chooses from that grid and between two scalings, so only its folds are random.';

const GRID = { compactness: [1e-4, 1e-3, 0.01, 0.1, 1], scale: ['standard', 'minmax'] };

const ROWS = [
  // data, training rows a class, published accuracy of RLR, RRLR and, where it is compared, DLSR
  ['wine', 5, 88.96, 89.57],
  ['wine', 15, 93.23, 93.23],
  ['wine', 25, 94.17, 94.17],
  ['wine', 35, 94.52, 95.89, 94.52],
  ['breast-cancer', 25, 86.7, 87.47],
  ['breast-cancer', 35, 91.78, 91.98, 90.18],
];

export const cases = ROWS.flatMap(([data, count, rlr, rrlr, dlsr]) => {
  const nameOf = (method) => `${data}, ${count} a class, ${method}`;
  const parts = () => firstPerClass(dataSet(data), count);
  const searched = (method, published, robust) => ({
    name: nameOf(method),
    measure: 'accuracy',
    published,
    settings: "the paper's grid, graphWidth 1",
    runs: 3,
    run(seed) {
      const { train, test } = parts();
      const untuned = new LabelRelaxationClassifier({ robust, graphWidth: 1 });
      return (
        100 * gridSearch(untuned, train.X, train.y, GRID, { seed }).model.score(test.X, test.y)
      );
    },
  });
  const rival = dlsr && {
    name: nameOf('DLSR'),
    measure: 'accuracy',
    published: dlsr,
    settings: 'default options',
    uncounted: 'a rival',
    run: () => testAccuracy(new DlsrClassifier(), parts()),
  };
  const own = [
    searched('RLR', rlr, false),
    { ...searched('RRLR', rrlr, true), rival: rival?.name },
  ];
  return rival ? [...own, rival] : own;
});
