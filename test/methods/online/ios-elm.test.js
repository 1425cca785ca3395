import fc from 'fast-check';
import { ElmClassifier, IosElmClassifier, metrics } from 'ulmus';
import { expect, test } from 'vitest';
import { blobs, gaussianRows } from '../../../data/random.js';
import { expectClose, expectRefusal } from '../../support/expect.js';
import {
  byLabelDescending,
  hiddenOutputs,
  inBatches,
  part,
  retrained,
} from '../../support/streams.js';
import { oneHot, ridgeRegression } from '../../support/textbook.js';

/** One row in twenty is rare, and lies one deviation off in each input. */
function skewed(rows, seed) {
  const y = Array.from({ length: rows }, (_, i) => i % 20 === 0);
  return { X: gaussianRows(rows, 4, seed).map((row, i) => row.map((x) => x + Number(y[i]))), y };
}

const balancing = (y) => y.map((label) => 100 / y.filter((other) => other === label).length);
const fresh = skewed(20, 2).X;

test('equals the class-weighted fit on all its rows, in the dual form and the primal', () => {
  const data = byLabelDescending(blobs(150, 4, 4, 1));
  const property = fc.property(
    fc.integer({ min: 45, max: 150 }),
    fc.integer({ min: 1, max: 40 }),
    (rows, size) => {
      const model = new IosElmClassifier({ nodes: 70, maxNodes: 72 }).fit(
        data.X.slice(0, 45),
        data.y.slice(0, 45),
      );
      for (const { X, y } of inBatches(part(data, 45, rows), size)) model.partialFit(X, y);
      const held = part(data, 0, rows);
      expect(model.report.form).toBe(rows < model.report.nodes ? 'dual' : 'primal');
      expectClose(
        model.decisionFunction(fresh),
        retrained(model, { ...held, sampleWeight: balancing(held.y) }, fresh),
        1e-8,
      );
    },
  );
  fc.assert(property, {
    seed: 1,
    numRuns: 10,
    examples: [
      [60, 1],
      [72, 4],
    ],
  });
});

test('grows to the first size whose own fit meets the target', () => {
  const { X, y } = skewed(400, 1);
  const grow = (targetGMean) =>
    new IosElmClassifier({ nodes: 2, maxNodes: 20, targetGMean }).fit(X, y);
  const H = hiddenOutputs(grow(1), X);
  const gMeans = Array.from({ length: 19 }, (_, added) => {
    const first = H.map((row) => row.slice(0, 2 + added));
    const scores = ridgeRegression(first, oneHot(y), 1, balancing(y))(first);
    return metrics.gMean(
      y,
      scores.map(([common, rare]) => rare > common),
    );
  });
  const target = Math.max(...gMeans.slice(0, 10)) - 1e-9;
  const added = gMeans.findIndex((gMean) => gMean >= target);
  const model = grow(target);
  expect(model.report).toMatchObject({ nodes: 2 + added, converged: true });
  expectClose(
    [model.report.gMean, metrics.gMean(y, model.predict(X))],
    [gMeans[added], gMeans[added]],
  );
  expect([grow(0).report, grow(1).report]).toMatchObject([
    { nodes: 2 },
    { nodes: 20, converged: false },
  ]);
});

test('finds a rare class that the plain ELM passes over', () => {
  const [train, other] = [skewed(1600, 1), skewed(2000, 3)];
  const [weighted, plain] = [new IosElmClassifier(), new ElmClassifier({ nodes: 60 })].map(
    (model) => metrics.gMean(other.y, model.fit(train.X, train.y).predict(other.X)),
  );
  expect(weighted).toBeGreaterThan(plain + 0.1);
});

test.each([
  [2, 70],
  [4, 170],
  [100, 204],
])('by default, %i classes may grow to %i nodes', (classes, nodes) => {
  // Equal rows with different labels never meet the target.
  const y = Array.from({ length: 2 * classes }, (_, i) => i % classes);
  const X = y.map((_, i) => [Math.floor(i / classes)]);
  expect(new IosElmClassifier().fit(X, y).report).toMatchObject({ nodes, converged: false });
});

test('refuses a cap below its start', () => {
  expectRefusal(() => new IosElmClassifier({ maxNodes: 5 }), 'INVALID_OPTION', /maxNodes/);
});
