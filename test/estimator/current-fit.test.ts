// Updates that come while a fit runs in the background.
import { Matrix, OsElmRegressor, Pipeline } from 'ulmus';
import { expect, test } from 'vitest';
import { waves } from '../../data/random.js';
import { expectRejection } from '../support/expect.js';

const [old, refit, update] = [1, 2, 3].map((seed) => waves(60, 2, seed));
const estimator = () => new OsElmRegressor({ nodes: 10 });

test.each([estimator, () => new Pipeline([estimator()])])(
  'partialFit counts at once, and again after the fit (%#)',
  async (create) => {
    const make = create as typeof estimator;
    const model = make().fit(old.X, old.y);
    const running = model.fitAsync(refit.X, refit.y);
    const X = new Matrix(60, 2, Float64Array.from(update.X.flat()));
    model.partialFit(X, update.y);
    X.data.fill(0);
    const after = (first) =>
      make().fit(first.X, first.y).partialFit(update.X, update.y).predict(old.X);
    expect(model.predict(old.X)).toEqual(after(old));
    await running;
    expect(model.predict(old.X)).toEqual(after(refit));
  },
);

test('a fit on which an update cannot be repeated fails, and the update stays', async () => {
  const model = estimator().fit(old.X, old.y);
  const running = model.fitAsync(refit.X, refit.y);
  const merged = model.merge(model.blank().partialFit(update.X, update.y)).predict(old.X);
  await expectRejection(running, 'UNSUPPORTED', /fit was dropped/);
  expect(model.predict(old.X)).toEqual(merged);
});
