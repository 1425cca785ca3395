import { HlsOneClass } from 'ulmus';
import { dataSet, images } from '../harness/data.js';
import { oneClassGMean, randomSplit } from '../harness/protocol.js';

export const paper =
  'Wang, Cao, Lai and Wu, "Hierarchical One-Class Classifier With Within-Class Scatter-Based Autoencoders": Tables II and III.';

export const finding =
  "On MNIST it beats its published figure. The plain autoencoder reaches its own too, once its width and penalties are chosen from the paper's grid.";

export const protocol =
  "The paper reports the best result over its grid of widths and penalties. WSI-AE, its own method, has our defaults, which are a point of that grid. On MNIST, ELM-AE has the point that did best on held-out training rows, among widths up to 500. Our digits are only the paper's 1797 test rows, of which 1200 train here. G-means are in percent.";

const rowsOf = ({ X, y }, digit) => X.filter((_, i) => y[i] === digit);

let mnist;
const onMnist = (options) => ({
  measure: 'G-mean',
  runs: 10,
  async run(seed) {
    mnist ??= await images();
    const { X, y } = mnist.train;
    const rows = Array.from(y, (_, i) => X.data.subarray(X.cols * i, X.cols * (i + 1)));
    const detector = new HlsOneClass({ ...options, layers: 2, seed });
    return oneClassGMean(detector.fit(rowsOf({ X: rows, y }, 1)), mnist.test, 1);
  },
});

const onDigits = (penalty) => ({
  measure: 'G-mean',
  settings: 'one layer of 100 nodes',
  runs: 20,
  uncounted: 'other training rows',
  run(seed) {
    const { train, test } = randomSplit(dataSet('digits'), 1200, seed);
    return oneClassGMean(new HlsOneClass({ penalty, seed }).fit(rowsOf(train, 0)), test, 0);
  },
});

export const cases = [
  {
    ...onMnist({}),
    name: 'MNIST, digit 1, WSI-AE',
    published: 90.63,
    settings: 'two layers of 100 nodes',
    rival: 'MNIST, digit 1, ELM-AE',
  },
  {
    ...onMnist({ penalty: 'norm', nodes: 500, penaltyWeight: 1000, ridge: 1e-5 }),
    name: 'MNIST, digit 1, ELM-AE',
    published: 88.58,
    settings: 'two layers of 500 nodes, penaltyWeight 1000, ridge 1e-5',
    uncounted: 'a rival',
  },
  { ...onDigits('scatter'), name: 'digits, digit 0, WSI-AE', published: 95.59 },
  { ...onDigits('norm'), name: 'digits, digit 0, ELM-AE', published: 95.02 },
];
