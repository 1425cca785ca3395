// The models of which test/fixtures keeps a saved file, and what is compared after loading one.
import {
  CrfsSelector,
  ElmClassifier,
  KernelElmClassifier,
  Matrix,
  Pipeline,
  SparseMatrix,
  TextClassifier,
} from 'ulmus';
import { blobs } from '../../data/random.js';
import { ESTIMATORS } from './estimators.js';
import { numbersIn } from './expect.js';
import { requests } from './texts.js';

const RAW_OUTPUTS = ['predictProba', 'anomalyScore', 'predict', 'transform'];

/** Numbers that depend on all that the model has learnt. */
export function fixtureOutputs(model, X) {
  return numbersIn(model[RAW_OUTPUTS.find((name) => name in model)](X));
}

/** Options that keep the files small. */
const SMALL = { maxIterations: 3, groups: 2, groupSize: 3 };

const { X, y } = blobs(30, 5, 3, 1);
const messages = requests(12, 1);
const levels = X.map((row) => row.map((value) => Math.round(128 + 12 * value)));
const records = X.map(([a, b], i) => ({
  a,
  b: i % 9 ? b : null,
  colour: i % 2 ? 'red' : 'blue',
  label: y[i],
}));

/** Each has a `name`, `fit()`, and rows `X` on which to compare. */
export const FIXTURE_CASES = [
  ...ESTIMATORS.map(({ name, method, make, sample }) => {
    const data = sample(30, 1);
    const small = Object.fromEntries(
      Object.entries(SMALL).filter(([option]) => option in method.rules),
    );
    return { name, X: data.X.slice(0, 2), fit: () => make(small).fit(data.X, data.y) };
  }),
  ...['float32', 'int8'].map((precision) => ({
    name: `ElmClassifier-${precision}`,
    X: levels.slice(0, 2),
    fit: () =>
      new ElmClassifier({ nodes: 12, scale: 'max', precision }).fit(
        new Matrix(30, 5, Uint8Array.from(levels.flat())),
        y,
      ),
  })),
  {
    name: 'TextClassifier',
    X: ['will it snow', 'play a tune'],
    fit: () => new TextClassifier({ refusalShare: 0.1 }).fit(messages.X, messages.y),
  },
  {
    name: 'Pipeline-text',
    X: [{ note: 'will it snow', a: 1 }],
    fit: () =>
      new Pipeline([new ElmClassifier({ nodes: 12 })], { text: ['note'] }).fit(
        messages.X.map((note, i) => ({ note, a: i % 5 })),
        messages.y,
      ),
  },
  {
    name: 'KernelElmClassifier-sparse',
    X: X.slice(0, 2),
    fit: () =>
      new KernelElmClassifier().fit(SparseMatrix.from(X.map((row, i) => ({ [i % 5]: row[0] }))), y),
  },
  {
    name: 'Pipeline',
    X: records.slice(0, 2),
    fit: () =>
      new Pipeline([new CrfsSelector({ components: 3 }), new ElmClassifier({ nodes: 12 })]).fit(
        records,
        'label',
      ),
  },
];
