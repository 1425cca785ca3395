// Standard synthetic problems, and ways to spoil a data set.
import { seededRandom } from './random.js';

/** `f` of uniform inputs from 0 to 1, plus `noise(random)`. */
export function sampleFunction(f, inputs, rows, seed, noise = () => 0) {
  const random = seededRandom(seed);
  const X = Array.from({ length: rows }, () => Array.from({ length: inputs }, random));
  return { X, y: X.map((row) => f(row) + noise(random)) };
}

/** Friedman's first function, with Gaussian noise of variance 1. */
export function friedman(rows, seed) {
  const f = ([a, b, c, d, e]) =>
    10 * Math.sin(Math.PI * a * b) + 20 * (c - 0.5) ** 2 + 10 * d + 5 * e;
  return sampleFunction(f, 5, rows, seed, (random) => random.normal());
}

/** sin(x) / x from -10 to 10, with Gaussian noise of the given deviation. */
export function sinc(rows, seed, deviation) {
  const random = seededRandom(seed);
  const X = Array.from({ length: rows }, () => [20 * random() - 10]);
  return { X, y: X.map(([x]) => Math.sin(x) / x + deviation * random.normal()) };
}

/** Breiman's waveforms: each of three classes mixes two of three triangles, under noise. */
export function waveform(rows, seed) {
  const random = seededRandom(seed);
  const peaks = [
    [11, 15],
    [11, 7],
    [15, 7],
  ];
  const y = Array.from({ length: rows }, () => Math.floor(3 * random()));
  const X = y.map((label) => {
    const share = random();
    return Array.from({ length: 21 }, (_, i) => {
      const [first, second] = peaks[label].map((peak) => Math.max(6 - Math.abs(i + 1 - peak), 0));
      return share * first + (1 - share) * second + random.normal();
    });
  });
  return { X, y };
}

/** Gives each row, with probability `share`, one of the other labels. */
export function withFlippedLabels({ X, y }, share, seed) {
  const [random, classes] = [seededRandom(seed), [...new Set(y)]];
  const another = (label) =>
    classes.filter((other) => other !== label)[Math.floor(random() * (classes.length - 1))];
  return { X, y: y.map((label) => (random() < share ? another(label) : label)) };
}

/** Appends `count` columns of uniform noise from 0 to `size`. */
export function withNoiseColumns({ X, y }, count, size, seed) {
  const random = seededRandom(seed);
  return {
    X: X.map((row) => [...row, ...Array.from({ length: count }, () => size * random())]),
    y,
  };
}
