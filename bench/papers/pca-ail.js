import { PcaAilRegressor, readTable } from 'ulmus';
import { dataPath } from '../harness/data.js';
import { randomSplit, testRmse, withUnitTargets } from '../harness/protocol.js';

export const paper = 'Sae-pae and Woraratpanya, "A Compact Optimal Learning Machine".';

const TABLE = [
  // data, targets, training rows, the most nodes, published RMSE and nodes
  ['enb', 2, 512, 10, 0.081, 6.6],
  ['wq', 14, 707, 20, 0.2448, 11],
];

/** The targets are the last columns, each mapped to 0..1. */
async function multiTarget(name, targets) {
  const table = await readTable(dataPath('multi-target', `${name}.arff`));
  const columns = table.names.map((column) => table.column(column));
  const rowsOf = (part) => part[0].map((_, i) => part.map((column) => column[i]));
  const outputs = columns.slice(-targets).map((y) => withUnitTargets({ y }).y);
  return { X: rowsOf(columns.slice(0, -targets)), y: rowsOf(outputs) };
}

async function fit([name, targets, rows, nodes], seed, components) {
  const model = new PcaAilRegressor({ nodes, components });
  const rmse = testRmse(model, randomSplit(await multiTarget(name, targets), rows, seed));
  return { rmse, nodes: model.report.nodes };
}

export const cases = TABLE.flatMap((entry) => {
  const [name, , rows, most, rmse, nodes] = entry;
  const common = { settings: `${rows} training rows, at most ${most} nodes`, trials: 30 };
  return [
    {
      ...common,
      name: `${name}, RMSE`,
      published: rmse,
      target: { atMost: 1.05 * rmse },
      run: async (seed) => (await fit(entry, seed)).rmse,
    },
    {
      ...common,
      name: `${name}, nodes`,
      published: nodes,
      run: async (seed) => (await fit(entry, seed)).nodes,
    },
    {
      ...common,
      name: `${name}, PCA-AIL-1, RMSE`,
      run: async (seed) => (await fit(entry, seed, 1)).rmse,
    },
  ];
});
