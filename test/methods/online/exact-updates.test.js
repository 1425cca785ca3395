// After any sequence of updates, an exact online model is the textbook fit on the rows it holds.
import fc from 'fast-check';
import {
  BroadLearningClassifier,
  BroadLearningRegressor,
  loadModel,
  OsElmClassifier,
  OsElmRegressor,
} from 'ulmus';
import { expect, test } from 'vitest';
import { blobs, seededRandom, waves } from '../../../data/random.js';
import { expectClose } from '../../support/expect.js';
import { retrained, scoresOf } from '../../support/streams.js';

const ACTIONS = ['add', 'add', 'forget', 'forget', 'merge', 'reload', 'read', 'grow', 'prune'];
const STEP = fc.record({
  action: fc.constantFrom(...ACTIONS),
  size: fc.constantFrom(1, 1, 2, 3, 30, 140),
  seed: fc.nat(1000),
});

const BROAD = { nodes: 12, groups: 2, groupSize: 3 };

test.each([
  [OsElmClassifier, { nodes: 24, ridge: 1e-3 }, 1e-8],
  [OsElmClassifier, { nodes: 12, ridge: 0 }, 1e-8],
  [OsElmRegressor, { nodes: 24, ridge: 1e-3, activation: 'rbf' }, 1e-8],
  [OsElmRegressor, { nodes: 18, ridge: 'auto', precision: 'int8' }, 1e-8],
  [BroadLearningClassifier, BROAD, 1e-7],
  [BroadLearningRegressor, BROAD, 1e-7],
])('%o with %o', async (Class, options, tolerance) => {
  const isClassifier = Class.name.endsWith('Classifier');
  /** Small batches have labels of their own, which come and go with them. */
  const draw = (size, seed) => {
    const { X, y } = isClassifier ? blobs(size, 4, 3, seed) : waves(size, 4, seed);
    const random = seededRandom(seed);
    const relabel = (label) => (isClassifier && size === 2 ? 'Abz'[seed % 3] : label);
    return X.map((x, i) => ({ x, y: relabel(y[i]), weight: seed % 2 ? 1 : 0.5 + random() }));
  };
  const columns = (rows) => ({
    X: rows.map(({ x }) => x),
    y: rows.map(({ y }) => y),
    sampleWeight: rows.map(({ weight }) => weight),
  });
  const call = (model, name, rows, more) => {
    const { X, y, sampleWeight } = columns(rows);
    return model[name](X, y, { sampleWeight, ...more });
  };
  const fresh = columns(draw(10, 5000)).X;

  const property = fc.asyncProperty(
    fc.array(STEP, { minLength: 4, maxLength: 16 }),
    async (steps) => {
      const held = draw(60, 2001);
      let model = call(new Class(options), 'fit', held);
      for (const { action, size, seed } of steps) {
        const rows = draw(size, seed);
        if (action === 'add') call(model, 'partialFit', rows);
        if (action === 'merge') model.merge(call(model.blank(), 'partialFit', rows));
        if (action === 'add' || action === 'merge') held.push(...rows);
        if (action === 'forget')
          call(model, 'forget', held.splice(Math.max(held.length - size - (seed % 2), 40), size));
        if (action === 'reload') model = await loadModel(model.toBytes());
        if (action === 'read') model.predict(fresh);
        if (action === 'grow' && model.addNodes)
          call(model, 'addNodes', held, { nodes: 2, groups: seed % 2 });
        if (action === 'prune') model.removeNodes?.([seed % model.nodeCount]);
      }
      if (isClassifier) expect(model.classes).toEqual([...new Set(columns(held).y)].sort());
      expectClose(scoresOf(model, fresh), retrained(model, columns(held), fresh), tolerance);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 20 });
});
