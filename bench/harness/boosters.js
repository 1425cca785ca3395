// AutoElm beside gradient boosting, on tables as they are: the protocol, and its report.
import { existsSync } from 'node:fs';
import {
  AutoElmClassifier,
  AutoElmRegressor,
  metrics,
  Pipeline,
  readTable,
  trainTestSplit,
} from 'ulmus';
import { dataPath } from './data.js';
import { measure } from './measure.js';
import { printTable } from './table.js';
import { peerTrial, trial } from './trial.js';

const PEERS = ['CatBoost', 'XGBoost', 'LightGBM'];
const OURS = { AutoElm: {}, 'AutoElm, fast': { effort: 'fast' } };
const LEVEL = 0.9;

function fileOf(name) {
  return [`${name}.csv`, `${name}.csv.gz`].find((file) => existsSync(dataPath(file)));
}

/** A quarter of the rows is held out, with the classes in proportion. */
async function split({ name, labelled }, seed) {
  const table = await readTable(dataPath(fileOf(name)));
  return trainTestSplit(table, 'target', { seed, stratify: labelled });
}

/** The time is that of the whole fit, from the table in memory. */
export async function auto(task, seed, options) {
  const { train, test } = await split(task, seed);
  const model = new Pipeline([new (task.labelled ? AutoElmClassifier : AutoElmRegressor)(options)]);
  const { seconds } = await measure(() => model.fit(train.X, 'target'));
  if (!task.labelled) {
    const { mean, lower, upper } = model.predictInterval(test.X, { level: LEVEL });
    const y = test.X.column('target');
    const covered = y.filter((value, i) => value >= lower[i] && value <= upper[i]).length;
    return { seconds, loss: metrics.rmse(y, mean), coverage: (100 * covered) / y.length };
  }
  const { classes } = model;
  const loss = metrics.logLoss(test.X.column('target'), model.predictProba(test.X), { classes });
  return { seconds, loss, error: 100 - 100 * model.score(test.X) };
}

async function peer(side, task, seed) {
  const rows = Array.from((await split(task, seed)).test.rows);
  return peerTrial('boosters', 'boost', side.toLowerCase(), fileOf(task.name), task.labelled, rows);
}

export const tasksOf = (classes, values) => [
  ...classes.map((name) => ({ name, labelled: true })),
  ...values.map((name) => ({ name, labelled: false })),
];

const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const geometricMean = (values) => Math.exp(mean(values.map(Math.log)));

/** Each side's figures for one table, as means over the shuffles. The sides take turns. */
async function compareOn(task, shuffles) {
  const runs = [];
  for (let seed = 0; seed < shuffles; seed++) {
    for (const [side, options] of Object.entries(OURS))
      runs.push({ side, ...trial(import.meta.url, 'auto', task, seed, options) });
    for (const side of PEERS) runs.push({ side, ...(await peer(side, task, seed)) });
  }
  const entries = [...Object.keys(OURS), ...PEERS].map((side) => {
    const own = runs.filter((run) => run.side === side);
    const figures = ['loss', 'error', 'coverage', 'seconds'].filter((figure) => figure in own[0]);
    return [
      side,
      Object.fromEntries(figures.map((key) => [key, mean(own.map((run) => run[key]))])),
    ];
  });
  return Object.fromEntries(entries);
}

/** Prints every figure. Gives each table's, and each side's losses over CatBoost's and total time. */
export async function compareWithBoosters(tasks, shuffles) {
  const results = [];
  for (const task of tasks) results.push(await compareOn(task, shuffles));
  const sides = Object.keys(results[0]);
  for (const [figure, heading] of [
    ['loss', 'log loss or RMSE'],
    ['error', 'error rate, %'],
    ['coverage', `rows within ${100 * LEVEL}% intervals, %`],
    ['seconds', 'seconds to fit'],
  ]) {
    const records = results.map((result, t) => ({
      [heading]: tasks[t].name,
      ...Object.fromEntries(
        sides.filter((side) => figure in result[side]).map((side) => [side, result[side][figure]]),
      ),
    }));
    printTable(records.filter((record) => 'AutoElm' in record));
  }
  const totals = sides.map((side) => {
    const over = (figure) =>
      results
        .filter(({ CatBoost }) => CatBoost[figure] > 0)
        .map((result) => result[side][figure] / result.CatBoost[figure]);
    return {
      side,
      loss: geometricMean(over('loss')),
      worst: Math.max(...over('loss')),
      error: geometricMean(over('error')),
      time: geometricMean(over('seconds')),
      seconds: results.reduce((total, result) => total + result[side].seconds, 0),
    };
  });
  console.log("Over CatBoost's, as geometric means and at worst; and the total seconds:\n");
  printTable(totals);
  return { results, totals: Object.fromEntries(totals.map((total) => [total.side, total])) };
}
