// Anomaly detectors with no options. Each class of a data set is the normal one in turn: a detector
// learns from a random half of its rows, and scores all other rows of the set.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { HlsOneClass, KernelOneClass, metrics } from 'ulmus';
import { shuffled } from '../../data/random.js';
import { dataSet } from '../harness/data.js';
import { printTable, printTargets } from '../harness/table.js';
import { peerTrial } from '../harness/trial.js';

const DATA_SETS = ['segment', 'satimage', 'vehicle', 'breast-cancer', 'letter', 'shuttle'];
const SEEDS = [0, 1, 2];
/** Smaller classes are only ever anomalies. */
const LEAST_CLASS_ROWS = 100;
const MOST_TRAINING_ROWS = 400;

export const title = 'Anomaly detection: the mean AUC with each class as the normal one';
export const slow = true;

const meanOf = (values) => values.reduce((a, b) => a + b) / values.length;

/** Half of the rows that `isNormal` accepts, and at most `most`. */
function taskOf(name, isNormal, seed, most = Infinity) {
  const { y } = dataSet(name);
  const rows = [...y.keys()].filter((i) => isNormal(y[i]));
  const train = shuffled({ X: rows, y: rows }, seed).X.slice(0, Math.min(rows.length >> 1, most));
  return { name, isNormal, seed, train };
}

function tasksOf(name) {
  const { y } = dataSet(name);
  return [...new Set(y)]
    .filter((normal) => y.filter((label) => label === normal).length >= LEAST_CLASS_ROWS)
    .flatMap((normal) =>
      SEEDS.map((seed) => taskOf(name, (label) => label === normal, seed, MOST_TRAINING_ROWS)),
    );
}

/** The AUC, and the share of new normal rows that are flagged. */
function judge(detector, { name, isNormal, train }) {
  const [{ X, y }, seen] = [dataSet(name), new Set(train)];
  const unseen = (_, i) => !seen.has(i);
  const scores = detector.fit(train.map((i) => X[i])).anomalyScore(X.filter(unseen));
  const anomalous = y.filter(unseen).map((label) => !isNormal(label));
  const normalScores = scores.filter((_, i) => !anomalous[i]);
  return {
    auc: metrics.auc(anomalous, scores),
    flagged: meanOf(normalScores.map((score) => Number(score > detector.threshold))),
  };
}

/** The tasks go by file, since their rows are too many for an argument. */
function peerAreas(tasks) {
  const folder = mkdtempSync(join(tmpdir(), 'ulmus-'));
  try {
    writeFileSync(join(folder, 'tasks.json'), JSON.stringify(tasks));
    return peerTrial('one_class', 'detectors', join(folder, 'tasks.json')).results;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function compare() {
  const tasks = DATA_SETS.flatMap(tasksOf);
  const results = peerAreas(tasks).map((peers, t) => {
    const [kernel, hls] = [KernelOneClass, HlsOneClass].map((Detector) =>
      judge(new Detector({ seed: tasks[t].seed }), tasks[t]),
    );
    return {
      KernelOneClass: kernel.auc,
      ...peers,
      HlsOneClass: hls.auc,
      'KernelOneClass flags': kernel.flagged,
      'HlsOneClass flags': hls.flagged,
    };
  });
  const summary = (data, some) => ({
    data,
    ...Object.fromEntries(
      Object.keys(results[0]).map((key) => [key, meanOf(some.map((result) => result[key]))]),
    ),
  });
  const ofSet = (name) => results.filter((_, t) => tasks[t].name === name);
  const sets = DATA_SETS.map((name) =>
    summary(`${name} (${ofSet(name).length / SEEDS.length})`, ofSet(name)),
  );
  const means = [summary('mean of the tasks', results), summary('mean of the sets', sets)];
  printTable([...sets, ...means]);
  printTargets(means.map((mean) => [`AUC, ${mean.data}`, mean.KernelOneClass, { atLeast: 0.93 }]));
}

/** Tasks with more rows than landmarks, beside the exact fit on as many rows as landmarks. */
function withLandmarks() {
  const tasks = [
    ['shuttle', 'Rad.Flow', (label) => label === 'Rad.Flow'],
    ['shuttle', 'High', (label) => label === 'High'],
    ['letter', 'A to M', (label) => label <= 'M'],
    ['magic', 'g', (label) => label === 'g'],
  ];
  printTable(
    tasks.map(([name, normal, isNormal]) => {
      const task = taskOf(name, isNormal, 0);
      const { auc, flagged } = judge(new KernelOneClass(), task);
      return {
        data: name,
        normal,
        rows: task.train.length,
        AUC: auc,
        'AUC from 1000 rows': judge(new KernelOneClass(), taskOf(name, isNormal, 0, 1000)).auc,
        'flags at 0.1': flagged,
        'flags at 0.01': judge(new KernelOneClass({ outlierShare: 0.01 }), task).flagged,
      };
    }),
  );
}

export function run() {
  compare();
  withLandmarks();
}
