import { DlsrClassifier, ElmClassifier, loadModel, Pipeline, SparseMatrix } from 'ulmus';
import { expect, test } from 'vitest';
import { stackTables } from '#lib/data/stack';
import { CELLS } from '#lib/data/table';
import { resultOf } from '../support/command.js';
import { expectClose, expectRefusal, expectRejection } from '../support/expect.js';
import { scratchFiles, tableOf } from '../support/files.js';
import { sparseRows } from '../support/texts.js';

const file = scratchFiles();

function libsvm({ records, y }): string {
  const entriesOf = (record) => Object.entries(record).map(([k, value]) => `${+k + 1}:${value}`);
  return records.map((record, i) => `${y[i]} ${entriesOf(record).join(' ')}\n`).join('');
}

function arff({ X, records, y }): string {
  const attributes = Array.from({ length: X.cols }, (_, k) => `@attribute feature${k + 1} real\n`);
  const rows = records.map((record, i) => {
    const entries = [...Object.entries(record), ...(y[i] > 0 ? [[X.cols, y[i]]] : [])];
    return `{${entries.map((entry) => entry.join(' ')).join()}}\n`;
  });
  return `@relation r\n${attributes.join('')}@attribute label {0,1,2}\n@data\n${rows.join('')}`;
}

const [train, fresh] = [1, 2].map((seed) => sparseRows({ rows: 400, cols: 5000, seed }));

test.each([libsvm, arff])('%o stays sparse, and gives the model of its matrix', async (write) => {
  const [table, later] = await Promise.all([train, fresh].map((rows) => tableOf(write(rows))));
  expect(table[CELLS].numbers).toBeInstanceOf(SparseMatrix);
  expect(table.column('label')).toEqual(train.y);
  expect(table.column('feature3')).toEqual(train.records.map((record) => record[2] ?? 0));
  const model = new Pipeline([new DlsrClassifier({ ridge: 1 })]).fit(table, 'label');
  const direct = new DlsrClassifier({ ridge: 1, scale: 'max' }).fit(train.X, train.y);
  const loaded = await loadModel(model.toBytes(), Pipeline);
  expectClose(loaded.decisionFunction(later), direct.decisionFunction(fresh.X), 1e-3);
  expect(loaded.predict([{ feature2: 1, feature5: 1, feature8: 1 }])).toEqual([1]);
  expectRefusal(() => loaded.predict([{ feature2: 'many' }]), 'INVALID_INPUT', /'many' is not a/);
});

test('a narrow first batch and wide later ones make one model, stacked or streamed', async () => {
  const parts = await Promise.all(
    [sparseRows({ rows: 60, cols: 30, seed: 3 }), train].map((rows) => tableOf(libsvm(rows))),
  );
  const create = () => new Pipeline([new ElmClassifier({ nodes: 40, ridge: 1 })]);
  const whole = create().fit(stackTables(parts), 'label');
  const streamed = await create().fitStream(() => parts, 'label');
  expect(streamed.report.features).toEqual(whole.report.features);
  expectClose(streamed.decisionFunction(parts[0]), whole.decisionFunction(parts[0]), 1e-7);
});

test('the command trains on ten million columns, and uses a model of a SparseMatrix', async () => {
  const [wide, other] = [1, 2].map((seed) =>
    sparseRows({ rows: 600, cols: 1e7, stored: 24, seed }),
  );
  const [model, data] = [file('model'), file('other.svm', libsvm(other))];
  const trained = await resultOf(['train', file('wide.svm', libsvm(wide)), '-o', model]);
  expect(trained).toMatchObject({
    method: 'DlsrClassifier',
    report: { solver: 'coordinate descent' },
  });
  await new DlsrClassifier({ scale: 'max' }).fit(wide.X, wide.y).save(file('bare'));
  for (const path of [model, file('bare')])
    expect((await resultOf(['evaluate', path, data])).accuracy).toBeGreaterThan(0.95);
  await expectRejection(tableOf('1 10000001:1\n'), 'INVALID_INPUT', /line 1.*limit is 10000000/);
});

test('columns that never hold a value give no features', async () => {
  const table = await tableOf('0 1:0.9 199999:1\n1 1:0.1 199999:1\n'.repeat(50));
  const model = new Pipeline([new ElmClassifier({ nodes: 10 })]).fit(table, 'label');
  expect([model.report.features, model.score(table)]).toEqual([['feature1', 'feature199999'], 1]);
});
