// Calls that are kept as data, so that a release and the current code can both make them.
import { join } from 'node:path';

/** Class scores or predicted values. Probabilities also depend on a calibration, which may improve. */
export function scoresOf(model, X, isRegressor) {
  return Array.from(isRegressor ? model.predict(X) : model.decisionFunction(X).data);
}

/** The rows as a model of this class takes them. A pipeline gets a category and gaps too. */
export function rowsOf({ X, labels, values }, estimator) {
  const isRegressor = estimator.endsWith('Regressor');
  const recordOf = ([a, b, c], i) => ({ a, b: i % 9 ? b : null, colour: c > 0 ? 'red' : 'blue' });
  return {
    X: estimator === 'Pipeline' ? X.map(recordOf) : X,
    y: isRegressor ? values : labels,
    isRegressor,
  };
}

/** Makes each call, and reads the scores of two rows after it. Files are in `folder`. */
export async function replay({ loadModel }, start, steps, { X, y, isRegressor }, folder) {
  let model = start;
  const outputs = [];
  for (const { call, rows, file, options } of steps) {
    const args = rows ? [X.slice(...rows), y.slice(...rows)] : [];
    if (file) args.push(await loadModel(join(folder, file)));
    model = model[call](...args, options);
    outputs.push(call === 'blank' ? [] : scoresOf(model, X.slice(0, 2), isRegressor));
  }
  return { model, outputs };
}
