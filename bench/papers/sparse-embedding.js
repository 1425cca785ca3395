import { SparseKernelEmbedding, SparseLinearEmbedding } from 'ulmus';
import { dataSet } from '../harness/data.js';
import { nearestNeighbourAccuracy, splitPerClass } from '../harness/protocol.js';

export const paper =
  'Lai, Wong, Xu, Yang and Zhang, "Approximate Orthogonal Sparse Embedding for Dimensionality Reduction": Table V. It states neither its L1 penalty nor its kernel, so the targets allow two of its deviations.';

const ROWS = [
  // training rows a class, the paper's components, published accuracy and deviation
  ['SLE', SparseLinearEmbedding, 4, 39, 82.43, 2.83],
  ['SLE', SparseLinearEmbedding, 6, 38, 86.12, 2.61],
  ['SKE', SparseKernelEmbedding, 4, 21, 84.05, 2.73],
  ['SKE', SparseKernelEmbedding, 6, 22, 89.28, 2.12],
];

export const cases = ROWS.map(([method, Class, count, components, published, deviation]) => ({
  name: `COIL-20, ${count} a class, ${method}, accuracy of the nearest neighbour`,
  published,
  settings: `${components} components, default penalties`,
  trials: 10,
  target: { atLeast: published - 2 * deviation },
  note:
    method === 'SKE'
      ? "The paper's lead over SLE does not reproduce with untuned kernel and penalties"
      : undefined,
  run(seed) {
    const parts = splitPerClass(dataSet('coil20'), count, seed);
    const model = new Class({ components, scale: 'none' }).fit(parts.train.X);
    return nearestNeighbourAccuracy((rows) => model.transform(rows), parts);
  },
}));
