import { ElmRegressor, PcaAilRegressor, readTable } from 'ulmus';
import { dataPath } from '../harness/data.js';
import { randomSplit, testRmse, withUnitTargets } from '../harness/protocol.js';

export const paper =
  'Sae-pae and Woraratpanya, "A Compact Optimal Learning Machine": Tables 3 and 4.';

export const finding =
  "Its own errors are reached, but a plain ELM is better on enb. The paper's figure for that ELM is four times ours.";

export const protocol =
  "Targets are mapped to 0..1, and the limits on nodes are the paper's. Ridges are automatic.";

/** The targets are the last columns, each mapped to 0..1. */
async function multiTarget(name, targets) {
  const table = await readTable(dataPath('multi-target', `${name}.arff`));
  const columns = table.names.map((column) => table.column(column));
  const rowsOf = (part) => part[0].map((_, i) => part.map((column) => column[i]));
  const outputs = columns.slice(-targets).map((y) => withUnitTargets({ y }).y);
  return { X: rowsOf(columns.slice(0, -targets)), y: rowsOf(outputs) };
}

const TABLE = {
  // targets, training rows
  enb: [2, 512],
  wq: [14, 707],
};

/** `read(rmse, model)` picks the measurement. */
function row(name, method, create, read = (rmse) => rmse) {
  const [targets, rows] = TABLE[name];
  return {
    name: `${name}, ${method}`,
    measure: 'RMSE',
    runs: 30,
    async run(seed) {
      const model = create(seed);
      return read(
        testRmse(model, randomSplit(await multiTarget(name, targets), rows, seed)),
        model,
      );
    },
  };
}

function ownRows(name, nodes, [rmse, keptNodes], rival) {
  const create = () => new PcaAilRegressor({ nodes });
  const settings = `${TABLE[name][1]} training rows, at most ${nodes} nodes`;
  return [
    { ...row(name, 'PCA-AIL', create), published: rmse, settings, rival },
    {
      ...row(name, 'PCA-AIL', create, (_, model) => model.report.nodes),
      measure: 'nodes',
      published: keptNodes,
      settings,
      uncounted: 'a size',
    },
  ];
}

const ELM = { nodes: 70, activation: 'sigmoid', scale: 'minmax' };

export const cases = [
  ...ownRows('enb', 10, [0.081, 6.6], 'enb, ELM'),
  {
    ...row('enb', 'ELM', (seed) => new ElmRegressor({ ...ELM, seed })),
    published: 0.3002,
    settings: "the paper's 70 sigmoid nodes",
    uncounted: 'a rival',
  },
  ...ownRows('wq', 20, [0.2448, 11]),
];
