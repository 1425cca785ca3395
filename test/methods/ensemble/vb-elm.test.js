import { ElmClassifier, ElmRegressor, loadModel, VbElmClassifier, VbElmRegressor } from 'ulmus';
import { describe, expect, test } from 'vitest';
import { penalisedProblem } from '#lib/methods/ensemble/penalised-problem';
import { inferPosterior } from '#lib/methods/ensemble/variational';
import { loadDataSet, splitAt } from '../../../data/load.js';
import { sinc } from '../../../data/problems.js';
import { gaussianRows, shuffled, waves } from '../../../data/random.js';
import { expectClose, expectRefusal } from '../../support/expect.js';
import { dense, hiddenOutputs, neverRises, stateOf, total } from '../../support/layers.js';
import {
  addToDiagonal,
  dot,
  multiply,
  ridgeRegression,
  solve,
  transpose,
} from '../../support/textbook.js';

const { X, y } = waves(120, 3, 1, 0.3);

function coverage({ lower, upper }, targets) {
  return (
    targets.filter((value, i) => value >= lower[i] && value <= upper[i]).length / targets.length
  );
}

describe('the solver', () => {
  const H = gaussianRows(25, 40, 1);
  const T = H.map((row, i) => [row[0] + 0.3 * Math.sin(i), row[1] - row[2]]);
  const rows = {
    X: dense(H),
    targets: { width: 2, data: dense(T).data },
    weights: Float64Array.from(H, (_, i) => 1 + (i % 3)),
  };
  const identityMap = { width: 40, apply: (block) => dense(block.toArray()) };
  const run = (form, settings) =>
    inferPosterior(penalisedProblem(identityMap, rows, form), { tolerance: 0, ...settings });

  test.each([
    ['sparse', undefined],
    ['sparse', 10],
    ['pooled', undefined],
  ])('never lowers the bound under the %s prior with beta %s', (prior, noisePrecision) => {
    const settings = { prior, noisePrecision, update: 'variational' };
    const bounds = [1, 2, 3, 4, 5, 10, 11, 50, 51].map(
      (maxIterations) => run('primal', { ...settings, maxIterations }).bound,
    );
    expect(neverRises(bounds.reverse(), 1e-8)).toBe(true);
  });

  test('gives one posterior in both forms', () => {
    const settings = { prior: 'sparse', update: 'mackay', noisePrecision: 10, maxIterations: 8 };
    const [primal, dual] = ['primal', 'dual'].map((form) => run(form, settings));
    for (const part of ['weights', 'errors', 'relevance', 'logDeterminant']) {
      expectClose(dual.fit[part], primal.fit[part], 1e-8);
    }
    expect(primal.fit.relevance.every((value) => value >= 0 && value <= 1)).toBe(true);
    expect(total(primal.fit.relevance)).toBeLessThan(25);
  });
});

test('both updates reach one fixed point', () => {
  const options = { nodes: 15, tolerance: 1e-13, maxIterations: 5000 };
  const [fast, slow] = ['mackay', 'variational'].map((update) =>
    new VbElmRegressor({ ...options, update }).fit(X, y),
  );
  expectClose(fast.predict(X), slow.predict(X), 1e-4);
  expect(fast.report.iterations).toBeLessThan(slow.report.iterations);
});

test.each([20, 150])('one iteration on %d nodes is Bayesian ridge regression', (nodes) => {
  const model = new VbElmRegressor({ nodes, noise: 0.3, maxIterations: 1 }).fit(X, y);
  const mean = total(y) / y.length;
  const ridge = 0.3 ** 2 / (total(y.map((value) => (value - mean) ** 2)) / y.length);
  const H = hiddenOutputs(stateOf(model).layer, X);
  const interval = model.predictInterval(X, { level: 0.9 });
  expectClose(
    interval.mean,
    ridgeRegression(
      H,
      y.map((value) => [value]),
      ridge,
    )(H),
    1e-8,
  );

  const withOnes = H.map((row) => [...row, 1]);
  const precision = addToDiagonal(multiply(transpose(withOnes), withOnes), ridge);
  precision[nodes][nodes] = y.length;
  const solved = transpose(solve(precision, transpose(withOnes)));
  const deviations = withOnes.map((row, i) => 0.3 * Math.sqrt(1 + dot(row, solved[i])));
  expectClose(interval.standardDeviation, deviations, 1e-8);
  expectClose(
    interval.upper,
    deviations.map((value, i) => interval.mean[i] + 1.6448536269515 * value),
    1e-8,
  );
});

test.each([
  ['SinC', (rows, seed) => sinc(rows, seed, 0.14), 2000, {}],
  ['SinC, pruned', (rows, seed) => sinc(rows, seed, 0.14), 500, { nodes: 100, prune: 0.5 }],
  [
    'SinC, the sparse prior',
    (rows, seed) => sinc(rows, seed, 0.14),
    2000,
    { nodes: 50, prior: 'sparse' },
  ],
  ['fewer rows than nodes', (rows, seed) => waves(rows, 5, seed, 0.3), 300, {}],
])('95%% intervals cover fresh rows: %s', (_, sample, rows, options) => {
  const [train, rest] = [sample(rows, 1), sample(2000, 10)];
  const covered = coverage(
    new VbElmRegressor(options).fit(train.X, train.y).predictInterval(rest.X),
    rest.y,
  );
  expect(covered).toBeGreaterThan(0.92);
  expect(covered).toBeLessThan(0.98);
});

test('learns the noise of each target, in its own units', async () => {
  const [quiet, loud] = [0.1, 0.5].map((deviation) => sinc(2000, 1, deviation));
  const targets = quiet.y.map((value, i) => [value, 1000 * loud.y[i] + 1e6]);
  const model = await loadModel(new VbElmRegressor({ nodes: 50 }).fit(quiet.X, targets).toBytes());
  expectClose([model.report.noise[0] / 0.1, model.report.noise[1] / 500], [1, 1], 0.05);
  expectClose(model.predictInterval([[0]]).standardDeviation, model.report.noise, 0.02);
});

test('keeps its weights far smaller than the pseudo-inverse does', () => {
  const data = sinc(2000, 1, 0.14);
  const layer = { nodes: 20, activation: 'sigmoid', gain: 1 };
  const [bayes, plain] = [new VbElmRegressor(layer), new ElmRegressor({ ...layer, ridge: 0 })].map(
    (model) => Math.hypot(...stateOf(model.fit(data.X, data.y)).readout.weights.data),
  );
  expect(plain / bayes).toBeGreaterThan(1000);
});

test('fits constant and noiseless targets', () => {
  const constant = new VbElmRegressor({ nodes: 20, tolerance: 0 }).fit(
    X,
    y.map(() => 3),
  );
  expectClose(
    constant.predict(X),
    y.map(() => 3),
  );
  const clean = sinc(500, 1, 0);
  expect(
    new VbElmRegressor({ nodes: 100 }).fit(clean.X, clean.y).score(clean.X, clean.y),
  ).toBeGreaterThan(0.999);
});

test('prunes iris to a few nodes without loss, and beats the pseudo-inverse', () => {
  const iris = loadDataSet('iris');
  const meanScore = (Class, options) => {
    const scores = [0, 1, 2, 3, 4].map((seed) => {
      const { train, test: rest } = splitAt(shuffled(iris, seed), 60);
      const model = new Class({ nodes: 100, seed, ...options }).fit(train.X, train.y);
      if (options.prune) expect(stateOf(model).layer.bias.length).toBeLessThan(25);
      return model.score(rest.X, rest.y);
    });
    return total(scores) / scores.length;
  };
  const whole = meanScore(VbElmClassifier, {});
  expect(whole).toBeGreaterThan(0.94);
  expect(whole - meanScore(ElmClassifier, { ridge: 0 })).toBeGreaterThan(0.05);
  expect(meanScore(VbElmClassifier, { prune: 0.5 })).toBeGreaterThan(whole - 0.02);
});

test('refuses weights that were scaled to sum to 1', () => {
  const sampleWeight = y.map(() => 1 / y.length);
  expectRefusal(
    () => new VbElmRegressor().fit(X, y, { sampleWeight }),
    'INVALID_INPUT',
    /total weight/,
  );
});

test('pruning no node changes nothing', () => {
  const [whole, pruned] = [undefined, 1e-12].map((prune) =>
    new VbElmRegressor({ nodes: 10, prune }).fit(X, y),
  );
  expect(pruned.predict(X)).toEqual(whole.predict(X));
});

test('gives intervals of class scores, and checks their arguments', () => {
  const model = new VbElmClassifier({ nodes: 10 });
  expectRefusal(() => model.predictInterval(X), 'NOT_FITTED');
  model.fit(X, y.map(Math.sign));
  expect(model.predictInterval(X).mean).toEqual(model.decisionFunction(X));
  expectRefusal(() => model.predictInterval(X, { level: 95 }), 'INVALID_OPTION', /level/);
  expectRefusal(() => model.predictInterval([[1]]), 'INVALID_INPUT', /1 columns/);
});
