import { AosElmRegressor } from 'ulmus';
import { dataSet } from '../harness/data.js';
import { randomSplit, testRmse, withUnitTargets } from '../harness/protocol.js';

export const paper =
  'Xu, Liang, Ma and Qi, "Adaptive Orthogonal Search for Network Structure Learning of ELM".';

const TABLE = [
  // data, training rows, activation, pool, published RMSE and nodes
  ['auto-mpg', 196, 'sigmoid', 50, 0.0831, 13.3],
  ['auto-mpg', 196, 'rbf', 50, 0.0897, 18.8],
  ['abalone', 2089, 'sigmoid', 80, 0.0882, 25.8],
  ['abalone', 2089, 'rbf', 80, 0.0831, 25.7],
];

/** The paper's sigmoid weights are uniform on -1..1, which is a gain of sqrt(inputs / 3). */
function fit([name, rows, activation, nodes], seed) {
  const data = withUnitTargets(dataSet(name));
  const gain = activation === 'sigmoid' ? Math.sqrt(data.X[0].length / 3) : undefined;
  const layer = { activation, nodes, gain, weights: 'uniform', scale: 'minmax', seed };
  const model = new AosElmRegressor({ ...layer, ridge: 0 });
  return { rmse: testRmse(model, randomSplit(data, rows, seed)), nodes: model.report.nodes };
}

export const cases = TABLE.flatMap((entry) => {
  const [name, rows, activation, pool, rmse, nodes] = entry;
  const settings = `${rows} training rows, a pool of ${pool}, the default threshold`;
  return [
    {
      name: `${name}, ${activation}, RMSE`,
      published: rmse,
      settings,
      trials: 50,
      target: { atMost: 1.05 * rmse },
      run: (seed) => fit(entry, seed).rmse,
    },
    {
      name: `${name}, ${activation}, nodes`,
      published: nodes,
      settings,
      trials: 50,
      target: { atMost: 1.25 * nodes },
      run: (seed) => fit(entry, seed).nodes,
    },
  ];
});
