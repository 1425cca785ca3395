// The splits, scalings and measures that the papers' experiments have in common.
import { splitAt } from '../../data/load.js';
import { seededRandom, shuffled } from '../../data/random.js';

/** `count` random rows as `train`, and the rest as `test`. */
export function randomSplit(data, count, seed) {
  return splitAt(shuffled(data, seed), count);
}

/** The first `count` rows as `train` if a paper keeps the standard split, and random ones if not. */
export function splitOf(data, count, standard, seed) {
  return standard ? splitAt(data, count) : randomSplit(data, count, seed);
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

/** sin(x) / x from -10 to 10: `rows` with uniform noise as `train`, and as many without as `test`. */
export function noisySinc(rows, seed, inputFactor = 1) {
  const random = seededRandom(seed);
  const x = Array.from({ length: 2 * rows }, () => 20 * random() - 10);
  const y = x.map((value, i) => Math.sin(value) / value + (i < rows ? 0.4 * random() - 0.2 : 0));
  return splitAt({ X: x.map((value) => [inputFactor * value]), y }, rows);
}

function toUnitRange(values) {
  const [least, greatest] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  return values.map((value) => (value - least) / (greatest - least || 1));
}

/** Targets mapped to 0..1: the unit in which many papers give an RMSE. */
export function withUnitTargets({ X, y }) {
  return { X, y: toUnitRange(y) };
}

/** Each input mapped to 0..1, as some papers do before they split the rows. */
export function withUnitInputs({ X, y }) {
  const columns = X[0].map((_, k) => toUnitRange(X.map((row) => row[k])));
  return { X: X.map((_, i) => columns.map((column) => column[i])), y };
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
export function uniformSigmoid(inputs, biases) {
  return { activation: 'sigmoid', weights: 'uniform', biases, gain: Math.sqrt(inputs / 3) };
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
