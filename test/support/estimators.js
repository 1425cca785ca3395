// Every estimator, with small data and options and one way to read its raw outputs.
import { Classifier } from '#lib/estimator/classifier';
import { Regressor } from '#lib/estimator/regressor';
import { CATALOG } from '#lib/workflow/catalog';
import { blobs, waves } from '../../data/random.js';
import { numbersIn } from './expect.js';

const RAW_OUTPUTS = ['decisionFunction', 'anomalyScore', 'transform', 'predict'];

/** n numbers as the amplitudes of waves over (n + 1)^2 columns: a signal, and a square image too. */
function asWaves(amplitudes) {
  const wave = (t) =>
    amplitudes.reduce((sum, a, k) => sum + a * Math.cos(0.6 * (k + 1) * t + k), 0);
  return Array.from({ length: (amplitudes.length + 1) ** 2 }, (_, t) => wave(t) / 2);
}

function smallOptions({ rules, sharesWeights }) {
  if (sharesWeights) return 'filters' in rules ? { filters: 3 } : { nodes: 84 };
  return rules.nodes?.default ? { nodes: 24 } : {};
}

/** TextClassifier takes no numbers, and has tests of its own. */
const NUMERIC = [...CATALOG].filter(([, { method }]) => method.takes !== 'texts');

export const ESTIMATORS = NUMERIC.map(([name, { method, create }]) => {
  const probe = create();
  const small = smallOptions(method);
  const rowOf = method.sharesWeights ? asWaves : (values) => values;
  const raw = RAW_OUTPUTS.find((member) => member in probe);
  return {
    name,
    method,
    isClassifier: probe instanceof Classifier,
    isRegressor: probe instanceof Regressor,
    make: (options) => create({ ...small, ...options }),
    /** A few numbers as a row that the estimator takes. */
    rowOf,
    sample(rows, seed, inputs = 5) {
      const { X, y } =
        probe instanceof Regressor ? waves(rows, inputs, seed) : blobs(rows, inputs, 3, seed);
      return { X: X.map(rowOf), y };
    },
    outputs: (model, X) => numbersIn(model[raw](X)),
    /** The main call, which also has an Async form. */
    answer: 'predict' in probe ? 'predict' : 'transform',
  };
});
