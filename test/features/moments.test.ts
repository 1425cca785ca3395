import { Matrix } from 'ulmus';
import { expect, test } from 'vitest';
import { columnMoments } from '#lib/features/moments';
import { seededRandom } from '../../data/random.js';
import { expectClose } from '../support/expect.js';
import { describeOnEachSet } from '../support/instruction-sets.js';
import { dot, transpose } from '../support/textbook.js';

describeOnEachSet(() => {
  test.each([1, 255, 256, 257, 511, 784])(
    'the moments of %d columns are the textbook ones',
    (cols) => {
      const random = seededRandom(cols);
      const X = new Matrix(
        30,
        cols,
        new Uint8Array(30 * cols).map(() => 256 * random()),
      );
      const weights = new Float64Array(X.rows).map((_, i) => i % 3);
      const shares = [...weights].map((weight) => weight / X.rows);
      const columns: number[][] = transpose(X.toArray());
      const means = columns.map((column) => dot(column, shares));
      const squares = columns.map((column, k) => column.map((value) => (value - means[k]) ** 2));
      const present = columns.map((column) => column.filter((_, i) => weights[i] > 0));

      const { mean, deviation, least, greatest } = columnMoments(X, weights);
      expectClose(mean, means, 1e-13);
      expectClose(
        deviation,
        squares.map((column) => Math.sqrt(dot(column, shares))),
        1e-13,
      );
      expect([...least]).toEqual(present.map((column) => Math.min(...column)));
      expect([...greatest]).toEqual(present.map((column) => Math.max(...column)));
    },
  );
});
