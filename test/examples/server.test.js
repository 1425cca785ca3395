import { ElmClassifier } from 'ulmus';
import { expect, onTestFinished, test, vi } from 'vitest';
import { blobs } from '../../data/random.js';
import { createApp } from '../../examples/server/app.js';

const { X, y } = blobs(60, 3, 2, 1);

async function serve(model) {
  const app = createApp(model);
  const address = await app.listen({ host: '127.0.0.1', port: 0 });
  onTestFinished(() => app.close());
  const call = async (path, body) => {
    const request = { method: body ? 'POST' : 'GET', body: body && JSON.stringify(body) };
    const response = await fetch(address + path, {
      ...request,
      headers: { 'content-type': 'application/json', connection: 'close' },
    });
    return { status: response.status, ...(await response.json()) };
  };
  return { app, call };
}

test('it predicts, and switches to a retrained model', async () => {
  const model = new ElmClassifier({ nodes: 50 });
  const { call } = await serve(model);
  expect(await call('/predict', { X })).toMatchObject({ status: 503, code: 'NOT_FITTED' });
  expect(await call('/retrain', { X, y })).toMatchObject({ status: 200, solver: 'cholesky' });
  expect(await call('/predict', { X })).toEqual({ status: 200, labels: model.predict(X) });
  await call('/retrain', { X, y: y.map(() => 'new') });
  expect((await call('/predict', { X: [X[0]] })).labels).toEqual(['new']);
});

test('it answers during a retrain, refuses a second one, and aborts it on closing', async () => {
  const model = new ElmClassifier({ nodes: 8000 }).fit(X, y);
  const { app, call } = await serve(model);
  const retrain = call('/retrain', blobs(40_000, 3, 2, 2));
  await vi.waitUntil(async () => (await call('/status')).training, 20_000);
  expect(await call('/predict', { X })).toEqual({ status: 200, labels: model.predict(X) });
  expect((await call('/retrain', { X, y })).status).toBe(409);
  await app.close();
  expect(await retrain).toMatchObject({ status: 503, code: 'ABORTED' });
});

test('it refuses bad and oversized requests, and keeps its model', async () => {
  const { call } = await serve(new ElmClassifier({ nodes: 50 }).fit(X, y));
  const before = await call('/predict', { X });
  expect(await call('/predict', { X: [[1, 'two', 3]] })).toMatchObject({
    status: 400,
    message: expect.stringMatching(/column 1/),
  });
  expect((await call('/predict', {})).status).toBe(400);
  expect((await call('/predict', { X: Array(10_001).fill([0, 0, 0]) })).status).toBe(400);
  expect((await call('/predict', { X, padding: 'x'.repeat(2 ** 20) })).status).toBe(413);
  expect((await call('/retrain', { X, y: y.slice(1) })).status).toBe(400);
  expect(await call('/predict', { X })).toEqual(before);
});
