// The splits, scalings and measures that the papers' experiments have in common.
import { splitAt } from '../../data/load.js';
import { shuffled } from '../../data/random.js';

/** `count` random rows as `train`, and the rest as `test`. */
export function randomSplit(data, count, seed) {
  return splitAt(shuffled(data, seed), count);
}

/** `count` random rows of each class as `train`, and the rest as `test`. */
export function splitPerClass(data, count, seed) {
  const { X, y } = shuffled(data, seed);
  const parts = { train: { X: [], y: [] }, test: { X: [], y: [] } };
  const seen = new Map();
  for (const [i, label] of y.entries()) {
    seen.set(label, (seen.get(label) ?? 0) + 1);
    const part = seen.get(label) <= count ? parts.train : parts.test;
    part.X.push(X[i]);
    part.y.push(label);
  }
  return parts;
}

/** Targets mapped to 0..1: the unit in which many papers give an RMSE. */
export function withUnitTargets({ X, y }) {
  const [least, greatest] = [Math.min, Math.max].map((pick) => y.reduce((a, b) => pick(a, b)));
  return { X, y: y.map((value) => (value - least) / (greatest - least)) };
}

/** Fits `model` to `train`, and gives its accuracy on `test` in percent. */
export function testAccuracy(model, { train, test }) {
  return 100 * model.fit(train.X, train.y).score(test.X, test.y);
}

/** Fits `model` to `train`, and gives its root mean squared error on `test`. */
export function testRmse(model, { train, test }) {
  const predicted = model.fit(train.X, train.y).predict(test.X);
  const [values, actual] = [predicted.data ?? predicted, test.y.flat()];
  return Math.sqrt(
    actual.reduce((sum, value, i) => sum + (value - values[i]) ** 2, 0) / actual.length,
  );
}

/** Sigmoid nodes whose input weights are uniform from -1 to 1, as most papers draw them. */
export function uniformSigmoid(inputs) {
  return { activation: 'sigmoid', weights: 'uniform', gain: Math.sqrt(inputs / 3) };
}

/** Fits an online model to the first rows, and gives it the others in chunks. */
export function inChunks(model, { X, y }, firstRows, chunkRows) {
  model.fit(X.slice(0, firstRows), y.slice(0, firstRows));
  for (let begin = firstRows; begin < y.length; begin += chunkRows)
    model.partialFit(X.slice(begin, begin + chunkRows), y.slice(begin, begin + chunkRows));
  return model;
}
