import { HlsOneClass } from 'ulmus';
import { splitAt } from '../../data/load.js';
import { dataSet, images } from '../harness/data.js';
import { oneClassGMean, randomSplit } from '../harness/protocol.js';

export const paper =
  'Wang, Cao, Lai and Wu, "Hierarchical One-Class Classifier With Within-Class Scatter-Based Autoencoders": Tables II and III. Its figures are the best over a grid.';

const gMean = (options, normalRows, test, digit) =>
  oneClassGMean(new HlsOneClass(options).fit(normalRows), test, digit);

/** Part of the paper's grid for the autoencoder and the head. */
const GRID = [1e-3, 1, 1e3].flatMap((penaltyWeight) =>
  [1, 1e-3].map((ridge) => ({ penaltyWeight, ridge })),
);

/** The point of the grid with the best G-mean on `validation`, which `normalRows` are not in. */
function tuned(options, normalRows, validation, digit) {
  const candidates = GRID.map((point) => ({ ...options, ...point }));
  const scores = candidates.map((candidate) => gMean(candidate, normalRows, validation, digit));
  return candidates[scores.indexOf(Math.max(...scores))];
}

const rowsOf = ({ X, y }, digit) => X.filter((_, i) => y[i] === digit);

function onDigits(penalty, seed) {
  const { train, test } = randomSplit(dataSet('digits'), 1200, seed);
  const inner = splitAt(train, 800);
  const options = tuned({ penalty, seed }, rowsOf(inner.train, 0), inner.test, 0);
  return gMean(options, rowsOf(train, 0), test, 0);
}

async function onMnist(penalty, seed) {
  const { train, test } = await images();
  const X = Array.from(train.y, (_, i) => train.X.data.subarray(784 * i, 784 * (i + 1)));
  const inner = splitAt({ X: X.slice(0, 20_000), y: train.y.slice(0, 20_000) }, 15_000);
  const options = tuned({ penalty, seed, layers: 2 }, rowsOf(inner.train, 1), inner.test, 1);
  return gMean(options, rowsOf({ X, y: train.y }, 1), test, 1);
}

const DIGITS = [
  'digits, target 0',
  '1200 of 1797 rows train, against 3823 in the paper',
  10,
  onDigits,
];
const MNIST = ['MNIST, target 1', 'standard split, 2 layers', 2, onMnist];

const FEW_ROWS =
  'The threshold comes from a third as many rows, and rejecting 10% of them caps the expected figure at 94.9';

export const cases = [
  [DIGITS, 'scatter', 95.59, FEW_ROWS],
  [DIGITS, 'norm', 95.02, FEW_ROWS],
  [MNIST, 'scatter', 90.63],
  [
    MNIST,
    'norm',
    88.58,
    'The width stays at 100 nodes here, while the paper also searches 10 to 2000',
  ],
].map(([[name, settings, trials, run], penalty, published, note]) => ({
  name: `${name}, ${penalty === 'scatter' ? 'WSI-AE' : 'ELM-AE'}, G-mean`,
  published,
  settings: `${settings}; penalties chosen on training rows`,
  trials,
  target: { atLeast: published - 1.5 },
  note,
  run: (seed) => run(penalty, seed),
}));
