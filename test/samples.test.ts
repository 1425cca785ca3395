import { loadSample } from 'ulmus/samples';
import { expect, test } from 'vitest';
import { expectRefusal } from './support/expect.js';

test.each([
  ['breast-cancer', 569, 30, 'string'],
  ['digits', 1797, 64, 'number'],
  ['housing', 506, 13, 'number'],
  ['iris', 150, 4, 'string'],
  ['letter', 20_000, 16, 'string'],
  ['wine', 178, 13, 'number'],
] as const)('%s has %d rows of %d numbers, and targets of type %s', (name, ...shape) => {
  const { X, y } = loadSample(name);
  expect([X.length, X[0].length, typeof y[0]]).toEqual(shape);
});

test('an unknown name gets the list', () => {
  expectRefusal(
    () => loadSample('../iris' as 'iris'),
    'INVALID_INPUT',
    /one of breast-cancer, digits/,
  );
});
