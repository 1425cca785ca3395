// Every estimator, with small data and options and one way to read its raw outputs.
import { Classifier } from '#lib/estimator/classifier';
import { Regressor } from '#lib/estimator/regressor';
import { CATALOG } from '#lib/workflow/catalog';
import { blobs, waves } from '../../data/random.js';
import { numbersIn } from './expect.js';

const RAW_OUTPUTS = ['decisionFunction', 'anomalyScore', 'transform', 'predict'];

/** TextClassifier takes no numbers, and has tests of its own. */
const NUMERIC = [...CATALOG].filter(([, { method }]) => method.takes !== 'texts');

export const ESTIMATORS = NUMERIC.map(([name, { method, create }]) => {
  const probe = create();
  const small = 'nodes' in method.rules && method.rules.nodes.default ? { nodes: 24 } : {};
  const raw = RAW_OUTPUTS.find((member) => member in probe);
  return {
    name,
    method,
    isClassifier: probe instanceof Classifier,
    isRegressor: probe instanceof Regressor,
    make: (options) => create({ ...small, ...options }),
    sample: (rows, seed, inputs = 5) =>
      probe instanceof Regressor ? waves(rows, inputs, seed) : blobs(rows, inputs, 3, seed),
    outputs: (model, X) => numbersIn(model[raw](X)),
    /** The main call, which also has an Async form. */
    answer: 'predict' in probe ? 'predict' : 'transform',
  };
});
