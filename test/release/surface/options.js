// The options that each call reads, and their defaults.

const ROWS = [0, 1, 2, 3].map((value) => Array(5).fill(value));
const VALUES = [0, 1, 0, 1];

/**
 * A call reads each option that it knows, and freezes the settings that it has filled in. It is
 * stopped there, so it does no work and opens nothing.
 */
async function defaultsOf(call) {
  const [names, { freeze }, stop] = [new Set(), Object, new Error('The options were read')];
  let settings;
  Object.freeze = (value) => {
    if (names.size === 0) return freeze(value);
    settings = value;
    throw stop;
  };
  try {
    await call(
      new Proxy({}, { get: (_, name) => void (typeof name === 'string' && names.add(name)) }),
    );
  } catch (error) {
    if (error !== stop) throw error;
  } finally {
    Object.freeze = freeze;
  }
  return [...names].map((name) => `${name} = ${JSON.stringify(settings[name]) ?? 'unset'}`);
}

/** The arguments that come before the options of a model's calls. */
const MEMBERS = {
  fit: [ROWS, VALUES],
  fitAsync: [ROWS, VALUES],
  fitStream: [[]],
  partialFit: [ROWS, VALUES],
  forget: [ROWS, VALUES],
  addNodes: [ROWS, VALUES],
  score: [ROWS, VALUES],
  predictInterval: [ROWS],
  predictAsync: [ROWS],
  predictProbaAsync: [ROWS],
  anomalyScoreAsync: [ROWS],
  transformAsync: [ROWS],
};

/** The same for functions. */
const functionsOn = (model) => ({
  readTable: ['table.csv'],
  toOnnx: [model],
  trainTestSplit: [ROWS, VALUES],
  crossValidate: [model, ROWS, VALUES],
  gridSearch: [model, ROWS, VALUES, {}],
  randomSearch: [model, ROWS, VALUES, {}],
  planShards: [model, []],
  fitShard: ['plan', 'table.csv'],
  mergeShards: ['plan', []],
  trainOnCluster: [model, []],
  startWorker: [],
});

export async function listOptions({ ulmus }, models, listing) {
  const list = async (name, call) => listing.add(`options of ${name}`, ...(await defaultsOf(call)));
  for (const [name, model] of Object.entries(models)) {
    const steps = name === 'Pipeline' ? [model.steps] : [];
    await list(name, (options) => new ulmus[name](...steps, options));
    for (const [member, given] of Object.entries(MEMBERS)) {
      const args = name === 'Pipeline' && member === 'fitStream' ? [...given, 0] : given;
      if (member in model) await list(`${name}#${member}`, (o) => model[member](...args, o));
    }
  }
  for (const [name, args] of Object.entries(functionsOn(models.ElmClassifier)))
    await list(name, (options) => ulmus[name](...args, options));
  await list('readBatches', (options) => ulmus.readBatches('table.csv', options).next());
  await list('receptiveField', (receptiveField) => new ulmus.ElmClassifier({ receptiveField }));
  for (const [name, metric] of Object.entries(ulmus.metrics))
    await list(`metrics.${name}`, (options) => metric(VALUES, VALUES, options));
}
