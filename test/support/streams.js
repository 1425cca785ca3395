// Rows in parts, and the textbook fit on a model's own frozen features.
import { Matrix } from 'ulmus';
import { expect } from 'vitest';
import { FITTED } from '#lib/estimator/estimator';
import { broadMap } from '#lib/features/broad-map';
import { featuresOf } from '#lib/features/feature-map';
import { oneHot, ridgeRegression } from './textbook.js';

export const toMatrix = (rows, Type = Float64Array) =>
  new Matrix(rows.length, rows[0].length, Type.from(rows.flat()));

export const part = ({ X, y, sampleWeight }, begin, end) => ({
  X: X.slice(begin, end),
  y: y.slice(begin, end),
  sampleWeight: sampleWeight?.slice(begin, end),
});

export function inBatches(data, size) {
  const count = Math.ceil(data.X.length / size);
  return Array.from({ length: count }, (_, b) => part(data, b * size, (b + 1) * size));
}

/** The same rows with each label's together, and the last label first. */
export function byLabelDescending({ X, y }) {
  const order = [...y.keys()].sort((a, b) => (y[a] < y[b]) - (y[a] > y[b]));
  return { X: order.map((i) => X[i]), y: order.map((i) => y[i]) };
}

export const scoresOf = (model, X) => (model.decisionFunction ?? model.predict).call(model, X);

export function hiddenOutputs(model, X) {
  const { layer, parts } = model[FITTED].state;
  return featuresOf(layer ?? broadMap(parts), toMatrix(X)).toArray();
}

/** What ridge regression from scratch, on the features of `model`, gives for the rows `fresh`. */
export function retrained(model, { X, y, sampleWeight }, fresh) {
  const targets = model.classes ? oneHot(y) : y.map((value) => [value].flat());
  const fit = ridgeRegression(hiddenOutputs(model, X), targets, model.report.ridge, sampleWeight);
  return fit(hiddenOutputs(model, fresh));
}

export function expectUnchangedBy(model, action) {
  const before = model.toBytes();
  action();
  expect(Buffer.compare(model.toBytes(), before)).toBe(0);
}
