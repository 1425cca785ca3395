import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BlbElmClassifier, loadModel, toOnnx } from 'ulmus';
import { expect, test } from 'vitest';
import { blobs } from '../../data/random.js';
import { ROOT, runNode, temporaryFolder } from '../support/process.js';

const IRIS = join(ROOT, 'data/iris.csv');
const ulmus = (cwd, ...args) => runNode([join(ROOT, 'dist/cli/main.js'), ...args], { cwd });

test('tune saves a model that its options describe, and export writes it as ONNX', async () => {
  const folder = temporaryFolder();
  const flags = ['--target', 'target', '--ignore', '1', '--budget', '1ms', '--json'];
  const tuned = JSON.parse((await ulmus(folder, 'tune', IRIS, ...flags)).stdout);
  expect(tuned).toMatchObject({ model: 'iris.safetensors', metric: 'accuracy', rows: 150 });
  expect(tuned.test.rows).toBe(30);
  expect(tuned.test.accuracy).toBeGreaterThan(0.85);
  const model = await loadModel(join(folder, tuned.model));
  expect(model.steps[0].options).toMatchObject(tuned.options);

  const { stdout } = await ulmus(folder, 'export', tuned.model, '--precision', 'float32', '--json');
  expect(JSON.parse(stdout)).toMatchObject({ file: 'iris.onnx', columns: model.report.features });
  const bytes = toOnnx(model, { precision: 'float32' });
  expect(Buffer.compare(readFileSync(join(folder, 'iris.onnx')), bytes)).toBe(0);
});

test('tune refuses a budget that is no time', async () => {
  const { code, stderr } = await ulmus(temporaryFolder(), 'tune', IRIS, '--budget', '3 days');
  expect([code, stderr]).toEqual([2, expect.stringMatching(/--budget must be a time/)]);
});

test('export refuses a model without an ONNX form, and writes nothing', async () => {
  const [folder, { X, y }] = [temporaryFolder(), blobs(40, 2, 2, 1)];
  await new BlbElmClassifier({ nodes: 5 }).fit(X, y).save(join(folder, 'votes.safetensors'));
  const { code, stderr } = await ulmus(folder, 'export', 'votes.safetensors');
  expect([code, stderr]).toEqual([2, expect.stringMatching(/BlbElmClassifier has no ONNX form/)]);
  expect(existsSync(join(folder, 'votes.onnx'))).toBe(false);
});
