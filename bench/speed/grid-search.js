// One grid over one model, in Ulmus and in scikit-learn. Both end by fitting the winner to all rows.
import { ElmClassifier, gridSearch } from 'ulmus';
import { dataSet } from '../harness/data.js';
import { measure } from '../harness/measure.js';
import { printTable, printTargets } from '../harness/table.js';
import { peerTrial, trial } from '../harness/trial.js';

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

/** A run of one second is at the mercy of a passing load, which a long one averages out. */
function medianSearch(subtract) {
  const runs = Array.from({ length: 3 }, () => trial(import.meta.url, 'search', subtract));
  return runs.sort((a, b) => a.seconds - b.seconds)[1];
}

export function run() {
  const results = {
    gridSearch: medianSearch(true),
    'gridSearch, subtract: false': medianSearch(false),
    GridSearchCV: peerTrial('choosing', 'grid_search', DATA, FOLDS, GRID),
  };
  printTable(
    Object.entries(results).map(([name, { seconds, accuracy }]) => ({
      search: name,
      seconds,
      'best accuracy, %': accuracy,
    })),
  );
  const ratio = results.GridSearchCV.seconds / results.gridSearch.seconds;
  printTargets([['speed over GridSearchCV', ratio, { atLeast: 20 }]]);
}
