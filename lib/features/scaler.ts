import { addon } from '../linalg/addon.js';
import { shaped } from '../linalg/bindings.js';
import { type Matrix, type Matrix64, zeros } from '../linalg/matrix.js';
import { oneOf, rule } from '../options.js';
import type { Moments } from './moments.js';

const SCALES = ['standard', 'minmax', 'max', 'none'] as const;
export type Scale = (typeof SCALES)[number];

export const SCALE = rule(
  oneOf(SCALES),
  'standard',
  'input scaling: to unit variance, to -1..1, all columns by the largest magnitude, or none',
);

/** scaled = (x - shift) * factor */
export interface Scaler {
  readonly shift: Float64Array;
  readonly factor: Float64Array;
}

export function fitScaler({ mean, deviation, least, greatest }: Moments, scale: Scale): Scaler {
  const zero = new Float64Array(mean.length);
  switch (scale) {
    case 'standard':
      return { shift: mean, factor: reciprocals(deviation) };
    case 'minmax':
      return {
        shift: least.map((low, k) => low / 2 + greatest[k] / 2),
        factor: reciprocals(least.map((low, k) => greatest[k] / 2 - low / 2)),
      };
    case 'max': {
      const largest = least.reduce((most, low, k) => Math.max(most, -low, greatest[k]), 0);
      return { shift: zero, factor: reciprocals(zero.map(() => largest)) };
    }
    case 'none':
      return { shift: zero, factor: zero.map(() => 1) };
  }
}

/** A constant column is scaled as the widest one, so that a later change in it stays mild. */
function reciprocals(spreads: Float64Array): Float64Array {
  const varies = (spread: number): boolean => 1 / spread < Infinity;
  const widest = spreads.reduce((most, spread) => Math.max(most, spread));
  return spreads.map((spread) => 1 / (varies(spread) ? spread : varies(widest) ? widest : 1));
}

/** A scaled float64 copy of X. */
export function applyScaler({ shift, factor }: Scaler, X: Matrix): Matrix64 {
  const scaled = zeros(X.rows, X.cols);
  addon().scaleInputs(...shaped(X), shift, factor, ...shaped(scaled));
  return scaled;
}
