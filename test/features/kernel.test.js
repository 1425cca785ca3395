import { Matrix } from 'ulmus';
import { expect, test } from 'vitest';
import { fitKernel, kernelLayer } from '#lib/features/kernel';
import { columnMoments } from '#lib/features/moments';
import { layerFeatures } from '#lib/kernels/layer';
import { gaussianRows } from '../../data/random.js';
import { expectClose } from '../support/expect.js';
import { KERNELS, kernelMatrix } from '../support/kernels.js';

const toMatrix = (rows) => new Matrix(rows.length, rows[0].length, Float64Array.from(rows.flat()));
const kernelOf = (X, options) =>
  fitKernel(columnMoments(toMatrix(X), null), { kernel: 'rbf', scale: 'none', ...options });
const featuresOf = (X, Z, options, precision) =>
  layerFeatures(kernelLayer(kernelOf(X, options), toMatrix(Z), precision), toMatrix(X));

const [X, Z] = [gaussianRows(37, 4, 1), gaussianRows(19, 4, 2)];

test.each([
  ['rbf', 1],
  ['linear', 1],
  ['polynomial', 1],
  ['polynomial', 2],
  ['polynomial', 7],
])('the %s kernel of degree %i equals its formula', (kernel, degree) => {
  const expected = kernelMatrix(KERNELS[kernel](0.3, degree), X, Z);
  expectClose(featuresOf(X, Z, { kernel, degree, gamma: 0.3 }), expected, 1e-13);
  expectClose(featuresOf(X, Z, { kernel, degree, gamma: 0.3 }, 'float32'), expected, 1e-5);
});

test('distances far from the origin do not cancel in float32', () => {
  const points = [[10000], [10001]];
  const expected = [1, Math.exp(-1), Math.exp(-1), 1];
  expectClose(featuresOf(points, points, { gamma: 1 }, 'float32'), expected, 1e-6);
});

test('an unset gamma makes the kernel independent of the unit of length', () => {
  const inflate = (rows) => rows.map((row) => row.map((value) => 1000 * value));
  for (const options of [{ kernel: 'rbf' }, { kernel: 'polynomial', degree: 3 }]) {
    expectClose(featuresOf(inflate(X), inflate(Z), options), featuresOf(X, Z, options));
  }
  expect(kernelOf(X, { scale: 'standard' }).gamma).toBeCloseTo(1 / 4, 12);
});
