// The splits, scalings and measures that the papers' experiments have in common.
import { splitAt } from '../../data/load.js';
import { shuffled } from '../../data/random.js';

/** `count` random rows as `train`, and the rest as `test`. */
export function randomSplit(data, count, seed) {
  return splitAt(shuffled(data, seed), count);
}

/** `count` random rows of each class as `train`, and the rest as `test`. */
export function splitPerClass(data, count, seed) {
  return firstPerClass(shuffled(data, seed), count);
}

/** The first `count` rows of each class as `train`, and the rest as `test`. */
export function firstPerClass({ X, y }, count) {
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

/** The rows scaled to unit length, as papers on images often take them. */
export function withUnitRows({ X, y }) {
  const toUnit = (row, length = Math.hypot(...row)) => row.map((value) => value / length);
  return { X: X.map((row) => toUnit(row)), y };
}

/** The accuracy in percent of the nearest row of `train`, after `map` gives each part as a Matrix. */
export function nearestNeighbourAccuracy(map, { train, test }) {
  const [gallery, probes] = [train, test].map((part) => map(part.X).toArray());
  const matches = probes.filter((probe, i) => {
    const distances = gallery.map((row) =>
      row.reduce((sum, value, k) => sum + (value - probe[k]) ** 2, 0),
    );
    return train.y[distances.indexOf(Math.min(...distances))] === test.y[i];
  });
  return (100 * matches.length) / probes.length;
}

/** The geometric mean, in percent, of a detector's recalls of the label `normal` and of all others. */
export function oneClassGMean(detector, { X, y }, normal) {
  const flags = detector.predict(X);
  const recall = (outlier) => {
    const group = flags.filter((_, i) => (y[i] !== normal) === outlier);
    return group.filter((flag) => flag === outlier).length / group.length;
  };
  return 100 * Math.sqrt(recall(true) * recall(false));
}
