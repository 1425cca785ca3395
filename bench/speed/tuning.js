// What `ulmus tune` reaches in a few seconds, beside three of scikit-learn's models as they come.
import { trainTestSplit } from 'ulmus';
import { tune } from '#lib/workflow/tuning/tune';
import { dataSet } from '../harness/data.js';
import { measure } from '../harness/measure.js';
import { printTable } from '../harness/table.js';
import { peerTrial, trial } from '../harness/trial.js';

const BUDGET = 10;
const DATA_SETS = [
  'breast-cancer',
  'pima',
  'vehicle',
  'segment',
  'dna',
  'satimage',
  'magic',
  'letter',
];

export const title = `Tuning for ${BUDGET} s, and scikit-learn's defaults: test accuracy and time`;
export const slow = true;

/** Every side is judged on the same quarter of the rows, which tuning never gets. */
function split(name) {
  const { X, y } = dataSet(name);
  return trainTestSplit(X, y);
}

export async function tuned(name, budget = BUDGET) {
  const { train, test } = split(name);
  const { value, seconds } = await measure(() =>
    tune(train.X, train.y, { task: 'classification', seconds: budget }),
  );
  return { seconds, accuracy: 100 * value.model.score(test.X, test.y), method: value.best.method };
}

export function run() {
  printTable(
    DATA_SETS.map((name) => {
      const ours = trial(import.meta.url, 'tuned', name);
      const { results } = peerTrial(
        'choosing',
        'defaults',
        name,
        Array.from(split(name).test.rows),
      );
      const cells = Object.entries({ tune: ours, ...results }).map(
        ([side, { accuracy, seconds }]) => [
          side,
          `${accuracy.toFixed(2)}% in ${Number(seconds.toPrecision(2))} s`,
        ],
      );
      const winners = Object.keys(results).filter(
        (side) => results[side].accuracy > ours.accuracy + 1e-9,
      );
      return {
        data: name,
        ...Object.fromEntries(cells),
        'tune chose': ours.method,
        'and lost to': winners.join(', '),
      };
    }),
  );
}
