// The insides of a fitted network, as arrays of rows for the textbook formulas.
import { Matrix } from 'ulmus';
import { FITTED } from '#lib/estimator/estimator';
import { layerFeatures } from '#lib/kernels/layer';

export const dense = (rows) =>
  new Matrix(rows.length, rows[0].length, Float64Array.from(rows.flat()));
export const stateOf = (model) => model[FITTED].state;
export const hiddenOutputs = (layer, X) => layerFeatures(layer, dense(X)).toArray();
export const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** No value is above the one before it, but for a relative `slack`. */
export function neverRises(values, slack = 1e-10) {
  return values.every((value, i) => i === 0 || value <= values[i - 1] + slack * Math.abs(value));
}
