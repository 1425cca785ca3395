import { BlbElmClassifier } from 'ulmus';
import { splitAt } from '../../data/load.js';
import { waveform } from '../../data/problems.js';
import { dataSet } from '../harness/data.js';
import { testAccuracy } from '../harness/protocol.js';

export const paper =
  'Wang, He, Shang, Zhuang and Shi, "Extreme Learning Machine Ensemble Classifier for Large-Scale Data": Table 2. The paper gives no node or member counts.';

/** The layer and the ridges were chosen on the last 2000 of the training rows. */
function letterAccuracy(options) {
  const layer = { nodes: 2000, activation: 'sine', gain: 2.5, precision: 'float32' };
  return testAccuracy(
    new BlbElmClassifier({ ...layer, ...options }),
    splitAt(dataSet('letter'), 16000),
  );
}

export const cases = [
  {
    name: 'waveform, accuracy',
    published: 86.75,
    settings: '3000 training rows, exponent 0.7, 100 members of 100 nodes',
    trials: 20,
    target: { atLeast: 85.75 },
    run(seed) {
      const model = new BlbElmClassifier({ exponent: 0.7, subsets: 100, nodes: 100, seed });
      return testAccuracy(model, splitAt(waveform(5000, seed), 3000));
    },
  },
  {
    name: 'letter, accuracy',
    published: 97.24,
    settings: '16000 training rows, exponent 0.7, 50 members of 2000 sine nodes, ridge 100',
    target: { atLeast: 96.24 },
    note: 'A member sees 877 rows, 34 of each letter. More members or nodes do not make up for that',
    run: (seed) => letterAccuracy({ exponent: 0.7, subsets: 50, ridge: 100, seed }),
  },
  {
    name: 'letter, accuracy of bagging',
    published: 97.18,
    settings: '16000 training rows, exponent 1, 30 members of 2000 sine nodes, ridge 10',
    target: { atLeast: 96.18 },
    run: (seed) => letterAccuracy({ exponent: 1, subsets: 30, ridge: 10, seed }),
  },
];
