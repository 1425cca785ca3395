import { ElmClassifier, ElmRegressor, Matrix } from 'ulmus';
import { expect, test } from 'vitest';
import { ACTIVATIONS } from '#lib/kernels/layer';
import { blobs, waves } from '../../data/random.js';
import { expectRefusal } from '../support/expect.js';
import { describeOnEachSet } from '../support/instruction-sets.js';

const { X, y } = waves(30, 3, 1);
const oneByOne = (model, rows) => rows.map((row) => model.predict([row]));

describeOnEachSet(() => {
  test.each([
    ...ACTIVATIONS.map((activation) => ({ activation })),
    { precision: 'int8' },
    { nodes: 2100 },
  ])('the fast path gives the bits of the general one, in results of their own: %o', (options) => {
    const model = new ElmRegressor({ nodes: 77, ridge: 1, ...options }).fit(X, y);
    const general = X.map((row) => model.predict(new Matrix(1, 3, Float64Array.from(row))));
    expect(oneByOne(model, X)).toEqual(general);
  });
});

test('it follows a refit, and checks every row', () => {
  const model = new ElmClassifier({ nodes: 50 });
  for (const data of [blobs(40, 2, 7, 1), blobs(40, 4, 2, 2)]) {
    model.fit(data.X, data.y);
    expect(oneByOne(model, data.X).flat()).toEqual(model.predict(data.X));
  }
  expectRefusal(() => model.predict([[0, 0, Number.NaN, 0]]), 'INVALID_INPUT', /row 0, column 2/);
  expectRefusal(() => model.predict([[0, 0]]), 'INVALID_INPUT', /2 columns/);
});
