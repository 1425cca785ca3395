// The models and the columns of tables, exported and run by ONNX Runtime.
import { Field, List, Table, Utf8, vectorFromArray } from 'apache-arrow';
import { InferenceSession, Tensor } from 'onnxruntime-node';
import {
  ApproxKernelElmClassifier,
  AutoElmClassifier,
  AutoElmRegressor,
  ElmClassifier,
  ElmRegressor,
  KernelElmClassifier,
  Pipeline,
  ProductElmClassifier,
  ProductElmRegressor,
  toOnnx,
} from 'ulmus';
import { describe, expect, test } from 'vitest';
import { FITTED } from '#lib/estimator/estimator';
import { blobs, gaussianRows, waves } from '../../data/random.js';
import { expectClose } from '../support/expect.js';
import { repeat } from '../support/tables.js';

type Model = Parameters<typeof toOnnx>[0];
type Precision = 'float64' | 'float32';
type Inputs = { X?: number[][]; categories?: string[][] };

async function run(model: Model, inputs: Inputs, precision: Precision = 'float64') {
  const session = await InferenceSession.create(toOnnx(model, { precision }), {
    intraOpNumThreads: 1,
  });
  expect(session.inputNames).toEqual(Object.keys(inputs));
  const feeds = Object.entries(inputs).map(([name, rows]) => [
    name,
    new Tensor(name === 'X' ? precision : 'string', rows.flat() as never, [
      rows.length,
      rows[0].length,
    ]),
  ]);
  const outputs = await session.run(Object.fromEntries(feeds));
  await session.release();
  return outputs;
}

/** In both precisions, `output` is what Ulmus gave. */
async function expectExported(model: Model, inputs: Inputs, output: string, expected: unknown) {
  expectClose((await run(model, inputs))[output].data, expected);
  expectClose((await run(model, inputs, 'float32'))[output].data, expected, 1e-3);
}

describe('product networks', () => {
  const [{ X, y }, fresh] = [waves(200, 3, 1), { X: waves(40, 3, 2).X }];
  const pairs = y.map((value: number, i: number) => [value, 100 + 30 * X[i][0]]);
  const classesOf = (count: number): number[] =>
    X.map(([a, b]: number[]) => Math.min(Math.floor(3 * Math.abs(a + b)), count - 1));

  test.each(['fast', 'balanced'] as const)('of values export at effort %s', async (effort) => {
    // On so smooth a function, the blend keeps its kernel.
    const [smooth, rows] = [waves(300, 6, 1, 0.01), waves(40, 6, 3).X];
    const both = smooth.y.map((value: number) => [value, 100 + 30 * value]);
    for (const targets of [smooth.y, both]) {
      const model = new AutoElmRegressor({ effort }).fit(smooth.X, targets);
      expect(model.report.landmarks > 0).toBe(effort === 'balanced');
      await expectExported(model, { X: rows }, 'prediction', model.predict(rows));
    }
  });

  test.each([
    ['fast', 2],
    ['balanced', 2],
    ['balanced', 3],
  ] as const)('export at effort %s with %i classes', async (effort, count) => {
    const model = new AutoElmClassifier({ effort }).fit(X, classesOf(count));
    expect(model.report.landmarks > 0).toBe(effort === 'balanced');
    await expectExported(model, fresh, 'probabilities', model.predictProba(fresh.X));
    await expectExported(model, fresh, 'scores', model.decisionFunction(fresh.X));
    expect(Array.from((await run(model, fresh)).label.data as BigInt64Array, Number)).toEqual(
      model.predict(fresh.X),
    );
  });

  test.each([1, 16])('of %i levels export', async (levels) => {
    const model = new ProductElmRegressor({ levels, networks: 1, maxIterations: 3 }).fit(X, pairs);
    await expectExported(model, fresh, 'prediction', model.predict(fresh.X));
  });

  test('export without a useful split', async () => {
    const level = repeat(30, () => [1, 2, 3]);
    const values = new ProductElmRegressor().fit(level, y.slice(0, 30));
    await expectExported(values, fresh, 'prediction', values.predict(fresh.X));
    const labels = new ProductElmClassifier().fit(level, classesOf(2).slice(0, 30));
    await expectExported(labels, fresh, 'probabilities', labels.predictProba(fresh.X));
  });
});

test.each([
  new KernelElmClassifier({ kernel: 'laplace' }),
  new KernelElmClassifier({ kernel: 'laplace', learnMetric: true, scale: 'robust' }),
  new ApproxKernelElmClassifier({ kernel: 'laplace', learnMetric: true, nodes: 20 }),
  new ApproxKernelElmClassifier({ learnMetric: true, nodes: 20, ridge: 0.1 }),
])('the Laplace kernel and learned metrics export: %#', async (model) => {
  const [{ X, y }, fresh] = [blobs(90, 4, 3, 1), { X: blobs(30, 4, 3, 2).X }];
  await expectExported(model.fit(X, y), fresh, 'scores', model.decisionFunction(fresh.X));
});

test.each(['robust', 'auto'] as const)(
  "scale '%s' exports with knots that float32 cannot tell apart",
  async (scale) => {
    const X: number[][] = gaussianRows(300, 2, 1).map(([a, b]: number[]) => [Math.exp(3 * a), b]);
    // Neighbours that round to one number, to adjacent ones, and to 0 with a slope beyond float32.
    const close = [0.3, 0.1 + 0.2, 1 + 2 ** -24 - 1e-15, 1 + 2 ** -24 + 1e-15, 0, 1e-60];
    const rows = [...X.slice(0, 200), ...close.map((a) => [a, 0])];
    const y = rows.map(([a, b]) => Math.log1p(a) + b);
    const model = new ElmRegressor({ nodes: 20, ridge: 1, scale }).fit(rows, y);
    expect(model[FITTED].warp?.knots).toContain(1e-60);
    expectClose((await run(model, { X: rows })).prediction.data, model.predict(rows));
    expectClose(
      (await run(model, { X: rows }, 'float32')).prediction.data,
      model.predict(rows),
      5e-3,
    );
    await expectExported(model, { X: X.slice(200) }, 'prediction', model.predict(X.slice(200)));
  },
);

test('class biases export', async () => {
  const X = gaussianRows(600, 2, 1);
  const y = X.map(([a]: number[], i: number) => (a + (i % 7) / 2 > 3.5 ? 'rare' : 'common'));
  const model = new ElmClassifier({ nodes: 10, ridge: 3000 }).fit(X, y);
  expect(model[FITTED].classBias).toBeDefined();
  await expectExported(model, { X }, 'probabilities', model.predictProba(X));
});

describe('columns of categories', () => {
  const regressor = () => [new ElmRegressor({ nodes: 20, ridge: 1 })] as const;
  const training = repeat(120, (i) => ({
    town: ['Malmö', 'Oslo', '東京', null, 'NA'][i % 5],
    size: i % 11 ? Math.sin(i) : null,
    member: i % 3 === 0,
    day: new Date(Date.UTC(2024, 0, 1 + i)),
    code: [1, 2.5, '007', -99][i % 4],
    y: (i % 5) + (i % 4) - (i % 3),
  }));

  test.each([[undefined], [['NA']]])(
    'are strings in any usual spelling, with notMissing %j',
    async (notMissing) => {
      const options = { categorical: ['code'], missing: [-99, 'none'], notMissing };
      const model = new Pipeline(regressor(), options).fit(training, 'y');
      const towns = [
        'Malmö',
        'Malmö'.normalize('NFD'),
        '東京',
        'Oslo',
        'oslo',
        '',
        'NA',
        'n/a',
        'none',
        '?',
        'Rome',
      ];
      const members = ['true', 'True', 'TRUE', 'false', 'False', 'FALSE', '', 'yes', '1'];
      const codes = ['1', '1.0', '2.5', '2.50', '007', '7', '-99', '-99.0', 'NaN', '3'];
      const rows = repeat(110, (i) => ({
        town: towns[i % towns.length],
        size: i % 7 ? Math.cos(i) : Number.NaN,
        member: members[i % members.length],
        day: new Date(Date.UTC(2024, 0, 5 + i)),
        code: codes[i % codes.length],
      }));
      const X = rows.map(({ size, day }) => [size, Number(day)]);
      const categories = rows.map(({ town, member, code }) => [town, member, code]);
      await expectExported(model, { X, categories }, 'prediction', model.predict(rows));
      const file = Buffer.from(toOnnx(model));
      for (const names of ['["size","day"]', '["town","member","code"]'])
        expect(file.includes(names)).toBe(true);
    },
  );

  test('need no X beside them, and may come from an Arrow list', async () => {
    const lists = repeat(60, (i) => [['red', 'big'], ['blue'], ['red', 'small'], []][i % 4]);
    const tags = vectorFromArray(lists, new List(new Field('item', new Utf8())));
    const table = new Table({ tags });
    const model = new Pipeline(regressor()).fit(
      table,
      repeat(60, (i) => i % 4),
    );
    const categories = lists.map(([first = '', second = '']) => [first, second]);
    await expectExported(model, { categories }, 'prediction', model.predict(table));
  });

  test('leave a file without them with the standard operators alone', () => {
    const model = new Pipeline(regressor(), { ignore: ['town', 'member', 'code'] });
    expect(Buffer.from(toOnnx(model.fit(training, 'y'))).includes('ai.onnx.ml')).toBe(false);
  });
});
