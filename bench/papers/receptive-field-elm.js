import { ElmClassifier, TwoLayerElmClassifier } from 'ulmus';
import { images } from '../harness/data.js';
import { testAccuracy } from '../harness/protocol.js';

export const paper =
  'McDonnell, Tissera, Vladusich, van Schaik and Tapson, "Fast, Simple and Accurate Handwritten Digit Classification by Training Shallow Neural Network Classifiers with the \'Extreme Learning Machine\' Algorithm": Table 1.';

export const finding = 'RF-C-ELM reaches the published 99% on MNIST.';

export const protocol =
  "All models are in int8, on the standard split. The figures for 1600 nodes are from the authors' example programs. `npm run bench -- mnist` also runs the two-layer model at full size.";

const COMMON = { gain: 1, scale: 'max', precision: 'int8' };
const receptiveField = { width: 28, height: 28, border: 3 };

let mnist;
const onMnist = (name, published, Class, options) => ({
  name: `MNIST, ${name}`,
  measure: 'accuracy',
  published,
  settings: `${options.nodes} nodes, ridge ${options.ridge ?? 'auto'}`,
  async run(seed) {
    mnist ??= await images();
    return testAccuracy(new Class({ ...COMMON, ...options, seed }), mnist);
  },
});

const RF_C = { weights: 'constrained', receptiveField };

export const cases = [
  {
    ...onMnist('RF-C-ELM', 99.01, ElmClassifier, { ...RF_C, nodes: 15_000, ridge: 0.25 }),
    runs: 3,
  },
  ...[
    ['CIW-ELM', 96.5, ElmClassifier, { weights: 'ciw' }],
    ['C-ELM', 97, ElmClassifier, { weights: 'constrained' }],
    ['RF-C-ELM', 97.7, ElmClassifier, RF_C],
    ['RF-CIW-C-ELM', 98.3, TwoLayerElmClassifier, { receptiveField }],
  ].map(([name, published, Class, options]) => ({
    ...onMnist(name, published, Class, { ...options, nodes: 1600 }),
    uncounted: 'not in the paper',
  })),
];
