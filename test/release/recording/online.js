// Saves online models in each state that their memory can be in, and what further calls give.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { blobs, waves } from '../../../data/random.js';
import { replay, rowsOf } from '../replay.js';

const NODES = { nodes: 8 };
const BROAD = { nodes: 4, groups: 2, groupSize: 2 };

const fit = (end) => ({ call: 'fit', rows: [0, end] });
const add = (begin, end) => ({ call: 'partialFit', rows: [begin, end] });
const forget = (begin, end) => ({ call: 'forget', rows: [begin, end] });
const merge = (name) => ({ call: 'merge', file: `${name}.safetensors` });
const singly = (begin, end) =>
  Array.from({ length: end - begin }, (_, i) => add(begin + i, begin + i + 1));

const warmingUp = (model) => model.isWarmingUp;
const updatedBy = (update) => (model) => !model.isWarmingUp && model.report.update === update;

/** From row 240 on, classifiers meet a new label. */
const GROW = [add(220, 221), add(221, 230), add(230, 400)];
/** The second step doubles the rows, so the layer is drawn again; the last ends the warm-up. */
const WARM = [add(12, 15), add(15, 30), add(30, 260)];

/** Each is a name, options, the steps before saving, a check of the state, and the steps after. */
function exactCases(name, options) {
  const all = [...GROW, forget(3, 4), forget(20, 60)];
  return [
    ['warming-up', options, [add(0, 8), add(8, 12)], warmingUp, [forget(2, 4), ...WARM]],
    ['backlog', options, [fit(200), add(200, 210)], updatedBy('gram'), [forget(205, 207), ...all]],
    [
      'covariance',
      options,
      [fit(200), ...singly(200, 203)],
      updatedBy('covariance'),
      [forget(201, 202), ...all, merge(`${name}-backlog`)],
    ],
    [
      'blank',
      options,
      [fit(200), { call: 'blank' }],
      (model) => model.report.weight === 0,
      [add(200, 260), merge(`${name}-backlog`)],
    ],
  ];
}

function osElmCases(name) {
  const start = [fit(200), add(200, 210)];
  const further = [...GROW, forget(20, 60)];
  return [
    ...exactCases(name, NODES),
    // After so many single rows, the inverse has replaced the Cholesky factor.
    [
      'inverted',
      NODES,
      [fit(200), ...singly(200, 295)],
      updatedBy('covariance'),
      [add(295, 296), forget(7, 8), add(296, 400)],
    ],
    ['qr', { ...NODES, ridge: 0 }, start, updatedBy('qr'), [merge(`${name}-qr`), ...further]],
    ['auto-ridge', { ...NODES, ridge: 'auto' }, start, updatedBy('gram'), further],
    ['fading', { ...NODES, forgettingFactor: 0.99 }, start, updatedBy('gram'), GROW],
    ['float32', { ...NODES, precision: 'float32' }, start, updatedBy('gram'), further],
  ];
}

function broadCases(name) {
  const growth = { call: 'addNodes', rows: [0, 200], options: { groups: 1, nodes: 2 } };
  const pruning = { call: 'removeNodes', options: [1, 6] };
  return [
    ...exactCases(name, BROAD),
    [
      'resized',
      BROAD,
      [fit(200), growth, pruning],
      (model) => model.nodeCount === 10,
      [growth, ...GROW, pruning],
    ],
  ];
}

function partitionCases() {
  const options = { ...NODES, blocks: 2 };
  return [
    ['warming-up', options, [add(0, 12)], warmingUp, WARM],
    ['exact', { ...options, initialRows: 225 }, [fit(200), add(200, 210)], updatedBy('gram'), GROW],
    ['partitioned', options, [fit(200), add(200, 210)], updatedBy('partitioned'), GROW],
  ];
}

function classSumCases() {
  const inForm = (form) => (model) => !model.isWarmingUp && model.report.form === form;
  return [
    ['warming-up', { nodes: 4, maxNodes: 8 }, [add(0, 12)], warmingUp, WARM],
    ['rows', { nodes: 26, maxNodes: 26 }, [fit(22)], inForm('dual'), [add(22, 24), ...GROW]],
    ['class-sums', { nodes: 4, maxNodes: 8 }, [fit(200), add(200, 210)], inForm('primal'), GROW],
  ];
}

const CASES = {
  OsElmClassifier: osElmCases,
  OsElmRegressor: osElmCases,
  BroadLearningClassifier: broadCases,
  BroadLearningRegressor: broadCases,
  BpSrElmClassifier: partitionCases,
  BpSrElmRegressor: partitionCases,
  IosElmClassifier: classSumCases,
  Pipeline: () => [
    ['online', NODES, [fit(200), add(200, 210)], (model) => !model.steps[0].isWarmingUp, GROW],
  ],
};

function makeRows() {
  const short = (value) => Number(value.toFixed(2));
  const { X, y } = blobs(400, 3, 3, 1);
  return {
    X: X.map((row) => row.map(short)),
    labels: y.map((label, i) => (i >= 240 && i % 7 === 0 ? 'ab' : label)),
    values: waves(400, 3, 1).y.map(short),
  };
}

/** Writes into the current folder. */
export async function recordOnline({ ulmus, estimators }) {
  const online = estimators.filter((name) => 'partialFit' in ulmus[name].prototype);
  assert.deepEqual(
    online.filter((name) => !CASES[name]),
    [],
    'Every online class needs cases',
  );
  const [rows, cases] = [makeRows(), []];
  for (const [estimator, casesOf] of Object.entries(CASES)) {
    for (const [state, options, before, isInState, steps] of casesOf(estimator)) {
      const [name, data] = [`${estimator}-${state}`, rowsOf(rows, estimator)];
      const unfitted =
        estimator === 'Pipeline'
          ? new ulmus.Pipeline([new ulmus.OsElmClassifier(options)])
          : new ulmus[estimator](options);
      const { model } = await replay(ulmus, unfitted, before, data, '.');
      assert(isInState(model), `${name} is in another state`);
      await model.save(`${name}.safetensors`);
      const loaded = await ulmus.loadModel(`${name}.safetensors`);
      const { outputs } = await replay(ulmus, loaded, steps, data, '.');
      cases.push({ name, estimator, steps, outputs });
    }
  }
  writeFileSync('cases.json', `${JSON.stringify({ rows, cases })}\n`);
}
