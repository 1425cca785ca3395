// Three models that need no tuning, each scored on rows that it has not seen. `npm start` runs this.
import { AutoElmRegressor, ElmClassifier, ImageElmClassifier, trainTestSplit } from 'ulmus';
import { loadSample } from 'ulmus/samples';

function show(task, name, model, describe) {
  const { X, y } = loadSample(name);
  const { train, test } = trainTestSplit(X, y, { testFraction: 0.2 });
  const start = performance.now();
  model.fit(train.X, train.y);
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  console.log(`${task}, by ${model.constructor.name}`);
  console.log(`  learnt from ${train.y.length} rows in ${seconds} s`);
  console.log(`  ${describe(model.score(test.X, test.y))} on ${test.y.length} other rows\n`);
}

const accuracy = (score) => `${(100 * score).toFixed(1)}% right`;

show(
  'House prices from a table',
  'housing',
  new AutoElmRegressor(),
  (r2) => `R2 of ${r2.toFixed(2)}`,
);
show('Handwritten digits from their pixels', 'digits', new ImageElmClassifier(), accuracy);
show(
  'Printed letters from 16 measurements',
  'letter',
  new ElmClassifier({ nodes: 3000 }),
  accuracy,
);
console.log('For text, run node examples/intents.js. docs/tutorial.md goes on from here.');
