// Nothing passed from JavaScript may crash the process. Real calls to the addon are recorded while
// every estimator runs, then replayed with spoilt arguments. `npm run test:sanitize` repeats this
// with checks for memory errors and undefined behaviour.
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { info, linalg, Matrix, readTable, SparseMatrix, TextClassifier, UlmusError } from 'ulmus';
import { expect, test } from 'vitest';
import { addon } from '#lib/linalg/addon';
import { RefinedCholesky } from '#lib/solvers/ridge/refined-cholesky';
import { descendDual } from '#lib/solvers/sparse/dual-descent';
import { ESTIMATORS } from '../support/estimators.js';
import { thrownBy } from '../support/expect.js';

const CALLS_PER_FUNCTION = 12;

/** Options that reach kernels which the defaults do not. */
const VARIANTS = {
  ElmRegressor: [{ fineTune: 1 }, { scale: 'robust' }],
  KernelElmRegressor: [{ kernel: 'laplace', learnMetric: true }],
  SeriesElmRegressor: [{ online: true }],
  SgbElmClassifier: [{ loss: 'logistic' }],
  SgbElmRegressor: [{ loss: 'huber' }],
  LabelRelaxationClassifier: [{ robust: true }],
  SparseLinearEmbedding: [{ components: 2 }],
};

async function useEverything() {
  for (const { name, make, sample, answer } of ESTIMATORS) {
    const { X, y } = sample(60, 1);
    for (const options of [{}, ...(VARIANTS[name] ?? [])]) {
      const model = make(options).fit(X, y);
      model[answer](X);
      for (let i = 0; i < 5 && model.options.online !== false; i++)
        model.partialFit?.([X[i]], [y[i]]).predict([X[i]]);
      model.propagate?.(y.map((label, i) => (i < 9 ? label : null)));
    }
  }
  await readTable(Readable.from([Buffer.from(`a,b,c\n${'1.5,-2e3,word\n'.repeat(3000)}`)]));
  info();
  const sparse = SparseMatrix.from([{ 0: 1, 2: 2 }, { 0: 5, 1: 3 }, { 3: 1 }, { 2: 4 }], 12);
  for (const name of ['ElmClassifier', 'KernelElmClassifier'])
    ESTIMATORS.find((one) => one.name === name)
      .make({ scale: 'robust' })
      .fit(sparse, [0, 1, 0, 1])
      .predict(sparse);
  new TextClassifier().fit(['a b', 'b c', 'c d', 'd'], [0, 1, 0, 1]).predict(['a d']);
  for (const [rule, data] of [
    ['shifted', Int32Array.of(0, 1, 0, 1)],
    ['fixed', new Float64Array(8).fill(1, 5)],
  ]) {
    const settings = {
      rule,
      ridge: 1,
      hasIntercept: true,
      maxIterations: 3,
      tolerance: 0.5,
      seed: 0,
    };
    descendDual(
      { X: sparse, targets: { width: 2, data }, weights: null },
      { ...settings, type: Float64Array },
    );
  }
  new RefinedCholesky(() => linalg.gram([[1, 2, 3]]), linalg.matmul([[1]], [[1, 2, 3]])).factor(1);
  const elm = ESTIMATORS.find(({ name }) => name === 'ElmClassifier');
  const bytes = new Matrix(
    60,
    5,
    new Uint8Array(300).map((_, i) => i * 37),
  );
  const { y } = elm.sample(60, 1);
  for (const options of [
    { precision: 'int8' },
    { precision: 'float32', activation: 'rbf' },
    { solver: 'qr' },
    { fineTune: 1 },
  ]) {
    elm
      .make({ scale: 'max', ...options })
      .fit(bytes, y, { sampleWeight: y.map((_, i) => i) })
      .predict(bytes);
  }
  const packed = elm.make().fit(bytes, y);
  for (const row of bytes.toArray()) packed.predict([row]);
  const square = linalg.gram(
    new Matrix(
      9,
      9,
      new Float32Array(81).map((_, i) => Math.sin(i * i)),
    ),
  );
  for (const name of ['qr', 'svd', 'eigh']) linalg[name](square);
}

/** For each function, calls that differ in the kinds of their arguments, as they were before the call. */
async function recordCalls() {
  const [bindings, calls] = [addon(), new Map()];
  const originals = { ...bindings };
  for (const [name, original] of Object.entries(originals)) {
    const examples = new Map();
    calls.set(name, examples);
    bindings[name] = (...args) => {
      const kinds = args
        .map((arg) => (typeof arg === 'boolean' ? arg : arg?.constructor.name))
        .join();
      if (examples.size < CALLS_PER_FUNCTION && !examples.has(kinds))
        examples.set(kinds, args.map(copyOf));
      return original(...args);
    };
  }
  try {
    await useEverything();
  } finally {
    Object.assign(bindings, originals);
  }
  return calls;
}

const copyOf = (arg) => (ArrayBuffer.isView(arg) ? arg.slice() : arg);

function detached(Type) {
  const array = new Type(8);
  structuredClone(array.buffer, { transfer: [array.buffer] });
  return array;
}

const TYPES = [Float64Array, Float32Array, Int32Array, Int8Array, Uint8Array, BigInt64Array];
const ODD_NUMBERS = [
  -1,
  0,
  0.5,
  1,
  3,
  1e300,
  Number.NaN,
  Infinity,
  2 ** 31 - 1,
  -(2 ** 31),
  2 ** 32,
  2 ** 53,
];
const STRANGERS = [
  undefined,
  null,
  'text',
  true,
  1n,
  Symbol('s'),
  {},
  [1],
  () => 1,
  new ArrayBuffer(8),
  new DataView(new ArrayBuffer(8)),
];

const whenArray = (spoil) => (arg) =>
  ArrayBuffer.isView(arg) &&
  !(arg instanceof DataView || arg instanceof BigInt64Array) &&
  arg.length > 0
    ? spoil(arg)
    : arg;

/** Functions from a good argument to a bad one. */
const spoiler = fc.oneof(
  fc.constantFrom(...STRANGERS, ...ODD_NUMBERS).map((value) => () => value),
  fc.constantFrom(-1, 1, 64).map((step) => (arg) => (typeof arg === 'number' ? arg + step : arg)),
  fc
    .constantFrom(...TYPES)
    .map((Type) => (arg) => new Type(ArrayBuffer.isView(arg) ? (arg.length ?? 0) : 4)),
  fc.constant(whenArray((array) => detached(array.constructor))),
  fc.constant(whenArray((array) => array.slice(1))),
  fc.constantFrom(...ODD_NUMBERS).map((value) => whenArray((array) => array.fill(value))),
  fc
    .tuple(fc.nat(), fc.constantFrom(...ODD_NUMBERS))
    .map(([at, value]) => whenArray((array) => array.with(at % array.length, value))),
);

const SETTINGS = [
  'selectInstructionSet',
  'setThreadBudget',
  'setControl',
  'blasThreading',
  'exitAfterInterruption',
  'markUnfinished',
  'spin',
  'supportedInstructionSets',
];
const calls = [...(await recordCalls())].map(([name, examples]) => [name, [...examples.values()]]);

test('a real call of every kernel is recorded', () => {
  const missed = calls.filter(
    ([name, examples]) => examples.length === 0 && !SETTINGS.includes(name),
  );
  expect(missed.map(([name]) => name)).toEqual([]);
});

test.each(calls)('%s returns or throws an UlmusError, whatever it is given', (name, examples) => {
  const unrecorded = [[new Float64Array(4), 2, 2, new Float64Array(4), 2, 2]];
  const example = fc.constantFrom(...(examples.length > 0 ? examples : unrecorded));
  const changes = fc.array(fc.tuple(fc.nat(), spoiler), { minLength: 1, maxLength: 3 });
  const property = fc.property(example, changes, (good, spoilers) => {
    const args = good.map(copyOf);
    for (const [at, spoil] of spoilers)
      args[at % (args.length || 1)] = spoil(args[at % (args.length || 1)]);
    const error = thrownBy(() => addon()[name](...args));
    if (error) expect(error).toBeInstanceOf(UlmusError);
  });
  fc.assert(property, { seed: 3, numRuns: SETTINGS.includes(name) ? 30 : 400 });
  addon().setControl(null);
});

test('sizes whose product passes 32 bits are refused, not wrapped', () => {
  const error = thrownBy(() => addon().cholesky(new Float64Array(0), 65536, 65536));
  expect(error).toMatchObject({ code: 'INVALID_INPUT' });
});
