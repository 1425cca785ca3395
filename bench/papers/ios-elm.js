import { ElmClassifier, IosElmClassifier, metrics } from 'ulmus';
import { splitAt } from '../../data/load.js';
import { dataSet } from '../harness/data.js';
import { onTenLetters } from '../harness/many-classes.js';
import { inChunks, randomSplit } from '../harness/protocol.js';

export const paper =
  'Zuo, Zhou and Wang, "Incremental online sequential extreme learning machine for imbalanced data": Tables 2 to 4.';

export const finding =
  'Abalone9-18 is nine points short, and a smaller ridge does not help. We have not found the cause. The lead over W-ELM comes from having more nodes, and vanishes when both start with 700.';

export const protocol =
  "A random fifth of the rows is for testing. The sizes and targets are the paper's, and so is the limit of 50 added nodes. It does not say how it draws its weights, so they are our default. G-means are in percent.";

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
  return (100 * labels.reduce((sum, label) => sum + against(label), 0)) / labels.length;
}

function row(name, published, load, [nodes, firstRows, targetGMean], runs = 50, changes = {}) {
  const growth = targetGMean > 0 ? `, grown on ${firstRows} rows to ${targetGMean}` : '';
  return {
    name,
    measure: 'G-mean',
    published,
    settings: `${nodes} nodes${growth}`,
    runs,
    run(seed) {
      const data = load();
      const { train, test } = randomSplit(data, Math.round(0.8 * data.y.length), seed);
      const layer = { activation: 'sigmoid', scale: 'minmax', nodes, seed };
      const model = new IosElmClassifier({
        ...layer,
        maxNodes: nodes + 50,
        targetGMean,
        ...changes,
      });
      return meanGMean(test.y, inChunks(model, train, firstRows, 10).predict(test.X));
    },
  };
}

/** A row, and one for the weighted ELM that stays at the starting size. */
function withRival(name, [published, publishedRival], load, growth, runs) {
  const rival = row(`${name}, W-ELM`, publishedRival, load, growth.with(2, 0), runs);
  return [
    { ...row(name, published, load, growth, runs), rival: rival.name },
    { ...rival, uncounted: 'a rival' },
  ];
}

const segment = () => oneAgainstRest('segment', 'brickface');
const abalone = () => oneAgainstRest('abalone', 18, (rings) => rings === 9 || rings === 18);
const vehicle = (rare) => () => oneAgainstRest('vehicle', rare);

export const cases = [
  ...withRival('Segment0', [91.86, 76.18], segment, [10, 1000, 0.95]),
  row('Abalone9-18', 86.92, abalone, [5, 400, 0.86], 200),
  {
    ...row('Abalone9-18, ridge 0.01', 86.92, abalone, [5, 400, 0.86], 200, { ridge: 0.01 }),
    uncounted: 'another ridge',
  },
  ...withRival('Vehicle1', [81.55, 77.46], vehicle('saab'), [700, 400, 0.9], 20),
  row('Vehicle3', 81.14, vehicle('opel'), [700, 400, 0.84], 20),
  row('DNA', 78.77, () => splitAt(dataSet('dna'), 2000).train, [20, 1000, 0.86], 20),
  row('satimage', 88.48, () => dataSet('satimage'), [20, 3000, 0.9], 20),
  row('USPS', 89.56, () => dataSet('usps'), [20, 6000, 0.9], 5),
  onTenLetters(IosElmClassifier),
  onTenLetters(IosElmClassifier, { maxNodes: 70 }),
  onTenLetters(ElmClassifier),
];
