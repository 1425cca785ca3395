import { existsSync } from 'node:fs';
import { ElmClassifier, TwoLayerElmClassifier } from 'ulmus';
import { FASHION, fitAndScore } from '../harness/images.js';
import { printTable, printTargets } from '../harness/table.js';
import { peerTrial, trial } from '../harness/trial.js';

export const title = 'MNIST with 15000 nodes of constrained weights on receptive fields (RF-C-ELM)';
export const slow = true;

/**
 * tanh at gain 1 is the paper's sigmoid at scale 2. The ridge made the fewest errors on training
 * images that were held out of a smaller fit.
 */
const OPTIONS = { nodes: 15_000, gain: 1, scale: 'max', ridge: 0.25, precision: 'int8' };
/** A float32 Gram matrix of this size can be indefinite at a small ridge. The work is the same. */
const NUMPY_RIDGE = 4;

export function run() {
  const ours = (settings) => trial(import.meta.url, 'fitImages', settings);
  const seeds = [0, 1, 2].map((seed) => ours({ seed }));
  const numpy = peerTrial('receptive_fields', 'fit_mnist', 60_000, OPTIONS.nodes, NUMPY_RIDGE);
  const twoLayer = ours({ twoLayer: true });
  const sides = [
    ...seeds.map((result, seed) => [`Ulmus int8, seed ${seed}`, result]),
    [`NumPy float32, ridge ${NUMPY_RIDGE}`, numpy],
    ['Ulmus int8, two-layer', twoLayer],
  ];
  if (existsSync(FASHION))
    sides.push(['Ulmus int8, Fashion-MNIST', ours({ folder: FASHION, border: 0 })]);
  else console.log("For Fashion-MNIST too, install Debian's package dataset-fashion-mnist.\n");
  printTable(
    sides.map(([side, { seconds, peakMegabytes, accuracy, core }]) => ({
      side,
      'fit (s)': seconds,
      'peak MB of the process': peakMegabytes,
      'test accuracy (%)': accuracy,
      'BLAS core': core,
    })),
  );

  const mean = (key) => seeds.reduce((sum, result) => sum + result[key], 0) / seeds.length;
  const peak = Math.max(...seeds.map(({ peakMegabytes }) => peakMegabytes));
  printTargets([
    ['accuracy, mean of three seeds (%)', mean('accuracy'), { atLeast: 98.95 }],
    ['peak memory (GB)', peak / 1000, { atMost: 4 }],
    ...[5, 8].map((atLeast) => ['speed over NumPy', numpy.seconds / mean('seconds'), { atLeast }]),
    ['two-layer accuracy (%)', twoLayer.accuracy, { atLeast: 99.05 }],
  ]);
}

export function fitImages({ seed = 0, twoLayer = false, folder, border = 3 }) {
  const options = { ...OPTIONS, seed, receptiveField: { width: 28, height: 28, border } };
  const model = twoLayer
    ? new TwoLayerElmClassifier(options)
    : new ElmClassifier({ ...options, weights: 'constrained' });
  return fitAndScore(model, folder);
}
