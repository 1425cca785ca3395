import fc from 'fast-check';
import { UlmusError } from 'ulmus';
import { expect, test } from 'vitest';
import { takeRows, zeros } from '#lib/linalg/matrix';
import { randomPermutation, randomSubset, resampleCounts, thinRows } from '#lib/linalg/sampling';

const total = (values) => values.reduce((sum, value) => sum + value, 0);

test.each([
  ['permutations of three', (seed) => randomPermutation(3, seed), '012 021 102 120 201 210'],
  ['pairs out of four', (seed) => randomSubset(4, 2, seed), '01 02 03 12 13 23'],
])('draws all %s equally often', (_, draw, outcomes) => {
  const drawn = Array.from({ length: 3000 }, (_, seed) => draw(seed).join(''));
  expect([...new Set(drawn)].sort().join(' ')).toBe(outcomes);
  for (const outcome of outcomes.split(' ')) {
    expect(Math.abs(drawn.filter((other) => other === outcome).length - 500)).toBeLessThan(80);
  }
});

test('refuses a subset larger than its source, and a row beyond a matrix', () => {
  expect(() => randomSubset(2, 3, 0)).toThrow(UlmusError);
  for (const index of [-1, 2]) expect(() => takeRows(zeros(2, 1), [index])).toThrow(/out of range/);
});

test('gives whole counts that sum to the draws', () => {
  const sumsUp = (size, draws, seed) => {
    const counts = resampleCounts(size, draws, seed);
    return total(counts) === draws && counts.every((n) => Number.isInteger(n) && n >= 0);
  };
  const sizes = fc.integer({ min: 1, max: 50 });
  fc.assert(fc.property(sizes, fc.nat(100_000), fc.nat(), sumsUp), { seed: 1 });
});

test.each([3, 5000])('gives counts of mean %d a multinomial variance', (mean) => {
  const counts = resampleCounts(4000, 4000 * mean, 1);
  expect(total(counts.map((count) => (count - mean) ** 2)) / 4000 / mean).toBeCloseTo(1, 1);
});

test('leaves out a share 1/e of the rows in a bootstrap', () => {
  const absent = resampleCounts(20_000, 20_000, 2).filter((count) => count === 0);
  expect(Math.abs(absent.length / 20_000 - 1 / Math.E)).toBeLessThan(0.01);
});

test('thinning keeps its share of the rows, independently for each seed', () => {
  const hashes = Float64Array.from({ length: 10_000 }, (_, i) => i / 10_000);
  const [first, second] = [1, 2].map((seed) =>
    thinRows(
      hashes.map(() => 1),
      hashes,
      0.3,
      seed,
    ),
  );
  expect(total(first) / 10_000).toBeCloseTo(0.3, 1);
  expect(Math.abs(total(first.map((kept, i) => kept * second[i])) - 900)).toBeLessThan(90);
});
