import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BlbElmClassifier, loadModel, toOnnx } from 'ulmus';
import { expect, test } from 'vitest';
import { blobs } from '../../data/random.js';
import { dataFile, resultOf, ulmus } from '../support/command.js';
import { temporaryFolder } from '../support/process.js';

const IRIS = dataFile('iris.csv');

test('tune saves a model that its options describe, and export writes it as ONNX', async () => {
  const cwd = temporaryFolder();
  const flags = ['--target', 'target', '--ignore', '1', '--budget', '1ms'];
  const tuned = await resultOf(['tune', IRIS, ...flags], { cwd });
  expect(tuned).toMatchObject({ model: 'iris.safetensors', metric: 'accuracy', rows: 150 });
  // A fifth of the distinct rows, with the copies that the ignored column leaves.
  expect(tuned.test.rows).toBe(32);
  expect(tuned.test.accuracy).toBeGreaterThan(0.85);
  const model = await loadModel(join(cwd, tuned.model));
  expect(model.steps[0].options).toMatchObject(tuned.options);

  const exported = await resultOf(['export', tuned.model, '--precision', 'float32'], { cwd });
  expect(exported).toMatchObject({ file: 'iris.onnx', columns: model.report.features });
  const bytes = toOnnx(model, { precision: 'float32' });
  expect(Buffer.compare(readFileSync(join(cwd, 'iris.onnx')), bytes)).toBe(0);
});

test('tune refuses a budget that is no time', async () => {
  const { code, stderr } = await ulmus(['tune', IRIS, '--budget', '3 days']);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/--budget must be a time/)]);
});

test('export refuses a model without an ONNX form, and writes nothing', async () => {
  const [cwd, { X, y }] = [temporaryFolder(), blobs(40, 2, 2, 1)];
  await new BlbElmClassifier({ nodes: 5 }).fit(X, y).save(join(cwd, 'votes.safetensors'));
  const { code, stderr } = await ulmus(['export', 'votes.safetensors'], { cwd });
  expect([code, stderr]).toEqual([2, expect.stringMatching(/BlbElmClassifier has no ONNX form/)]);
  expect(existsSync(join(cwd, 'votes.onnx'))).toBe(false);
});
