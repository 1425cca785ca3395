import { addon } from '../linalg/addon.js';
import { shaped } from '../linalg/bindings.js';
import { type AnyMatrix, asDense, type Matrix64, zeros } from '../linalg/matrix.js';
import { oneOf, rule } from '../options.js';
import type { Moments } from './moments.js';

const SCALES = ['standard', 'minmax', 'max', 'none', 'robust', 'auto'] as const;
export type Scale = (typeof SCALES)[number];

export const SCALE = rule(
  oneOf(SCALES),
  'standard',
  'standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns; robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in only heavy tails',
);

/** scaled = (x - shift) * factor */
export interface Scaler {
  readonly shift: Float64Array;
  readonly factor: Float64Array;
}

/** Whether a column's values differ by no more than the rounding of a little arithmetic. */
export function isConstant(least: number, greatest: number): boolean {
  return (
    greatest / 2 - least / 2 <= 8 * Number.EPSILON * Math.max(Math.abs(least), Math.abs(greatest))
  );
}

/** Only a column of two values has the variance (mean - least) (greatest - mean). */
export function hasTwoValues({ mean, deviation, least, greatest }: Moments, k: number): boolean {
  const ratio = ((mean[k] - least[k]) / deviation[k]) * ((greatest[k] - mean[k]) / deviation[k]);
  return Math.abs(ratio - 1) < 1e-9 && !isConstant(least[k], greatest[k]);
}

/** For 'robust' and 'auto', the columns have been through their warp already. */
export function fitScaler(moments: Moments, scale: Scale): Scaler {
  const { mean, deviation, least, greatest } = moments;
  const zero = new Float64Array(mean.length);
  const factorsFor = (spreadOf: (k: number) => number): Float64Array =>
    reciprocals(zero.map((_, k) => (isConstant(least[k], greatest[k]) ? 0 : spreadOf(k))));
  switch (scale) {
    case 'standard':
      return { shift: mean, factor: factorsFor((k) => deviation[k]) };
    case 'robust':
    case 'auto':
      // Standardised, a rare category would be an outlier, and each would weigh as much as a number.
      return {
        shift: mean.map((value, k) => (hasTwoValues(moments, k) ? least[k] : value)),
        factor: factorsFor((k) =>
          hasTwoValues(moments, k) ? greatest[k] - least[k] : deviation[k],
        ),
      };
    case 'minmax':
      return {
        shift: least.map((low, k) => low / 2 + greatest[k] / 2),
        factor: factorsFor((k) => greatest[k] / 2 - least[k] / 2),
      };
    case 'max': {
      const largest = least.reduce((most, low, k) => Math.max(most, -low, greatest[k]), 0);
      return { shift: zero, factor: reciprocals(zero.map(() => largest)) };
    }
    case 'none':
      return { shift: zero, factor: zero.map(() => 1) };
  }
}

/**
 * For a model that no shift affects: the same factors, about the mean only in the columns that lie
 * far from 0. Most values of those are stored, so sparse rows stay sparse.
 */
export function keepingZeros({ factor }: Scaler, { mean, deviation }: Moments): Scaler {
  return { shift: mean.map((value, k) => (Math.abs(value) > deviation[k] ? value : 0)), factor };
}

/** A constant column is scaled as the widest one, so that a later change in it stays mild. */
function reciprocals(spreads: Float64Array): Float64Array {
  const varies = (spread: number): boolean => 1 / spread < Infinity;
  const widest = spreads.reduce((most, spread) => Math.max(most, spread));
  return spreads.map((spread) => 1 / (varies(spread) ? spread : varies(widest) ? widest : 1));
}

/** A scaled float64 copy of X. */
export function applyScaler({ shift, factor }: Scaler, X: AnyMatrix): Matrix64 {
  const dense = asDense(X);
  const scaled = dense === X ? zeros(X.rows, X.cols) : (dense as Matrix64);
  addon().scaleInputs(...shaped(dense), shift, factor, ...shaped(scaled));
  return scaled;
}
