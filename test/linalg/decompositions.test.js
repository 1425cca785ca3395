import { linalg } from 'ulmus';
import { test } from 'vitest';
import { inverseDiagonal } from '#lib/linalg/decompositions';
import { gaussianRows } from '../../data/random.js';
import { expectClose } from '../support/expect.js';
import { identity, solve } from '../support/textbook.js';

test('the diagonal of an inverse follows from its factor, across strips', () => {
  const gram = linalg.gram(gaussianRows(200, 70, 1));
  const inverse = solve(gram.toArray(), identity(70));
  expectClose(
    inverseDiagonal(linalg.cholesky(gram)),
    inverse.map((row, j) => row[j]),
  );
});
