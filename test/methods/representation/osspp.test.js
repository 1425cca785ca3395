import { loadModel, Osspp } from 'ulmus';
import { describe, expect, test } from 'vitest';
import { applyPca, fitPca } from '#lib/features/pca';
import { nearestNeighbourAccuracy, splitPerClass } from '../../../bench/harness/protocol.js';
import { loadDataSet, splitAt } from '../../../data/load.js';
import { blobs } from '../../../data/random.js';
import { expectClose, expectRefusal } from '../../support/expect.js';
import { dense } from '../../support/layers.js';
import { expectDescent } from '../../support/margin.js';
import { average, laplacianOf, slopesOf, total } from '../../support/neighbours.js';
import { identity, multiply, oneHot, solve, transpose } from '../../support/textbook.js';

const { X, y } = blobs(60, 8, 3, 1);
const fit = (options, rows = X) =>
  new Osspp({ components: 3, scale: 'none', ...options }).fit(rows);
const projectionOf = (model) => slopesOf((rows) => model.transform(rows), 8);

test('learns an orthonormal projection and a symmetric graph without loops', () => {
  const model = fit();
  const [P, W] = [projectionOf(model), model.graph.toArray()];
  expectClose(multiply(transpose(P), P), identity(3), 1e-10);
  expect(W).toEqual(transpose(W));
  expect(Math.min(...W.flat())).toBe(0);
  expect(total(W.map((row, i) => row[i]))).toBe(0);
});

test('its objective never rises', () => {
  const options = { varianceWeight: 0.05, tolerance: 0 };
  expectDescent((maxIterations) => fit({ ...options, maxIterations }).report.objective, 1e-9);
});

test('with a large weight on variance, it is PCA', () => {
  const P = projectionOf(fit({ varianceWeight: 1e6 }));
  const axes = fitPca(dense(X), null, { most: 3 }).axes.toArray();
  expectClose(multiply(P, transpose(P)), multiply(transpose(axes), axes), 1e-4);
});

test('gives the components that were asked for, or says how many there can be', () => {
  expect(fit({ components: 8, energy: 0.5 }).transform(X).cols).toBe(8);
  expectRefusal(() => fit({ components: 9 }), 'INVALID_INPUT', /components is 9.*at most 8/);
});

test('on digits, its nearest neighbour is within 1.5 points of that of PCA', () => {
  const { train, test } = splitPerClass(loadDataSet('digits'), 15, 1);
  const parts = { train, test: splitAt(test, 800).train };
  const model = new Osspp({ components: 20, scale: 'none' }).fit(train.X);
  const pca = fitPca(dense(train.X), null, { most: 20 });
  expect(nearestNeighbourAccuracy((rows) => model.transform(rows), parts)).toBeGreaterThan(
    nearestNeighbourAccuracy((rows) => applyPca(pca, dense(rows)), parts) - 1.5,
  );
});

describe('propagate', () => {
  const few = y.map((label, i) => (i >= 54 ? label : null));

  test('gives the harmonic function of the graph, also after saving', async () => {
    const model = fit();
    const { labels, classes, probabilities } = model.propagate(few);
    const W = model.graph.toArray();
    const system = laplacianOf(W)
      .slice(0, 54)
      .map((row) => row.slice(0, 54));
    const given = oneHot(y.slice(54));
    const pulls = multiply(
      W.slice(0, 54).map((row) => row.slice(54)),
      given,
    );
    expectClose(probabilities, [...solve(system, pulls), ...given], 1e-6);
    expectClose(probabilities.toArray().map(total), Array(60).fill(1), 1e-6);
    expect(classes).toEqual(['a', 'b', 'c']);
    expect(average(labels.map((label, i) => Number(label === y[i])))).toBeGreaterThan(0.9);
    expect((await loadModel(model.toBytes())).propagate(few).labels).toEqual(labels);
  });

  test('leaves null where no label can be reached, and keeps the labels that were given', () => {
    const model = fit({ components: 1 }, [[-11], [-10], [-9], [9], [10], [11]]);
    const { labels } = model.propagate([null, 0, null, null, null, null]);
    expect(labels).toEqual([0, 0, 0, null, null, null]);
    expect(model.propagate([1, 2, 3, 4, 5, 6]).labels).toEqual([1, 2, 3, 4, 5, 6]);
  });

  test('names what is wrong with y', () => {
    const model = fit();
    for (const [bad, pattern] of [
      [few.slice(1), /59 rows.*60/],
      [few.map(() => null), /no label/],
      [few.with(3, undefined), /y at row 3.*or null/],
      [few.with(57, 1), /y at row 57.*as at row 54/],
    ])
      expectRefusal(() => model.propagate(bad), 'INVALID_INPUT', pattern);
    expectRefusal(() => new Osspp().propagate(few), 'NOT_FITTED');
  });
});
