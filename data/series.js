// Chaotic time series for tests and benchmarks.
import { seededRandom } from './random.js';

/** Mackey and Glass's equation with delay 17, by the trapezoidal rule with step 1. */
export function mackeyGlass(length) {
  const x = Array(18).fill(0.3);
  const feedback = (value) => value / (1 + value ** 10);
  for (let t = 17; x.length < length; t++)
    x.push((1.9 * x[t] + 0.2 * (feedback(x[t - 16]) + feedback(x[t - 17]))) / 2.1);
  return x;
}

export function logistic(length) {
  const x = [0.3];
  while (x.length < length) x.push(4 * x.at(-1) * (1 - x.at(-1)));
  return x;
}

export function henon(length) {
  const x = [0.1 / 0.3, 0.1];
  while (x.length < length) x.push(1 - 1.4 * x.at(-1) ** 2 + 0.3 * x.at(-2));
  return x;
}

/** Adds Gaussian noise of `level` times the series' own deviation. */
export function withNoise(series, level, seed) {
  const meanOf = (values) => values.reduce((sum, value) => sum + value) / values.length;
  const mean = meanOf(series);
  const deviation = Math.sqrt(meanOf(series.map((value) => (value - mean) ** 2)));
  const { normal } = seededRandom(seed);
  return series.map((value) => value + level * deviation * normal());
}

/** Each value as y, with the values so many steps before it as X. */
export function lagged(series, lags) {
  const first = Math.max(...lags);
  const y = series.slice(first);
  return { X: y.map((_, i) => lags.map((lag) => series[first + i - lag])), y };
}
