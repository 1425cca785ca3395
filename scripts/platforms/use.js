// Runs in a project that has installed the tarball. The first platform saves its models and their
// outputs. Every later one must get those outputs from the saved models, and from its own fits.
import assert from 'node:assert';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import {
  ElmClassifier,
  KernelElmClassifier,
  linalg,
  loadModel,
  OsElmClassifier,
  Pipeline,
  ProductElmClassifier,
  readTable,
} from 'ulmus';
import { addon } from './node_modules/ulmus/dist/linalg/addon.js';

/** The estimator, its data, the least score on rows left out, and the tolerance. */
const CASES = {
  float64: [new ElmClassifier({ nodes: 300 }), 'digits', 0.95, 1e-7],
  float32: [
    new ElmClassifier({ nodes: 300, precision: 'float32', ridge: 1 }),
    'digits',
    0.95,
    1e-2,
  ],
  int8: [new ElmClassifier({ nodes: 300, precision: 'int8', ridge: 1 }), 'digits', 0.95, 1e-2],
  qr: [new ElmClassifier({ nodes: 100, solver: 'qr' }), 'digits', 0.9, 1e-7],
  online: [new OsElmClassifier({ nodes: 200 }), 'digits', 0.93, 1e-7],
  kernel: [new KernelElmClassifier(), 'breast-cancer', 0.93, 1e-7],
  products: [new ProductElmClassifier(), 'wine', 0.9, 1e-2],
};

function expectClose(actual, expected, tolerance, what) {
  const distance = Math.hypot(...expected.map((value, i) => actual[i] - value));
  const error = distance / Math.hypot(...expected);
  assert(error <= tolerance, `${what} is off by ${error}`);
  return error.toExponential(0);
}

for (const [name, [estimator, data, least, tolerance]] of Object.entries(CASES)) {
  const rows = (await readTable(`${data}.csv`)).toObjects();
  const [test, train] = [true, false].map((held) => rows.filter((_, i) => (i % 5 === 0) === held));
  const model = await new Pipeline([estimator]).fitAsync(train, 'target');
  const score = model.score(test);
  assert(score >= least, `${name} scores only ${score}`);
  const outputsOf = (fitted) => [...fitted.decisionFunction(test).data];
  if (!existsSync(`${name}.json`)) {
    await model.save(`${name}.safetensors`);
    writeFileSync(`${name}.json`, JSON.stringify(outputsOf(model)));
  }
  const expected = JSON.parse(readFileSync(`${name}.json`, 'utf8'));
  const saved = await loadModel(`${name}.safetensors`);
  const loaded = expectClose(outputsOf(saved), expected, tolerance / 100, `The saved ${name}`);
  const fitted = expectClose(outputsOf(model), expected, tolerance, `The fit of ${name}`);
  console.log(`${name}: accuracy ${score.toFixed(3)}, saved off by ${loaded}, fit by ${fitted}`);
}

// The eigenvalues of A'A are the squares of the singular values of A.
const A = Array.from({ length: 90 }, (_, i) =>
  Array.from({ length: 60 }, (_, j) => Math.sin(i * j + i)),
);
const squares = [...linalg.svd(A).s].map((value) => value ** 2).reverse();
expectClose(linalg.eigh(linalg.gram(A)).values, squares, 1e-12, 'The SVD');

// A C++ exception must unwind, and a thread that has computed must be able to end.
assert.throws(() => addon().selectInstructionSet('none'), { code: 'INVALID_OPTION' });
const FIT = `import('ulmus').then(({ ElmRegressor }) => new ElmRegressor().fit([[1], [2], [3]], [1, 2, 4]))`;
const code = await new Promise((resolve) => new Worker(FIT, { eval: true }).on('exit', resolve));
assert.equal(code, 0);
