// Jest runs a library in a realm of its own, while Node's modules and workers make their arrays,
// objects and errors in another.
import { runInNewContext } from 'node:vm';
import { ElmRegressor, loadModel, Matrix, Pipeline } from 'ulmus';
import { expect, test } from 'vitest';
import { messageOf } from '#lib/errors';
import { encodeSafetensors } from '#lib/estimator/files/safetensors';
import { expectRefusal } from '../support/expect.js';
import { runScript } from '../support/process.js';

/** Gives the library the arrays of another realm than that of Node's own code. */
const SCRIPT = `
  import assert from 'node:assert';
  import { runInNewContext } from 'node:vm';
  await import('piscina');
  for (const name of ['Float64Array', 'Float32Array', 'Int32Array', 'Int8Array'])
    globalThis[name] = runInNewContext(name);
  const { ElmClassifier, OsElmClassifier, loadModel, toOnnx } = await import('ulmus');
  const X = Array.from({ length: 300 }, (_, i) => [Math.sin(i), Math.cos(i * i)]);
  const y = X.map(([a]) => (a > 0 ? 'high' : 'low'));
  for (const precision of ['float64', 'float32', 'int8']) {
    const here = new ElmClassifier({ nodes: 20, precision }).fit(X, y);
    const there = await new ElmClassifier({ nodes: 20, precision }).fitAsync(X, y);
    assert.deepEqual(there.toBytes(), here.toBytes());
    assert.deepEqual((await loadModel(there.toBytes())).predict(X), here.predict(X));
    assert.deepEqual(await toOnnx(there), await toOnnx(here));
  }
  const online = await new OsElmClassifier({ nodes: 20 }).fitAsync(X, y);
  online.partialFit(X, y).merge(new OsElmClassifier({ nodes: 20 }).fit(X, y));
  console.log(online.report.weight);`;

test('a model from a worker saves, exports and learns as one from this thread does', async () => {
  expect(await runScript(SCRIPT)).toMatchObject({ stderr: '', stdout: '900\n' });
});

test('rows, nested objects and errors may come from another realm', async () => {
  const X = new Matrix(4, 1, runInNewContext('Float32Array.of(1, 2, 3, 4)'));
  const model = await new ElmRegressor({ nodes: 3 }).fitAsync(X, [1, 2, 3, 4]);
  expect((await loadModel(model.toBytes(), ElmRegressor)).predict(X)).toEqual(model.predict(X));
  const rows = runInNewContext('[1, 2, 3, 5].map((y) => ({ size: { width: y / 2 }, y }))');
  const pipeline = new Pipeline([new ElmRegressor({ nodes: 3 })]).fit(rows, 'y');
  expect(pipeline.report.features).toEqual(['size.width']);
  expect(messageOf(runInNewContext('new Error("plain")'))).toBe('plain');
});

test('the writer refuses what the reader would', () => {
  const tensors = new Map([['odd', { shape: [1], data: new Uint16Array(1) as never }]]);
  expectRefusal(() => encodeSafetensors({}, tensors), 'INTERNAL', /cannot hold odd/);
  const model = 'x'.repeat(100_000_000);
  expectRefusal(() => encodeSafetensors({ model }, new Map()), 'UNSUPPORTED', /allows 100 MB/);
});
