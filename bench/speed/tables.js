// AutoElm beside default CatBoost, XGBoost and LightGBM, on the tables that shaped its defaults.
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { compareWithBoosters, tasksOf } from '../harness/boosters.js';
import { lossAgainstTime } from '../harness/chart.js';
import { printTargets } from '../harness/table.js';

const inFolder = (names) => names.map((name) => `tables/${name}`);
const TASKS = tasksOf(
  inFolder(['adult', 'magic', 'satellite', 'churn', 'sick', 'segment', 'electricity']),
  inFolder(['california', 'bike', 'house_prices', 'abalone', 'cpu_act', 'elevators']),
);
const SHUFFLES = 3;
const CACHE = new URL('../../.cache/', import.meta.url);

export const title = 'Tables: AutoElm beside gradient boosting';
export const slow = true;

export async function run() {
  const { results, totals } = await compareWithBoosters(TASKS, SHUFFLES);
  const { AutoElm: auto, 'AutoElm, fast': fast, CatBoost, XGBoost, LightGBM } = totals;
  const coverages = results.flatMap(({ AutoElm }) => AutoElm.coverage ?? []);
  printTargets([
    ["loss over CatBoost's", auto.loss, { atMost: 0.99 }],
    ['the same on the worst table', auto.worst, { atMost: 1.2 }],
    ["total time over CatBoost's", auto.seconds / CatBoost.seconds, { atMost: 0.5 }],
    ["fast: loss over XGBoost's", fast.loss / XGBoost.loss, { atMost: 1 }],
    ["fast: loss over LightGBM's", fast.loss / LightGBM.loss, { atMost: 1 }],
    ["fast: total time over XGBoost's", fast.seconds / XGBoost.seconds, { atMost: 5 }],
    ['least coverage of 90% intervals', Math.min(...coverages), { atLeast: 87 }],
    ['most coverage of 90% intervals', Math.max(...coverages), { atMost: 93 }],
  ]);
  const chart = new URL('loss-and-time.svg', CACHE);
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(chart, lossAgainstTime(Object.values(totals), TASKS.length));
  console.log(`Drew ${fileURLToPath(chart)}\n`);
}
