import fc from 'fast-check';
import { linalg } from 'ulmus';
import { expect, test } from 'vitest';
import { dragTargets, shiftTargets, shrinkClassBlocks } from '#lib/kernels/margin';
import { gaussianRows } from '../../data/random.js';
import { expectClose, expectRefusal } from '../support/expect.js';
import { dense } from '../support/layers.js';
import { shiftRow } from '../support/margin.js';
import { total } from '../support/neighbours.js';
import { multiply } from '../support/textbook.js';

const dragged = (row, label) => dragTargets(dense([row]), Int32Array.of(label)).toArray()[0];
const shifted = (row, label, pull = 0, centre = 0) =>
  shiftTargets(
    dense([row]),
    Int32Array.of(label),
    pull,
    new Float64Array(row.length).fill(centre),
  ).toArray()[0];

// biome-ignore format: a table
test.each([
  [0, [1.5, 0, 0], [1.5, 0, 0], [1.5, 0, 0]],
  [0, [1, -0.5, -0.5], [1, -0.5, -0.5], [1, -0.5, -0.5]],
  [1, [0.5, 1.5, 0.5], [0, 1.5, 0], [0.5, 1.5, 0.5]],
  [1, [-0.5, 1.5, 0.5], [-0.5, 1.5, 0], [-0.5, 1.5, 0.5]],
  [2, [0.2, 0.2, 0.8], [0, 0, 1], [1 / 15, 1 / 15, 16 / 15]],
  [2, [-0.2, 0.2, 0.6], [-0.2, 0, 1], [-0.2, -0.1, 0.9]],
])("gives the targets of ReLSR's Table I for class %i and %j", (label, outputs, dlsr, relsr) => {
  expectClose(dragged(outputs, label), dlsr, 1e-12);
  expectClose(shifted(outputs, label), relsr, 1e-12);
});

// biome-ignore format: a table
test.each([
  [[0.2, 0.2, 0.8], 0, [0.05, 0.05, 1.05]],
  [[-0.2, 0.2, 0.6], 0.1, [-0.2, -1 / 30, 29 / 30]],
  [[0, 0, 1.5], 0, [0, 0, 1.25]],
])('pulls the shift of %j to the centre %f', (outputs, centre, targets) => {
  expectClose(shifted(outputs, 2, 1, centre), targets, 1e-12);
});

test('shifts any row as sorting does; without a pull, that is a projection that keeps the sum', () => {
  const value = fc.integer({ min: -300, max: 300 }).map((hundredths) => hundredths / 100);
  const rows = fc.array(value, { minLength: 1, maxLength: 30 });
  const property = fc.property(rows, fc.nat(), fc.nat(5), value, (row, pick, pull, centre) => {
    const label = pick % row.length;
    expectClose(shifted(row, label, pull, centre), shiftRow(row, label, pull, centre), 1e-12);
    const targets = shifted(row, label);
    expect(targets[label] - Math.max(...targets.toSpliced(label, 1))).toBeGreaterThan(1 - 1e-12);
    expect(total(targets)).toBeCloseTo(total(row), 10);
    expectClose(shifted(targets, label), targets, 1e-12);
  });
  fc.assert(property, { seed: 1 });
});

test.each([0, 0.8, 100])(
  'lowers the singular values of tall and wide blocks by %f',
  (threshold) => {
    const rows = gaussianRows(12, 4, 1);
    const labels = Int32Array.from(rows, (_, i) => (i % 4 === 0 ? 3 : 1));
    const matrix = dense(rows);
    let norm = shrinkClassBlocks(matrix, labels, null, threshold);
    for (const label of [1, 3]) {
      const blockOf = (all) => all.filter((_, i) => labels[i] === label);
      const { u, s, vt } = linalg.svd(blockOf(rows));
      const kept = Array.from(s, (value) => Math.max(value - threshold, 0));
      const left = u.toArray().map((row) => row.map((value, k) => value * kept[k]));
      expectClose(blockOf(matrix.toArray()), multiply(left, vt.toArray()));
      norm -= total(kept);
    }
    expect(norm).toBeCloseTo(0, 9);
  },
);

test.each([-1, 3])('refuses the label %i among three classes', (label) => {
  for (const step of [dragTargets, shiftTargets, (...args) => shrinkClassBlocks(...args, null, 0)])
    expectRefusal(() => step(dense([[1, 2, 3]]), Int32Array.of(label)), 'INVALID_INPUT');
});
