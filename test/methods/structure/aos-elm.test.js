import { AosElmClassifier, AosElmRegressor, ElmRegressor, Matrix } from 'ulmus';
import { describe, expect, test } from 'vitest';
import { FITTED } from '#lib/estimator/estimator';
import { layerFeatures } from '#lib/kernels/layer';
import { SEARCHES } from '#lib/methods/structure/orthogonal-search';
import { Sweep } from '#lib/methods/structure/sweep';
import { blobs, gaussianRows, waves } from '../../../data/random.js';
import { expectClose } from '../../support/expect.js';
import { dot, multiply, oneHot, ridgeRegression, transpose } from '../../support/textbook.js';

const toMatrix = (rows) => new Matrix(rows.length, rows[0].length, Float64Array.from(rows.flat()));
const featuresOf = (model, X) => layerFeatures(model[FITTED].state.layer, toMatrix(X)).toArray();
const LIMITS = { minNodes: 1, maxNodes: Infinity, threshold: 0.01, removalBudget: 0.5 };
const sorted = (nodes) => [...nodes].sort((a, b) => a - b);

function sweepOf(H, T) {
  const centred = (rows) =>
    transpose(rows).map((column) => {
      const mean = column.reduce((a, b) => a + b) / column.length;
      return column.map((value) => value - mean);
    });
  const [h, t] = [centred(H), centred(T)];
  return new Sweep(...[h, t].map((left) => toMatrix(multiply(left, transpose(h)))), 0, 1e-20);
}

function search(name, H, T, limits) {
  const sweep = sweepOf(H, T);
  SEARCHES[name](sweep, { ...LIMITS, ...limits });
  return [...sweep.active];
}

describe('against refits', () => {
  const [H, T] = [gaussianRows(30, 7, 1), gaussianRows(30, 2, 2)];
  const all = [0, 1, 2, 3, 4, 5, 6];
  const errorOf = (nodes) => {
    const columns = H.map((row) => nodes.map((j) => row[j]));
    const errors = ridgeRegression(
      columns,
      T,
      0,
    )(columns).flatMap((row, i) => row.map((v, k) => v - T[i][k]));
    return dot(errors, errors);
  };
  const toggled = (nodes, j) => (nodes.includes(j) ? nodes.filter((k) => k !== j) : [...nodes, j]);

  test('every gain and cost is the change in the error, after any moves', () => {
    const sweep = sweepOf(H, T);
    for (const move of [3, 5, 0, 5, 6, 3, 5, 1]) {
      sweep.toggle(move);
      const nodes = [...sweep.active];
      const changes = all.map((j) => Math.abs(errorOf(toggled(nodes, j)) - errorOf(nodes)));
      expectClose(
        all.map((j) => sweep.effect(j)),
        changes,
      );
    }
  });

  test.each([
    ['forward', []],
    ['backward', all],
  ])('the %s search takes the best move each time', (name, start) => {
    let nodes = start;
    while (nodes.length !== 3) {
      const moves = all
        .map((j) => toggled(nodes, j))
        .filter((next) => next.length > nodes.length === (name === 'forward'));
      nodes = moves.reduce((a, b) => (errorOf(b) < errorOf(a) ? b : a));
    }
    expect(sorted(search(name, H, T, { minNodes: 3, threshold: 1e6 }))).toEqual(sorted(nodes));
  });
});

test.each([1, 2, 3, 4, 5])(
  'a decoy misleads the forward search, but not the adaptive one (%i)',
  (seed) => {
    const H = gaussianRows(200, 20, seed).map((row) => row.with(2, row[0] + row[1] + 0.3 * row[2]));
    const T = H.map((row) => [row[0] + row[1]]);
    expect(search('forward', H, T)[0]).toBe(2);
    expect(sorted(search('adaptive', H, T))).toEqual([0, 1]);
  },
);

describe.each(Object.keys(SEARCHES))('the %s search', (name) => {
  const { X, y } = waves(150, 3, 1);
  const fit = (options) => new AosElmRegressor({ search: name, nodes: 30, ...options }).fit(X, y);

  test('never takes a repeated or constant column', () => {
    const H = gaussianRows(30, 3, 1).map((row) => [...row, ...row, 0.1]);
    const chosen = search(name, H, gaussianRows(30, 1, 2), { minNodes: 7 });
    expect(sorted(chosen.map((j) => j % 3))).toEqual([0, 1, 2]);
    expect(chosen).not.toContain(6);
  });

  test.each([0, 0.1])('keeps only its nodes, with their best weights at ridge %d', (ridge) => {
    const model = fit({ ridge });
    const H = featuresOf(model, X);
    expect(H[0].length).toBe(model.report.nodes);
    expect(model.report.nodes).toBeLessThan(20);
    expectClose(
      model.predict(X),
      ridgeRegression(
        H,
        y.map((value) => [value]),
        ridge,
      )(H),
      1e-8,
    );
  });

  test('keeps a subset of its nodes at a higher threshold', () => {
    const [more, fewer] = [0.002, 0.05].map((threshold) => [
      ...fit({ threshold })[FITTED].state.layer.bias,
    ]);
    expect(fewer.length).toBeLessThan(more.length);
    expect(more).toEqual(expect.arrayContaining(fewer));
  });

  test('ends with fewer nodes than rows', () => {
    const model = new AosElmRegressor({ search: name, ridge: 0, threshold: 0, minNodes: 50 });
    expect(model.fit(X.slice(0, 12), y.slice(0, 12)).report).toMatchObject({ converged: true });
    expect(model.report.nodes).toBeLessThanOrEqual(11);
  });
});

test('with threshold 0, the backward search is the plain ELM', () => {
  const { X, y } = waves(100, 3, 1);
  const model = new AosElmRegressor({ search: 'backward', threshold: 0, nodes: 20 }).fit(X, y);
  expectClose(model.predict(X), new ElmRegressor({ nodes: 20 }).fit(X, y).predict(X));
});

test('all classes share one set of nodes', () => {
  const { X, y } = blobs(90, 4, 3, 1);
  const model = new AosElmClassifier().fit(X, y);
  const H = featuresOf(model, X);
  expectClose(model.decisionFunction(X), ridgeRegression(H, oneHot(y), model.report.ridge)(H));
});

test('constant inputs give the mean, from no node', () => {
  const model = new AosElmRegressor().fit([[1], [1], [1]], [1, 2, 6]);
  expect(model.report.nodes).toBe(0);
  expectClose(model.predict([[5]]), [3]);
});
