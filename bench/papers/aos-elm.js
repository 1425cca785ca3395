import { AosElmClassifier, AosElmRegressor, ElmClassifier } from 'ulmus';
import { dataSet } from '../harness/data.js';
import { onTenLetters } from '../harness/many-classes.js';
import { randomSplit, testRmse, uniformSigmoid, withUnitTargets } from '../harness/protocol.js';

export const paper =
  'Xu, Liang, Ma and Qi, "Adaptive Orthogonal Search for Network Structure Learning of ELM": Tables 2 and 3.';

export const finding =
  "The networks are as small as the paper's. With RBF nodes and no ridge, a few splits of abalone give very large errors. The automatic ridge, which is our default, removes them.";

export const protocol =
  "The pools, the sigmoid nodes and the ridge of 0 are the paper's. The threshold is our default, where the paper cross-validates it, and RBF nodes take their widths from the spread of the rows.";

const TABLE = [
  // data, training rows, activation, pool, published RMSE and nodes
  ['auto-mpg', 196, 'sigmoid', 50, 0.0831, 13.3],
  ['auto-mpg', 196, 'rbf', 50, 0.0897, 18.8],
  ['abalone', 2089, 'sigmoid', 80, 0.0882, 25.8],
  ['abalone', 2089, 'rbf', 80, 0.0831, 25.7],
];

function fit([name, rows, activation, nodes], seed, ridge = 0) {
  const data = withUnitTargets(dataSet(name));
  const layer =
    activation === 'sigmoid'
      ? uniformSigmoid(data.X[0].length, 'positive')
      : { activation, weights: 'uniform' };
  const model = new AosElmRegressor({ ...layer, nodes, scale: 'minmax', ridge, seed });
  return { rmse: testRmse(model, randomSplit(data, rows, seed)), nodes: model.report.nodes };
}

export const cases = [
  ...TABLE.flatMap((entry) => {
    const [name, rows, activation, pool, rmse, nodes] = entry;
    const common = {
      name: `${name}, ${activation}`,
      settings: `${rows} training rows, a pool of ${pool}`,
      runs: 50,
    };
    return [
      { ...common, measure: 'RMSE', published: rmse, run: (seed) => fit(entry, seed).rmse },
      {
        ...common,
        measure: 'nodes',
        published: nodes,
        uncounted: 'a size',
        run: (seed) => fit(entry, seed).nodes,
      },
    ];
  }),
  {
    name: 'abalone, rbf with the automatic ridge',
    measure: 'RMSE',
    published: 0.0831,
    settings: 'otherwise as above',
    runs: 50,
    uncounted: 'other settings',
    run: (seed) => fit(TABLE.at(-1), seed, 'auto').rmse,
  },
  onTenLetters(AosElmClassifier),
  onTenLetters(AosElmClassifier, { nodes: 500 }),
  onTenLetters(ElmClassifier, { nodes: 80 }),
  onTenLetters(ElmClassifier),
];
