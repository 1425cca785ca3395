import { DlsrClassifier, Matrix } from 'ulmus';
import { splitAt } from '../../data/load.js';
import { dataSet } from '../harness/data.js';
import { measure } from '../harness/measure.js';
import { printScaling } from '../harness/scaling.js';
import { printTable, printTargets } from '../harness/table.js';
import { peerTrial, trial } from '../harness/trial.js';

export const title = 'Margin classifiers: DLSR beside LinearSVC on USPS, and at ten times the rows';

const ROWS = 7291;
const TOLERANCES = [1e-2, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 3e-6, 1e-6];

/** LinearSVC's choice for these shapes, and its other solver, which is faster here. */
const PEERS = { 'LinearSVC, primal': false, 'LinearSVC, dual': true };

export async function dlsr(options) {
  const { train, test } = splitAt(dataSet('usps'), ROWS);
  const X = new Matrix(ROWS, train.X[0].length, Float64Array.from(train.X.flat()));
  const model = new DlsrClassifier({ scale: 'none', ...options });
  const { seconds } = await measure(() => model.fit(X, train.y));
  const { ridge, objective, iterations } = model.report;
  const accuracy = 100 * model.score(test.X, test.y);
  return { ridge, tolerance: model.options.tolerance, iterations, seconds, objective, accuracy };
}

/** The loosest tolerance at which the objective is at most `objective`. */
async function toleranceFor(ridge, objective) {
  for (const tolerance of TOLERANCES)
    if ((await dlsr({ ridge, tolerance })).objective <= objective) return tolerance;
  return 0;
}

/** DLSR with its default tolerance, and stopped where it has passed each peer's objective. */
async function compare(ridge) {
  const usual = trial(import.meta.url, 'dlsr', { ridge });
  const [records, targets] = [[{ solver: 'DLSR, default tolerance', ...usual }], []];
  for (const [solver, dual] of Object.entries(PEERS)) {
    const { core, seconds, objective, accuracy } = peerTrial(
      'margin',
      'linear_svc',
      ROWS,
      ridge,
      dual,
    );
    const tolerance = await toleranceFor(ridge, objective);
    const ours = trial(import.meta.url, 'dlsr', { ridge, tolerance });
    records.push(
      { solver, core, ridge, seconds, objective, accuracy },
      { solver: 'DLSR, to that objective', ...ours },
    );
    const name = `ridge ${ridge}: times as fast to the objective of ${solver}`;
    targets.push([name, ours.objective <= objective ? seconds / ours.seconds : 0, { atLeast: 3 }]);
  }
  printTable(records);
  return targets;
}

export async function run() {
  // The automatic ridge, and the one that LinearSVC's default C = 1 stands for.
  const { ridge } = await dlsr({ maxIterations: 1 });
  printTargets([...(await compare(ridge)), ...(await compare(0.5))]);
  // Equal counts, so that the start of a fit weighs the same on an iteration at both sizes.
  const fixed = { maxIterations: 100, tolerance: 0 };
  printScaling(
    [
      { estimator: 'DlsrClassifier' },
      { estimator: 'RelsrClassifier' },
      { estimator: 'GrelsrClassifier' },
      { estimator: 'LrdlsrClassifier' },
      { estimator: 'LabelRelaxationClassifier' },
      {
        estimator: 'LabelRelaxationClassifier',
        label: 'robust relaxation',
        options: { robust: true },
      },
    ].map((entry) => ({
      inputs: 256,
      classes: 10,
      ...entry,
      options: { ...fixed, ...entry.options },
    })),
  );
}
