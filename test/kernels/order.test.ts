import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ascendingOrder, weightedMedian } from '#lib/kernels/order';

test('a weighted median is that of the repeated values, and an order sorts them', () => {
  const items = fc.array(fc.tuple(fc.integer({ min: -9, max: 9 }), fc.nat(3)), { maxLength: 40 });
  const property = fc.property(items, (pairs) => {
    const [values, weights] = [0, 1].map((k) => Float64Array.from(pairs, (pair) => pair[k]));
    const repeated = Float64Array.from(
      pairs.flatMap(([value, times]) => Array(times).fill(value)),
    ).sort();
    expect(weightedMedian(values, weights)).toBe(
      repeated[(repeated.length - 1) >> 1] ?? Number.NaN,
    );
    expect([...ascendingOrder(values)]).toEqual(
      [...values.keys()].sort((a, b) => values[a] - values[b]),
    );
  });
  fc.assert(property, { seed: 1 });
});
