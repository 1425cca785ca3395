import { existsSync } from 'node:fs';
import { ImageElmClassifier } from 'ulmus';
import { FASHION, fitAndScore } from '../harness/images.js';
import { printTable, printTargets } from '../harness/table.js';
import { peerTrial, trial } from '../harness/trial.js';

export const title = 'MNIST with convolutional nodes, beside receptive fields and a small CNN';
export const slow = true;

const SEEDS = [0, 1, 2];
/** The CNN is trained afresh for each of these, until it is as accurate. Only its last run counts. */
const EPOCHS = [1, 2, 3, 5];

const meanOf = (results, key) =>
  results.reduce((sum, result) => sum + result[key], 0) / results.length;

function trainCnnUntil(accuracy) {
  const runs = [];
  for (const epochs of EPOCHS) {
    runs.push({ epochs, ...peerTrial('cnn', 'fit_mnist', epochs, 0) });
    if (runs.at(-1).accuracy >= accuracy) break;
  }
  return runs;
}

export function run() {
  const ours = (folder) =>
    SEEDS.map((seed) => trial(import.meta.url, 'fitImages', { seed, folder }));
  const mnist = ours();
  const [accuracy, seconds] = ['accuracy', 'seconds'].map((key) => meanOf(mnist, key));
  const fields = trial(new URL('mnist.js', import.meta.url).href, 'fitImages', {});
  const cnn = trainCnnUntil(accuracy);
  const fashion = existsSync(FASHION) ? ours(FASHION) : [];
  printTable(
    [
      ...mnist.map((result, seed) => [`ImageElm, seed ${seed}`, result]),
      ['15000 receptive fields', fields],
      ...cnn.map((result) => [`PyTorch CNN, epochs: ${result.epochs}`, result]),
      ...fashion.map((result, seed) => [`ImageElm, Fashion-MNIST, seed ${seed}`, result]),
    ].map(([side, result]) => ({
      side,
      'fit (s)': result.seconds,
      'peak MB of the process': result.peakMegabytes,
      'test accuracy (%)': result.accuracy,
    })),
  );

  const peak = Math.max(...mnist.map(({ peakMegabytes }) => peakMegabytes));
  const last = cnn.at(-1);
  const overCnn = `speed over the CNN${last.accuracy < accuracy ? ', which stayed less accurate' : ''}`;
  const targets = [
    ['accuracy, mean of three seeds (%)', accuracy, { atLeast: 99.35 }],
    ['peak memory (GB)', peak / 1000, { atMost: 1 }],
    ['speed over receptive fields', fields.seconds / seconds, { atLeast: 4 }],
    [overCnn, last.seconds / seconds, { atLeast: 10 }],
  ];
  if (fashion.length > 0)
    targets.push(['Fashion-MNIST accuracy (%)', meanOf(fashion, 'accuracy'), { atLeast: 92 }]);
  else console.log("For Fashion-MNIST too, install Debian's package dataset-fashion-mnist.\n");
  printTargets(targets);
}

export function fitImages({ seed, folder }) {
  const model = new ImageElmClassifier({ width: 28, height: 28, seed });
  return fitAndScore(model, folder);
}
