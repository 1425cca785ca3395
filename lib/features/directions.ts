// Where a node's input weights point before they are masked: at random, or as labelled rows suggest.
import { UlmusError } from '../errors.js';
import { unitStream, WeightedSampler } from '../linalg/draws.js';
import { addToRows, scaleRows, squaredNorm, sum } from '../linalg/elementwise.js';
import {
  asDense,
  type Matrix64,
  row,
  rowBlocks,
  rowRange,
  takeRows,
  zeros,
} from '../linalg/matrix.js';
import { addProduct, transpose } from '../linalg/products.js';
import { deriveSeed, randomMatrix } from '../linalg/random.js';
import { type Rows, weightsOf } from '../rows/rows.js';
import { columnMoments } from './moments.js';
import { applyScaler, type Scaler } from './scaler.js';

/** One try at a node, on scaled inputs. */
export interface Direction {
  /** The weight of an input, up to a common factor. */
  weight(input: number): number;
  /** The length that the weights should have, over the gain. */
  readonly length: number;
  /** If present, the bias is the product of the weights with this point. */
  anchor?(input: number): number;
}

export type DirectionSource = (node: number) => Direction;

/** The columns of `weights`, whose entries have variance 1. Each keeps its length. */
export function givenDirections(weights: Matrix64): DirectionSource {
  const nodes = transpose(weights);
  return (node) => {
    const values = row(nodes, node);
    return { weight: (k) => values[k], length: Math.sqrt(squaredNorm(values) / values.length) };
  };
}

/** The indices of the rows of each class that has any. */
function membersOf({ targets }: Rows): number[][] {
  const members = Array.from({ length: targets.width }, (): number[] => []);
  for (const [i, label] of targets.data.entries()) members[label].push(i);
  // By first row, so that the order does not depend on how the classes are numbered.
  return members.filter((rows) => rows.length > 0).sort((a, b) => a[0] - b[0]);
}

/**
 * CIW: each class has nodes in proportion to its weight. A node is the sum of its class's rows,
 * less the mean of all entries, under random signs.
 */
export function computedDirections(
  sample: Rows,
  scaler: Scaler,
  nodes: number,
  seed: number,
): DirectionSource {
  const [inputs, weights] = [sample.X.cols, weightsOf(sample)];
  const { mean } = columnMoments(sample.X, weights);
  const grandMean =
    sum(mean.map((value, k) => (value - scaler.shift[k]) * scaler.factor[k])) / inputs;
  const [sums, total] = [zeros(nodes, inputs), sum(weights)];
  let [first, weightSoFar] = [0, 0];
  for (const members of membersOf(sample)) {
    weightSoFar += members.reduce((part, i) => part + weights[i], 0);
    const share = rowRange(sums, first, Math.round((nodes * weightSoFar) / total));
    for (const [begin, end] of rowBlocks(members.length, Math.max(share.rows, inputs))) {
      const block = members.slice(begin, end);
      const z = applyScaler(scaler, takeRows(sample.X, block));
      addToRows(z, new Float64Array(inputs).fill(grandMean), -1);
      // The signs of w copies of a row would add up to about sqrt(w).
      scaleRows(
        z,
        Float64Array.from(block, (i) => Math.sqrt(weights[i])),
      );
      const key = deriveSeed(seed, `signs from row ${block[0]}`);
      addProduct(share, randomMatrix(share.rows, block.length, 'sign', key), z);
    }
    first += share.rows;
  }
  return (node) => ({ weight: (k) => sums.data[node * inputs + k], length: 1 });
}

/** C-ELM: a node is the difference of two rows of different classes. */
export function constrainedDirections(
  sample: Rows,
  { shift, factor }: Scaler,
  seed: number,
): DirectionSource {
  const classes = membersOf(sample);
  if (classes.length < 2) {
    const found = `the ${sample.X.rows} distinct rows that they are drawn from have only one`;
    throw new UlmusError('INVALID_INPUT', `Constrained weights need two classes, but ${found}`);
  }
  const [order, weights, draw] = [classes.flat(), weightsOf(sample), unitStream(seed)];
  const sampler = new WeightedSampler(Float64Array.from(order, (i) => weights[i]));
  let taken = 0;
  const ends = classes.map(({ length }) => (taken += length));
  return () => {
    const place = sampler.pick(draw());
    const own = ends.findIndex((end) => place < end);
    const other = sampler.pick(draw(), ends[own] - classes[own].length, ends[own]);
    const [p, q] = [place, other].map(
      (at) => asDense(rowRange(sample.X, order[at], order[at] + 1)).data,
    );
    return {
      weight: (k) => (p[k] - q[k]) * factor[k],
      length: 1,
      // Half the pair's midpoint, as in the authors' programs.
      anchor: (k) => ((p[k] + q[k]) / 4 - shift[k] / 2) * factor[k],
    };
  };
}
