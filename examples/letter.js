// Recognises printed letters from 16 measurements. `npm start` runs this.
import { ElmClassifier } from 'ulmus';
import { loadDataSet, splitAt } from '../data/load.js';

const { train, test } = splitAt(loadDataSet('letter'), 16000);

const start = performance.now();
const model = new ElmClassifier({ nodes: 3000 }).fit(train.X, train.y);
const seconds = (performance.now() - start) / 1000;

console.log(`Trained 3000 nodes on ${train.y.length} rows of letter in ${seconds.toFixed(1)} s`);
console.log(
  `Accuracy on ${test.y.length} other rows: ${(100 * model.score(test.X, test.y)).toFixed(2)}%`,
);
