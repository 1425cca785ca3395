import fc from 'fast-check';
import { Matrix, metrics } from 'ulmus';
import { describe, expect, test } from 'vitest';
import { expectRefusal } from '../support/expect.js';

const actual = [...'aaaabbbcc'];
const predicted = [...'aaabbbcca'];

describe('labels', () => {
  test('match a count by hand', () => {
    expect(metrics.confusionMatrix(actual, predicted)).toEqual({
      classes: ['a', 'b', 'c'],
      counts: [
        [3, 1, 0],
        [0, 2, 1],
        [1, 0, 1],
      ],
    });
    expect(metrics.accuracy(actual, predicted)).toBeCloseTo(6 / 9, 12);
    expect(metrics.f1(actual, predicted)).toBeCloseTo((3 / 4 + 2 / 3 + 1 / 2) / 3, 12);
    expect(metrics.f1(actual, predicted, { positive: 'b' })).toBeCloseTo(2 / 3, 12);
    expect(metrics.gMean(actual, predicted)).toBeCloseTo(Math.cbrt(1 / 4), 12);
  });

  test('a class that is only predicted counts in F1, but has no recall', () => {
    expect(metrics.f1([1, 1], [1, 2])).toBeCloseTo(1 / 3, 12);
    expect(metrics.gMean([1, 1], [1, 2])).toBeCloseTo(1 / 2, 12);
    expect(metrics.gMean([true, false], [true, true])).toBe(0);
  });
});

describe('scores', () => {
  test('the AUC is the share of pairs in the right order, with ties as half', () => {
    const rows = fc.array(fc.tuple(fc.boolean(), fc.integer({ min: -3, max: 3 })));
    const holds = (others) => {
      const all = [[true, 0], [false, 1], ...others];
      const side = (wanted) => all.filter(([label]) => label === wanted).map(([, score]) => score);
      const pairs = side(true).flatMap((p) => side(false).map((n) => (Math.sign(p - n) + 1) / 2));
      const area = metrics.auc(
        all.map(([label]) => label),
        all.map(([, score]) => score * 1e-20),
      );
      expect(area).toBeCloseTo(pairs.reduce((a, b) => a + b) / pairs.length, 12);
    };
    fc.assert(fc.property(rows, holds), { seed: 1 });
  });

  test('columns follow `classes`, which may differ from the labels that occur', () => {
    const probabilities = [
      [0.5, 0.3, 0.2],
      [0.1, 0.1, 0.8],
      [0.6, 0.2, 0.2],
    ];
    const options = { classes: ['z', 'y', 'x'] };
    expect(metrics.auc([...'zxx'], probabilities, options)).toBeCloseTo((0.5 + 0.75) / 2, 12);
    expect(metrics.logLoss([...'zxx'], probabilities, options)).toBeCloseTo(
      -Math.log(0.5 * 0.8 * 0.2) / 3,
      12,
    );
    expect(metrics.logLoss([...'www'], probabilities, options)).toBeCloseTo(52 * Math.LN2, 12);
    expect(metrics.logLoss([0, 1], [0.1, 0.7])).toBeCloseTo(-Math.log(0.9 * 0.7) / 2, 12);
  });
});

test('errors of values are averaged over the targets', () => {
  const truth = new Matrix(2, 2, Float32Array.of(0, 0, 2, 10));
  const answers = [
    [1, 0],
    [1, 6],
  ];
  expect(metrics.rmse(truth, answers)).toBeCloseTo((1 + Math.sqrt(8)) / 2, 12);
  expect(metrics.mae(truth, answers)).toBeCloseTo((1 + 2) / 2, 12);
  expect(metrics.r2(truth, answers)).toBeCloseTo((0 + 1 - 8 / 25) / 2, 12);
});

test.each(Object.keys(metrics))('%s takes a weight as a number of copies', (name) => {
  const truth = [0, 1, 1, 0, 1];
  const answers = ['auc', 'logLoss'].includes(name) ? [0.2, 0.7, 0.2, 0.6, 0.9] : [0, 1, 0, 1, 1];
  const sampleWeight = [2, 1, 3, 1, 0];
  const repeat = (values) => values.flatMap((value, i) => Array(sampleWeight[i]).fill(value));
  const expected = metrics[name](repeat(truth), repeat(answers));
  expect(metrics[name](truth, answers, { sampleWeight })).toEqual(
    typeof expected === 'number' ? expect.closeTo(expected, 12) : expected,
  );
});

test.each([
  [() => metrics.accuracy([], []), /actual must be an array/],
  [() => metrics.accuracy([1, 2], [1]), /predicted has 1 rows, but actual has 2/],
  [() => metrics.accuracy([1, 2], ['1', '2']), /predicted at row 0 must be a number/],
  [() => metrics.f1([1, null], [1, 1]), /actual at row 1/],
  [() => metrics.rmse([1, 2], [1, Number.NaN]), /predicted at row 1/],
  [() => metrics.mae([[1, 2]], [1]), /1 columns, but actual has 2/],
  [() => metrics.r2([1], [1], { sampleWeight: [0] }), /weight 0/],
  [() => metrics.auc([1, 1], [0.2, 0.3], { classes: [0, 1] }), /needs rows/],
  [() => metrics.auc([1, 2, 3], [0.2, 0.3, 0.4]), /for 2 classes, but actual has 3/],
  [() => metrics.logLoss([0, 1], [0.5, 1.5]), /row 1 must be from 0 to 1, but got 1.5/],
])('names what is wrong with bad input: %#', (call, pattern) => {
  expectRefusal(call, 'INVALID_INPUT', pattern);
});

test('refuses a positive class that does not occur', () => {
  expectRefusal(() => metrics.f1([0, 1], [0, 1], { positive: '1' }), 'INVALID_OPTION', /positive/);
});
