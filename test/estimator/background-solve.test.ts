// Updates leave the solve to the next answer. An asynchronous one must not do it on this thread.
import { BpSrElmClassifier, IosElmClassifier, OsElmClassifier } from 'ulmus';
import { expect, onTestFinished, test, vi } from 'vitest';
import { addon } from '#lib/linalg/addon';
import { blobs } from '../../data/random.js';
import { expectRejection } from '../support/expect.js';

const [first, second, third] = [1, 2, 3].map((seed) => blobs(300, 4, 3, seed));
const { X } = third;

const MODELS = {
  OsElm: () => new OsElmClassifier({ nodes: 400 }),
  IosElm: () => new IosElmClassifier({ nodes: 250, maxNodes: 250 }),
  BpSrElm: () => new BpSrElmClassifier({ nodes: 400, initialRows: 5000 }),
};

const updated = (make = MODELS.OsElm) =>
  make().fit(first.X, first.y).partialFit(second.X, second.y);

function factorisationsHere() {
  const spy = vi.spyOn(addon(), 'cholesky');
  onTestFinished(() => spy.mockRestore());
  return spy;
}

test.each(Object.keys(MODELS))('%s is solved on a worker, and keeps the solution', async (name) => {
  const [model, twin] = [updated(MODELS[name]), updated(MODELS[name])];
  const expected = twin.predictProba(X);
  const spy = factorisationsHere();
  const answers = await Promise.all([model.predictProbaAsync(X), model.predictProbaAsync(X)]);
  expect([...answers, model.predictProba(X)]).toEqual([expected, expected, expected]);
  expect(spy).not.toHaveBeenCalled();
});

test('an update during the solve is kept, and does not reach the earlier call', async () => {
  const [model, twin] = [updated(), updated()];
  const pending = model.predictProbaAsync(X);
  model.partialFit(third.X, third.y);
  expect(await pending).toEqual(twin.predictProba(X));
  expect(await model.predictProbaAsync(X)).toEqual(
    twin.partialFit(third.X, third.y).predictProba(X),
  );
});

test('an abort ends one call, and not the solve that it shares', async () => {
  const [model, controller] = [updated(), new AbortController()];
  const [aborted, other] = [
    model.predictAsync(X, { signal: controller.signal }),
    model.predictAsync(X),
  ];
  controller.abort();
  await expectRejection(aborted, 'ABORTED');
  expect(await other).toEqual(updated().predict(X));
});
