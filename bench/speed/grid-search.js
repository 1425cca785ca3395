// One grid over one model, in Ulmus and in scikit-learn. Both end by fitting the winner to all rows.
import { ElmClassifier, gridSearch } from 'ulmus';
import { dataSet } from '../harness/data.js';
import { measure } from '../harness/measure.js';
import { printTable, printTargets } from '../harness/table.js';
import { alternate, peerTrial, trial } from '../harness/trial.js';

export const title = 'Grid search on letter: 5 folds x 8 ridges x 4 node counts';

const [DATA, FOLDS] = ['letter', 5];
const GRID = { nodes: [125, 250, 500, 1000], ridge: [1e-4, 1e-3, 1e-2, 0.1, 1, 10, 100, 1000] };

export async function search(subtract) {
  const { X, y } = dataSet(DATA);
  const { value, seconds } = await measure(() =>
    gridSearch(new ElmClassifier(), X, y, GRID, { folds: FOLDS, subtract }),
  );
  return { seconds, accuracy: 100 * value.best.mean };
}

export function run() {
  const results = alternate({
    gridSearch: () => trial(import.meta.url, 'search', true),
    'gridSearch, subtract: false': () => trial(import.meta.url, 'search', false),
    'RidgeClassifierCV in the same folds': () =>
      peerTrial('choosing', 'grid_search', DATA, FOLDS, GRID),
    'RidgeClassifierCV, leave-one-out only': () =>
      peerTrial('choosing', 'leave_one_out_search', DATA, GRID),
  });
  printTable(
    Object.entries(results).map(([name, { seconds, accuracy }]) => ({
      search: name,
      seconds,
      'over gridSearch': seconds / results.gridSearch.seconds,
      'best accuracy, %': accuracy,
    })),
  );
  const ratio = results['RidgeClassifierCV in the same folds'].seconds / results.gridSearch.seconds;
  printTargets([['speed over scikit-learn in the same folds', ratio, { atLeast: 20 }]]);
}
