import { readTable, TextClassifier } from 'ulmus';
import { seededRandom, shuffled } from '../../data/random.js';
import { dataPath } from '../harness/data.js';
import { measure, secondsPerCall } from '../harness/measure.js';
import { printTable, printTargets } from '../harness/table.js';
import { alternate, peerTrial, trial } from '../harness/trial.js';
import { installPackage, PACKAGES, runPackage } from '../peers/text-packages.js';

export const title = 'Text: from raw strings to a model, beside scikit-learn, natural and node-nlp';
export const slow = true;

const ACCURACIES = { banking77: 91.2, clinc150: 92.4, sms_spam: 98.4 };
const REFUSED = 0.05;
const SIZES = [10_000, 100_000];

async function texts(name) {
  const table = await readTable(dataPath('text', `${name}.csv.gz`));
  return { X: table.column('text').map((cell) => `${cell ?? ''}`), y: table.column('target') };
}

const splitOf = (set) => Promise.all([texts(`${set}-train`), texts(`${set}-test`)]);

export async function ours(set) {
  const [train, test] = await splitOf(set);
  const { value: model, ...cost } = await measure(() => new TextClassifier().fit(train.X, train.y));
  return {
    ...cost,
    accuracy: 100 * model.score(test.X, test.y),
    microseconds: 1e6 * secondsPerCall((i) => model.predict([test.X[i]]), 1000),
    fileMegabytes: model.toBytes().length / 1e6,
  };
}

/** The files are sorted by class, which would cost node-nlp 30 points of accuracy. */
export async function ofPackage(name, set) {
  const [train, test] = await splitOf(set);
  return runPackage(name, shuffled(train, 1), test);
}

/** With the threshold that the option sets, and with the one that refuses that share of the test texts. */
export async function outOfScope() {
  const [[train, test], strangers] = [await splitOf('clinc150'), await texts('clinc150_oos-test')];
  const model = new TextClassifier({ refusalShare: REFUSED }).fit(train.X, train.y);
  const [known, unknown] = [test, strangers].map(({ X }) =>
    Float64Array.from(model.decisionFunction(X).toArray(), (row) => Math.max(...row)).sort(),
  );
  const ratesAt = (threshold) => {
    const percent = (scores) =>
      (100 * scores.filter((score) => score <= threshold).length) / scores.length;
    return { threshold, 'known refused': percent(known), 'out of scope caught': percent(unknown) };
  };
  return {
    option: ratesAt(model.report.refusalThreshold),
    exact: ratesAt(known[Math.floor(REFUSED * known.length) - 1]),
  };
}

/** Each text joins two of one class of Banking77, so that few repeat. */
export async function atSize(rows) {
  const [{ X, y }, random] = [await texts('banking77-train'), seededRandom(1)];
  const classes = [...new Set(y)].map((label) => X.filter((_, i) => y[i] === label));
  const pick = (own) => own[Math.floor(random() * own.length)];
  const labels = Array.from({ length: rows }, (_, i) => i % classes.length);
  const joined = labels.map((k) => `${pick(classes[k])} ${pick(classes[k])}`);
  const { seconds, megabytes } = await measure(() => new TextClassifier().fit(joined, labels));
  return { rows, seconds, megabytes };
}

function sideOn(side, set) {
  if (side === 'ulmus') return trial(import.meta.url, 'ours', set);
  if (side === 'scikit-learn') return peerTrial('text', 'linear_svc', set);
  installPackage(side);
  return trial(import.meta.url, 'ofPackage', side, set);
}

function compare(set, sides) {
  const results = alternate(
    Object.fromEntries(sides.map((side) => [side, () => sideOn(side, set)])),
  );
  printTable(
    Object.entries(results).map(([side, { core, ...result }]) => ({ set, side, ...result })),
  );
  const { ulmus, 'scikit-learn': peer } = results;
  if (!ulmus) return [];
  const ratio = peer?.seconds / ulmus.seconds;
  return [
    [`${set}: accuracy`, ulmus.accuracy, { atLeast: ACCURACIES[set] }],
    [`${set}: microseconds for one text`, ulmus.microseconds, { atMost: 100 }],
    peer && set !== 'sms_spam' && [`${set}: times as fast as scikit-learn`, ratio, { atLeast: 5 }],
    set === 'banking77' && [`${set}: MB of the model file`, ulmus.fileMegabytes, { atMost: 15 }],
  ].filter(Boolean);
}

function refusals() {
  const { option, exact } = trial(import.meta.url, 'outOfScope');
  printTable([
    { 'set by': `refusalShare ${REFUSED}`, ...option },
    { 'set by': 'the test texts', ...exact },
  ]);
  return [['out of scope caught, at 5% refused', exact['out of scope caught'], { atLeast: 68 }]];
}

function scaling() {
  const [few, many] = SIZES.map((rows) => trial(import.meta.url, 'atSize', rows));
  printTable([few, many].map(({ core, ...result }) => result));
  return [
    ['time at ten times the rows', many.seconds / few.seconds, { atMost: 12 }],
    ['memory at ten times the rows', many.megabytes / few.megabytes, { atMost: 12 }],
  ];
}

const EXTRAS = { 'out-of-scope': refusals, scaling };
const SIDES = ['ulmus', 'scikit-learn', ...PACKAGES];
const SETS = [...Object.keys(ACCURACIES), ...Object.keys(EXTRAS)];

export function run({ sides = SIDES, sets = SETS }) {
  if (sides.some((side) => !SIDES.includes(side)) || sets.some((set) => !SETS.includes(set)))
    throw new Error(`The sides are ${SIDES.join(', ')}, and the sets ${SETS.join(', ')}`);
  const targets = sets.flatMap((set) => {
    if (set in ACCURACIES) return compare(set, sides);
    return sides.includes('ulmus') ? EXTRAS[set]() : [];
  });
  if (targets.length > 0) printTargets(targets);
}
