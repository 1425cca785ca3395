import { CsrgElmClassifier, ElmClassifier } from 'ulmus';
import { withFlippedLabels } from '../../data/problems.js';
import { dataSet } from '../harness/data.js';
import { randomSplit, testAccuracy } from '../harness/protocol.js';

export const paper =
  'Ren, Gao, Liu, Shang and Zheng, "Correntropy induced loss based sparse robust graph regularized extreme learning machine for cancer classification": Table 5. The paper does not give its tuned settings.';

function gainOverRidge(share, ridge, seed) {
  const { train, test } = randomSplit(dataSet('digits'), 1437, seed);
  const parts = { train: withFlippedLabels(train, share, 1000 + seed), test };
  const layer = { nodes: 500, scale: 'max', seed };
  return (
    testAccuracy(new CsrgElmClassifier(layer), parts) -
    testAccuracy(new ElmClassifier({ ...layer, ridge }), parts)
  );
}

export const cases = [
  {
    name: 'COIL-20, accuracy',
    published: 98.99,
    settings: "1152 training rows, 500 sigmoid nodes, scale 'max'",
    trials: 10,
    target: { atLeast: 98 },
    run(seed) {
      const model = new CsrgElmClassifier({
        nodes: 500,
        activation: 'sigmoid',
        scale: 'max',
        seed,
      });
      return testAccuracy(model, randomSplit(dataSet('coil20'), 1152, seed));
    },
  },
  ...[0.3, 0.4].flatMap((share) =>
    [1, 'auto'].map((ridge) => ({
      name: `digits, ${100 * share}% of labels flipped: points of accuracy over ridge ${ridge}`,
      settings: "1437 training rows, 500 nodes, scale 'max'",
      trials: 10,
      target: { atLeast: ridge === 'auto' ? 0 : 1 },
      run: (seed) => gainOverRidge(share, ridge, seed),
    })),
  ),
];
