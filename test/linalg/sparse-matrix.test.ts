import { ElmRegressor, SparseMatrix } from 'ulmus';
import { expect, test } from 'vitest';
import { expectRefusal } from '../support/expect.js';

const PARTS = { starts: [0, 2, 2, 3], columns: [0, 3, 1], values: [5, 6, 7] };
const DENSE = [
  [5, 0, 0, 6],
  [0, 0, 0, 0],
  [0, 7, 0, 0],
];

test('compressed rows, objects, Maps and full rows give the same matrix', () => {
  const X = new SparseMatrix(3, 4, PARTS);
  expect(X.toArray()).toEqual(DENSE);
  expect(SparseMatrix.from(DENSE)).toEqual(X);
  const unordered = new Map([
    [3, 6],
    [0, 5],
  ]);
  expect(SparseMatrix.from([unordered, {}, { 1: 7 }], 4)).toEqual(X);
  expect(new SparseMatrix(3, 4, X).values).toBe(X.values);
});

test.each([
  [{ starts: [0, 2, 3] }, /length of SparseMatrix starts must be 4/],
  [{ starts: [1, 2, 2, 3] }, /first and last starts/],
  [{ starts: [0, 2, 1, 3] }, /start of X at row 2/],
  [{ values: [5, 6] }, /length of SparseMatrix values must be 3/],
  [{ values: [5, '6', 7] }, /values\[1\] must be a number/],
  [{ values: [5, 6, Number.NaN] }, /row 2, column 1.*NaN/],
  [{ columns: [0, 1.5, 1] }, /columns\[1\] must be a whole number/],
  [{ columns: [0, 4, 1] }, /column of X at row 0 must be from 0 to 3.*got 4/],
  [{ columns: [3, 3, 1] }, /row 0.*above the one before/],
  [{ columns: [0, 3, -1] }, /row 2.*got -1/],
])('%o is refused by its cause', (change, pattern) => {
  const fit = () =>
    new ElmRegressor().fit(new SparseMatrix(3, 4, { ...PARTS, ...change } as never), [1, 2, 3]);
  expectRefusal(fit, 'INVALID_INPUT', pattern);
});

test('a key that is no column is refused', () => {
  expectRefusal(() => SparseMatrix.from([{ 4: 1 }], 4), 'INVALID_INPUT', /row 0.*below 4/);
  expectRefusal(() => SparseMatrix.from([{ a: 1 } as never]), 'INVALID_INPUT', /'a'/);
});
