import { SparseKernelEmbedding, SparseLinearEmbedding } from 'ulmus';
import { splitAt } from '../../data/load.js';
import { dataSet } from '../harness/data.js';
import { nearestNeighbourAccuracy, splitPerClass } from '../harness/protocol.js';

export const paper =
  'Lai, Wong, Xu, Yang and Zhang, "Approximate Orthogonal Sparse Embedding for Dimensionality Reduction": Table V.';

export const finding =
  'SLE is 1 to 2 points short, and SKE 3 to 4, even with settings chosen as in the paper. The claimed lead of SKE over SLE does not reproduce.';

export const protocol =
  "The nearest neighbour decides. As in the paper, half of the images that do not train choose the number of neighbours and the kernel's width, and the other half are for testing. The widths include the paper's widest. It names no L1 penalty, so the penalties are our defaults.";

const NEIGHBOURS = [1, 4, 16];
/** Multiples of the default gamma. 50 is a width of a tenth of the typical distance. */
const GAMMA_FACTORS = [0.25, 1, 4, 50];

const CANDIDATES = {
  SLE: (options) => [new SparseLinearEmbedding(options)],
  SKE(options, X) {
    const { gamma } = new SparseKernelEmbedding({ ...options, maxIterations: 1 }).fit(X).report;
    return GAMMA_FACTORS.map(
      (factor) => new SparseKernelEmbedding({ ...options, gamma: factor * gamma }),
    );
  },
};

function accuracy(method, count, components, seed) {
  const { train, test: others } = splitPerClass(dataSet('coil20'), count, seed);
  const { train: validation, test } = splitAt(others, others.y.length / 2);
  const accuracyOn = (model, part) =>
    nearestNeighbourAccuracy((rows) => model.transform(rows), { train, test: part });
  const models = NEIGHBOURS.flatMap((neighbours) =>
    CANDIDATES[method]({ components, neighbours, scale: 'none' }, train.X),
  );
  const scores = models.map((model) => accuracyOn(model.fit(train.X), validation));
  return accuracyOn(models[scores.indexOf(Math.max(...scores))], test);
}

const nameOf = (count, method) => `COIL-20, ${count} a class, ${method}`;

export const cases = [
  // training rows a class, the paper's components, published accuracy
  ['SLE', 4, 39, 82.43],
  ['SLE', 6, 38, 86.12],
  ['SKE', 4, 21, 84.05],
  ['SKE', 6, 22, 89.28],
].map(([method, count, components, published]) => ({
  name: nameOf(count, method),
  measure: 'accuracy',
  published,
  settings: `${components} components`,
  runs: 10,
  rival: method === 'SKE' ? nameOf(count, 'SLE') : undefined,
  run: (seed) => accuracy(method, count, components, seed),
}));
