import { Osspp } from 'ulmus';
import { dataSet } from '../harness/data.js';
import { nearestNeighbourAccuracy, splitPerClass } from '../harness/protocol.js';

export const paper =
  'Fang, Xu, Li, Lai, Teng and Fei, "Orthogonal self-guided similarity preserving projection for classification and clustering": Tables 1 and 2.';

export const finding =
  "COIL-20 is reached and USPS is not. Its claimed lead over PCA does not reproduce on either: the two are level, also with weights from the paper's grid.";

export const protocol =
  "Errors are in percent, of the nearest neighbour or of labels spread over the graph. The paper reports the best result over its grids. Our default weights lie above those grids, so the rows marked as the paper's weights use their largest values.";

const PROJECTION = [
  // data, training rows a class, the paper's energy and components, published errors of OSSPP and PCA
  ['usps', 10, 0.98, 48, 15.59, 27.09],
  ['usps', 30, 0.98, 48, 8.76, 17.95],
  ['coil20', 5, 0.95, 30, 15.3, 33.61],
  ['coil20', 7, 0.95, 28, 11.89, 28.01],
];

const PROPAGATION = [
  // labelled rows a class, the paper's components, published error
  [5, 29, 4.56],
  [10, 34, 1.93],
];

function propagationCase([count, components, published]) {
  let model;
  return {
    name: `coil20, ${count} labels a class, propagation`,
    measure: 'error',
    published,
    settings: `${components} components, localityWeight 0.25`,
    runs: 10,
    run(seed) {
      const { X, y } = dataSet('coil20');
      model ??= new Osspp({ components, energy: 0.95, localityWeight: 0.25, scale: 'none' }).fit(X);
      const { train } = splitPerClass({ X: [...y.keys()], y }, count, seed);
      const { labels } = model.propagate(y.map((label, i) => (train.X.includes(i) ? label : null)));
      return (
        (100 * labels.filter((label, i) => label !== y[i]).length) / (y.length - train.y.length)
      );
    },
  };
}

function projectionCases([name, count, energy, components, published, publishedPca]) {
  const caseFor = (method, options) => ({
    name: `${name}, ${count} a class, ${method}`,
    measure: 'error',
    settings: `${components} components`,
    runs: 5,
    run(seed) {
      const parts = splitPerClass(dataSet(name), count, seed);
      const model = new Osspp({ components, energy, scale: 'none', ...options }).fit(parts.train.X);
      return 100 - nearestNeighbourAccuracy((rows) => model.transform(rows), parts);
    },
  });
  const pca = caseFor('PCA', { varianceWeight: 1e6, maxIterations: 1 });
  const inGrid = caseFor("the paper's weights", { varianceWeight: 0.4, localityWeight: 0.01 });
  return [
    { ...caseFor('OSSPP', {}), published, rival: pca.name },
    { ...inGrid, published, uncounted: 'other settings' },
    { ...pca, published: publishedPca, uncounted: 'a rival' },
  ];
}

export const cases = [...PROJECTION.flatMap(projectionCases), ...PROPAGATION.map(propagationCase)];
