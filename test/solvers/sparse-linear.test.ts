// Coordinate descent reaches the optimum that the dense solvers reach by factoring.
import { DlsrClassifier, info, KernelElmRegressor, RelsrClassifier, setThreads } from 'ulmus';
import { expect, onTestFinished, test } from 'vitest';
import { expectClose } from '../support/expect.js';
import { sparseRows } from '../support/texts.js';

test.each([
  [DlsrClassifier, 2, {}],
  [DlsrClassifier, 11, { scale: 'none', ridge: 0.5 }],
  [RelsrClassifier, 11, { scale: 'max', ridge: 0.5 }],
])('case %# has the ridge, objective and scores of the dense fit', (Class, classes, given) => {
  const { X, y } = sparseRows({ rows: 150, cols: 30_000, classes });
  const fresh = sparseRows({ rows: 20, cols: 30_000, classes, seed: 2 }).X;
  const [options, sampleWeight] = [
    { tolerance: 1e-9, maxIterations: 1e4, ...given },
    y.map((_, i) => i % 5),
  ];
  const [sparse, dense] = [X, X.toArray()].map((rows) =>
    new Class(options as never).fit(rows, y, { sampleWeight }),
  );
  expect(sparse.report).toMatchObject({
    solver: 'coordinate descent',
    converged: true,
    ridge: dense.report.ridge,
  });
  expectClose(sparse.report.objective, dense.report.objective, 1e-5);
  expectClose(sparse.decisionFunction(fresh), dense.decisionFunction(fresh.toArray()), 1e-5);
});

test('the linear kernel is ridge regression with a free intercept', () => {
  const { X, y: labels } = sparseRows({ rows: 2100, cols: 60 });
  const y = labels.map((label, i) => [1000 + label, Math.sin(i)]);
  const [sparse, dense] = [X, X.toArray()].map((rows) =>
    new KernelElmRegressor({ kernel: 'linear', ridge: 30 }).fit(rows, y),
  );
  expect(sparse.report).toMatchObject({ solver: 'coordinate descent', converged: true });
  const centred = (model) =>
    model
      .predict(X)
      .toArray()
      .map(([a, b]) => [a - 1000, b]);
  expectClose(centred(sparse), centred(dense), 1e-5);
});

test('every thread count gives the same bits, and a limit on the passes is reported', () => {
  const { threads } = info();
  onTestFinished(() => setThreads(threads));
  const { X, y } = sparseRows({ rows: 400, cols: 20_000, classes: 20 });
  const [alone, shared] = [1, 3].map((count) => {
    setThreads(count);
    return new DlsrClassifier({ ridge: 1, maxIterations: 2 }).fit(X, y);
  });
  expect(Buffer.compare(alone.toBytes(), shared.toBytes())).toBe(0);
  expect(alone.report).toMatchObject({ iterations: 2, converged: false });
});
