import { CsrgElmClassifier, ElmClassifier } from 'ulmus';
import { withFlippedLabels } from '../../data/problems.js';
import { dataSet } from '../harness/data.js';
import { randomSplit, testAccuracy } from '../harness/protocol.js';

export const paper =
  'Ren, Gao, Liu, Shang and Zheng, "Correntropy induced loss based sparse robust graph regularized extreme learning machine for cancer classification": Table 5.';

export const finding =
  'It reaches the published accuracy, but on clean data a plain ELM is as good. With 40% of the labels wrong, it leads by a point.';

export const protocol =
  "The paper does not give its tuned settings, so the penalties are our defaults. Every model has 500 nodes and `scale: 'max'`.";

const LAYER = { nodes: 500, scale: 'max' };

const onCoil = (Class) => ({
  measure: 'accuracy',
  settings: '1152 training rows, sigmoid nodes',
  runs: 20,
  run: (seed) =>
    testAccuracy(
      new Class({ ...LAYER, activation: 'sigmoid', seed }),
      randomSplit(dataSet('coil20'), 1152, seed),
    ),
});

const onSpoiltDigits = (method, Class, options) => ({
  name: `digits with 40% of labels wrong, ${method}`,
  measure: 'accuracy',
  settings: '1437 training rows',
  runs: 10,
  uncounted: 'not in the paper',
  run(seed) {
    const { train, test } = randomSplit(dataSet('digits'), 1437, seed);
    const parts = { train: withFlippedLabels(train, 0.4, 1000 + seed), test };
    return testAccuracy(new Class({ ...LAYER, ...options, seed }), parts);
  },
});

const RIVAL = 'COIL-20, ELM with the automatic ridge';

export const cases = [
  { ...onCoil(CsrgElmClassifier), name: 'COIL-20, CSRGELM', published: 98.99, rival: RIVAL },
  { ...onCoil(ElmClassifier), name: RIVAL, published: 97.63, uncounted: 'a rival' },
  onSpoiltDigits('CSRGELM', CsrgElmClassifier),
  onSpoiltDigits('ELM with the automatic ridge', ElmClassifier),
  onSpoiltDigits('ELM with ridge 1', ElmClassifier, { ridge: 1 }),
];
