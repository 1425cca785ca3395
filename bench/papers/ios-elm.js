import { IosElmClassifier, metrics } from 'ulmus';
import { splitAt } from '../../data/load.js';
import { dataSet } from '../harness/data.js';
import { inChunks, randomSplit } from '../harness/protocol.js';

export const paper =
  'Zuo, Zhou and Wang, "Incremental online sequential extreme learning machine for imbalanced data".';

/** The rows that `keep` accepts, labelled by whether they have the `rare` label. */
function oneAgainstRest(name, rare, keep = () => true) {
  const { X, y } = dataSet(name);
  return { X: X.filter((_, i) => keep(y[i])), y: y.filter(keep).map((label) => label === rare) };
}

/** The paper's measure: the mean G-mean of each class against the rest. */
function meanGMean(actual, predicted) {
  const labels = [...new Set(actual)];
  const against = (label) =>
    metrics.gMean(...[actual, predicted].map((all) => all.map((other) => other === label)));
  return labels.reduce((sum, label) => sum + against(label), 0) / labels.length;
}

/** The paper does not say how it draws its weights, so they are the library's default. */
function row(name, published, load, { nodes, firstRows, targetGMean, trials = 20, note }) {
  return {
    name: `${name}, G-mean`,
    published,
    settings: `from ${nodes} nodes, grown on ${firstRows} rows to ${targetGMean}; a random fifth for testing`,
    trials,
    target: { atLeast: published },
    note,
    run(seed) {
      const data = load();
      const { train, test } = randomSplit(data, Math.round(0.8 * data.y.length), seed);
      const options = { activation: 'sigmoid', scale: 'minmax', nodes, targetGMean, seed };
      const model = inChunks(new IosElmClassifier(options), train, firstRows, 10);
      return meanGMean(test.y, model.predict(test.X));
    },
  };
}

const vehicle = (rare) => () => oneAgainstRest('vehicle', rare);

export const cases = [
  row('Segment0', 0.9186, () => oneAgainstRest('segment', 'brickface'), {
    nodes: 10,
    firstRows: 1000,
    targetGMean: 0.95,
  }),
  row(
    'Abalone9-18',
    0.8692,
    () => oneAgainstRest('abalone', 18, (rings) => rings === 9 || rings === 18),
    {
      nodes: 5,
      firstRows: 400,
      targetGMean: 0.86,
      note: 'A test fifth has about 8 rare rows, so single runs differ by more than the gap',
    },
  ),
  row('Vehicle1', 0.8155, vehicle('saab'), { nodes: 700, firstRows: 400, targetGMean: 0.9 }),
  row('Vehicle3', 0.8114, vehicle('opel'), { nodes: 700, firstRows: 400, targetGMean: 0.84 }),
  row('DNA', 0.7877, () => splitAt(dataSet('dna'), 2000).train, {
    nodes: 20,
    firstRows: 1000,
    targetGMean: 0.86,
  }),
  row('satimage', 0.8848, () => dataSet('satimage'), {
    nodes: 20,
    firstRows: 3000,
    targetGMean: 0.9,
  }),
  row('USPS', 0.8956, () => dataSet('usps'), {
    nodes: 20,
    firstRows: 6000,
    targetGMean: 0.9,
    trials: 5,
  }),
];
