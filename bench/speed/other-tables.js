// The comparison of `tables`, on data sets that had no part in choosing AutoElm's defaults.
import { compareWithBoosters, tasksOf } from '../harness/boosters.js';

const TASKS = tasksOf(
  [
    'australian',
    'banana',
    'breast-cancer',
    'digits',
    'dna',
    'glass',
    'ionosphere',
    'letter',
    'liver',
    'page-blocks',
    'pima',
    'sonar',
    'vehicle',
    'vowel',
    'wine',
    'yeast',
  ],
  ['airfoil', 'auto-mpg', 'bodyfat', 'housing', 'machine-cpu', 'servo', 'winequality-red'],
);

export const title = 'Other tables: AutoElm beside gradient boosting';
export const slow = true;

export async function run() {
  await compareWithBoosters(TASKS, 1);
}
