import { expect, test } from 'vitest';
import { stackTables } from '#lib/data/stack';
import { expectRefusal } from '../support/expect.js';
import { tableOf } from '../support/files.js';

test('stacked tables match their columns by name', async () => {
  const [first, swapped, narrow] = await Promise.all(
    ['a,b\n1,x', 'b,a\ny,2', 'a\n3'].map((text) => tableOf(text)),
  );
  expect(stackTables([first, swapped]).toObjects()).toEqual([
    { a: 1, b: 'x' },
    { a: 2, b: 'y' },
  ]);
  expectRefusal(() => stackTables([first, narrow]), 'INVALID_INPUT', /lacks the column 'b'/);
});
