// One near-singular problem: every method recovers, and its report says how.
import * as ulmus from 'ulmus';
import { expect, test } from 'vitest';
import { blobs, waves } from '../../data/random.js';

const twinColumns = ({ X, y }) => ({ X: X.map((row) => [...row, ...row]), y });
const [labelled, numeric] = [blobs(120, 4, 3, 1), waves(120, 4, 1)].map(twinColumns);
const CLASSES = { ...ulmus };
const LINEAR_NODES = { activation: 'linear', nodes: 20 };

test.each([
  ['ElmClassifier', LINEAR_NODES],
  ['OsElmClassifier', LINEAR_NODES],
  ['IosElmClassifier', LINEAR_NODES],
  ['KernelElmClassifier', { kernel: 'linear' }],
  ['DlsrClassifier', {}],
  ['RelsrClassifier', {}],
  ['LrdlsrClassifier', {}],
  ['LabelRelaxationClassifier', {}],
  ['LabelRelaxationClassifier', { kernel: 'linear' }],
])('%s with %o learns in spite of a ridge that rounding swallows', (name, options) => {
  const model = new CLASSES[name]({ ...options, ridge: 1e-300 }).fit(labelled.X, labelled.y);
  expect(model.report.fallback).toMatch(/singular/);
  expect(model.score(labelled.X, labelled.y)).toBeGreaterThan(0.85);
});

test('a raised ridge, passed back, gives the same model with no fallback', () => {
  for (const Class of [ulmus.DlsrClassifier, ulmus.LabelRelaxationClassifier]) {
    const raised = new Class({ ridge: 1e-300 }).fit(labelled.X, labelled.y);
    const again = new Class({ ridge: raised.report.ridge }).fit(labelled.X, labelled.y);
    expect(again.report.fallback).toBeNull();
    expect(again.decisionFunction(labelled.X)).toEqual(raised.decisionFunction(labelled.X));
  }
});

test('PCA-AIL and the one-class head recover too', () => {
  const small = new ulmus.PcaAilRegressor({ ridge: 1e-300 }).fit(numeric.X, numeric.y);
  expect(small.report.fallback).toMatch(/singular/);
  const detector = new ulmus.HlsOneClass({ ridge: 1e-300, activation: 'linear' }).fit(numeric.X);
  expect(detector.report.fallback).toMatch(/raised/);
  expect(detector.anomalyScore(numeric.X).every(Number.isFinite)).toBe(true);
});
