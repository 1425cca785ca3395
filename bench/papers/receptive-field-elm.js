import { ElmClassifier, TwoLayerElmClassifier } from 'ulmus';
import { images } from '../harness/data.js';
import { testAccuracy } from '../harness/protocol.js';

export const paper =
  'McDonnell, Tissera, Vladusich, van Schaik and Tapson, "Fast, Simple and Accurate Handwritten Digit Classification by Training Shallow Neural Network Classifiers with the \'Extreme Learning Machine\' Algorithm". `npm run bench -- mnist` runs the two-layer model and three seeds at full size.';

const COMMON = { gain: 1, scale: 'max', precision: 'int8', ridge: 0.25 };
const receptiveField = { width: 28, height: 28, border: 3 };

let mnist;
async function accuracyOf(Model, options) {
  mnist ??= await images();
  return testAccuracy(new Model({ ...COMMON, ...options }), mnist);
}

const SMALL = [
  // name, class, options, the accuracy that the authors' example programs give
  ['RF-ELM', ElmClassifier, { weights: 'sign', receptiveField }],
  ['CIW-ELM', ElmClassifier, { weights: 'ciw' }, 96.5],
  ['C-ELM', ElmClassifier, { weights: 'constrained' }, 97],
  ['RF-CIW-ELM', ElmClassifier, { weights: 'ciw', receptiveField }],
  ['RF-C-ELM', ElmClassifier, { weights: 'constrained', receptiveField }, 97.7],
  ['RF-CIW-C-ELM', TwoLayerElmClassifier, { receptiveField }, 98.3],
  [
    'RF-C-ELM, 3 rounds of fine-tuning',
    ElmClassifier,
    { weights: 'constrained', receptiveField, fineTune: 3 },
  ],
];

export const cases = [
  {
    name: 'MNIST, RF-C-ELM, accuracy',
    published: 99.01,
    settings: '15000 nodes, int8',
    target: { atLeast: 99.01 - 0.15 },
    run: () => accuracyOf(ElmClassifier, { nodes: 15_000, weights: 'constrained', receptiveField }),
  },
  ...SMALL.map(([name, Model, options, published]) => ({
    name: `MNIST, ${name}, accuracy`,
    published,
    settings: '1600 nodes, int8',
    target: published && { atLeast: published - 0.3 },
    note: published && "The published figure is from the authors' example programs",
    run: () => accuracyOf(Model, { ...options, nodes: 1600, ridge: 'auto' }),
  })),
];
