import { ElmClassifier, VbElmClassifier } from 'ulmus';
import { dataSet } from '../harness/data.js';
import { splitPerClass, testAccuracy, uniformSigmoid } from '../harness/protocol.js';

export const paper =
  'Chen, Yang, Wang and Park, "Variational Bayesian extreme learning machine": Table 5.';

export const finding =
  'It reaches the published accuracy on iris, and is far ahead of an ELM without a ridge.';

export const protocol =
  'Twenty rows of each class train. As in the paper, there are 100 sigmoid nodes with weights from -1 to 1 and biases from 0 to 1. It states no scaling, so inputs are from -1 to 1.';

const LAYER = { ...uniformSigmoid(4, 'positive'), nodes: 100, scale: 'minmax' };
/** The paper's precision of 10, which is for targets of -1 and 1. */
const NOISE = Math.sqrt(1 / 10) / 2;

const onIris = (Class, options) => ({
  measure: 'accuracy',
  runs: 100,
  run: (seed) =>
    testAccuracy(new Class({ ...options, seed }), splitPerClass(dataSet('iris'), 20, seed)),
});

export const cases = [
  {
    ...onIris(VbElmClassifier, { ...LAYER, prior: 'sparse', noise: NOISE }),
    name: 'iris, VBELM',
    published: 95.41,
    settings: 'the sparse prior and fixed noise',
    rival: 'iris, original ELM',
  },
  {
    ...onIris(ElmClassifier, { ...LAYER, ridge: 0 }),
    name: 'iris, original ELM',
    published: 89.7,
    settings: 'ridge 0',
    uncounted: 'a rival',
  },
];
