// Our own tile against OpenBLAS, which the portable set uses, at sizes that cross every block edge.
import fc from 'fast-check';
import { Matrix } from 'ulmus';
import { expect, test } from 'vitest';
import { choleskyInPlace, solveTriangular } from '#lib/linalg/decompositions';
import { clone } from '#lib/linalg/matrix';
import { addGram, addProduct, gram, product } from '#lib/linalg/products';
import { randomMatrix } from '#lib/linalg/random';
import { expectClose } from '../support/expect.js';
import { withInstructionSet } from '../support/instruction-sets.js';

const size = fc.oneof(fc.integer({ min: 1, max: 40 }), fc.constantFrom(64, 255, 257, 530));
const type = fc.constantFrom(Float64Array, Float32Array);
const RUNS = { seed: 2, numRuns: 40 };

const random = (Type, rows, cols, seed) =>
  new Matrix(rows, cols, new Type(randomMatrix(rows, cols, 'gaussian', seed).data));

function expectAsOpenBlas(Type, compute) {
  expectClose(
    compute(),
    withInstructionSet('portable', compute),
    Type === Float32Array ? 1e-5 : 1e-13,
  );
}

test('products in every layout', () => {
  const layout = fc.constantFrom('NN', 'NT', 'TN', 'TT');
  const property = fc.property(type, size, size, size, layout, (Type, m, k, n, ops) => {
    const a = ops[0] === 'N' ? random(Type, m, k, 1) : random(Type, k, m, 1);
    const b = ops[1] === 'N' ? random(Type, k, n, 2) : random(Type, n, k, 2);
    expectAsOpenBlas(Type, () => addProduct(random(Type, m, n, 3), a, b, ops, -0.5));
  });
  fc.assert(property, RUNS);
});

test('Gram updates, which leave the upper triangle alone', () => {
  const property = fc.property(type, size, size, fc.constantFrom('NT', 'TN'), (Type, n, k, ops) => {
    const a = ops === 'NT' ? random(Type, n, k, 1) : random(Type, k, n, 1);
    const before = random(Type, n, n, 2);
    expectAsOpenBlas(Type, () => addGram(clone(before), a, ops, 2));
    const { data } = addGram(clone(before), a, ops, 2);
    expect(data.every((value, i) => i % n <= i / n || value === before.data[i])).toBe(true);
  });
  fc.assert(property, RUNS);
});

test.each([Float64Array, Float32Array])(
  'a large factor, solved for few rows, multiplies back (%#)',
  (Type) => {
    const matrix = gram(random(Type, 40, 2100, 1));
    for (let i = 0; i < matrix.rows; i++) matrix.data[i * (matrix.cols + 1)] += 100;
    const [lower, rows] = [clone(matrix), random(Type, 5, matrix.cols, 2)];
    expect(choleskyInPlace(lower)).toBe(0);
    const solved = solveTriangular(lower, solveTriangular(lower, clone(rows)), 'T');
    expectClose(product(solved, matrix), rows, Type === Float32Array ? 1e-4 : 1e-12);
  },
);

test('triangular solves, both ways', () => {
  const property = fc.property(type, size, size, fc.constantFrom('N', 'T'), (Type, n, rows, op) => {
    const lower = gram(random(Type, 3 * n, n, 1));
    expect(choleskyInPlace(lower)).toBe(0);
    expectAsOpenBlas(Type, () => solveTriangular(lower, random(Type, rows, n, 2), op));
  });
  fc.assert(property, { ...RUNS, numRuns: 20 });
});
