// Seeded random numbers. An entry depends on the seed, the purpose and its place alone,
// so a larger matrix begins with the entries of a smaller one.
import { createHash } from 'node:crypto';
import { addon } from './addon.js';
import { shaped } from './bindings.js';
import { qrInPlace } from './decompositions.js';
import { scaleColumns } from './elementwise.js';
import { diagonalOf, type Matrix64, zeros } from './matrix.js';
import { transpose } from './products.js';

/** In the order of native/kernels/random.h. Each has mean 0 and variance 1. */
export const DISTRIBUTIONS = ['gaussian', 'uniform', 'sign'] as const;
export type Distribution = (typeof DISTRIBUTIONS)[number];

/** A seed for one purpose, independent of those for any other. */
export function deriveSeed(seed: number, purpose: string): number {
  return createHash('sha256').update(`${seed} ${purpose}`).digest().readUIntLE(0, 6);
}

export function randomMatrix(
  rows: number,
  cols: number,
  distribution: Distribution,
  seed: number,
): Matrix64 {
  const matrix = zeros(rows, cols);
  addon().fillRandom(...shaped(matrix), DISTRIBUTIONS.indexOf(distribution), seed);
  return matrix;
}

/** Uniform numbers from 0 to 1. */
export function randomUnits(count: number, seed: number): Float64Array {
  return randomMatrix(1, count, 'uniform', seed).data.map((value) => value / Math.sqrt(12) + 0.5);
}

/** A uniformly drawn matrix whose columns, or rows if they are fewer, are orthonormal. */
export function randomOrthogonal(rows: number, cols: number, seed: number): Matrix64 {
  if (rows < cols) return transpose(randomOrthogonal(cols, rows, seed));
  const { q, r } = qrInPlace(randomMatrix(rows, cols, 'gaussian', seed));
  return scaleColumns(q, diagonalOf(r).map(Math.sign));
}
