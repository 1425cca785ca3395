// Formats that declare what their cells are: workbooks, Arrow, ARFF and LIBSVM.
import { readFileSync } from 'node:fs';
import { Field, Float64, Struct, Table, TimestampMicrosecond, vectorFromArray } from 'apache-arrow';
import { ElmClassifier, loadModel, Pipeline, readTable, type TableLike } from 'ulmus';
import { describe, expect, test } from 'vitest';
import { toTable } from '#lib/data/in-memory';
import { runBlocking } from '#lib/slices';
import { expectClose, expectRejection } from '../support/expect.js';
import { objectsOf, tableOf } from '../support/files.js';
import { featuresOf, readSample, samplePath } from '../support/tables.js';

const classifier = (X: TableLike, ignore: string[] = []) =>
  new Pipeline([new ElmClassifier({ nodes: 20 })], { ignore }).fit(X, 'y');
const objectsIn = (X: TableLike) => runBlocking(toTable(X)).toObjects();

describe('a workbook', () => {
  const path = samplePath('sales.xlsx');

  test('gives its table without the cover sheet, title, margin and totals', async () => {
    const table = await readTable(path);
    expect(table.toObjects()).toEqual([
      {
        day: '2023-11-14T00:00:00.000Z',
        opened: '09:10:00.000',
        city: 'Köln',
        amount: 1250.5,
        paid: 'true',
      },
      {
        day: '2023-11-15T13:20:00.000Z',
        opened: '17:05:30.000',
        city: 'Oslo',
        amount: -1253,
        paid: 'false',
      },
      { day: '2024-02-29T00:00:00.000Z', opened: null, city: 'Lima', amount: null, paid: 'true' },
    ]);
    expect(table.notices.join()).toMatch(
      /'Sales' is read. Option sheet.*line 7 is a row of totals/,
    );
  });

  test.each(['2024', 2024, 3])('gives the sheet %j', async (sheet) => {
    expect(await objectsOf(readFileSync(path), { sheet })).toEqual([
      { code: '007', mass: 1.5 },
      { code: '012', mass: 2.25 },
    ]);
  });

  test('is refused if it is cut or lacks the sheet', async () => {
    await expectRejection(
      readTable(path, { sheet: 'Costs' }),
      'INVALID_OPTION',
      /no sheet 'Costs'.*'Sales'/,
    );
    await expectRejection(
      tableOf(readFileSync(path).subarray(0, 2000)),
      'INVALID_INPUT',
      /workbook/,
    );
  });
});

describe('Arrow', () => {
  test.each(['date', 'list'])('gives the columns of Parquet for a %s', async (name) => {
    const [arrow, parquet] = await Promise.all(
      [`${name}.feather`, `${name}.parquet`].map(readSample),
    );
    expect(objectsIn(arrow)).toEqual(objectsIn(parquet));
    const [first, second] = [classifier(arrow), classifier(parquet)];
    expect(first.report.features).toContain(name === 'date' ? 'day year sine' : 'emb.3');
    expect(featuresOf(first, arrow)).toEqual(featuresOf(second, parquet));
  });

  test('a list is ignored by its name, and rows may lack it', async () => {
    const arrow = await readSample('list.feather');
    expect(classifier(arrow, ['emb']).report.features).toEqual(['age']);
    expect(classifier(arrow).predict([{ age: 0 }])).toHaveLength(1);
  });

  test('timestamps and structs', () => {
    const at = vectorFromArray([new Date('2023-11-14T13:05Z'), null], new TimestampMicrosecond());
    const size = vectorFromArray(
      [{ width: 1, height: 2 }, null],
      new Struct(['width', 'height'].map((name) => new Field(name, new Float64(), true))),
    );
    expect(objectsIn(new Table({ at, size }))).toEqual([
      { at: '2023-11-14T13:05:00.000Z', 'size.width': 1, 'size.height': 2 },
      { at: null, 'size.width': null, 'size.height': null },
    ]);
  });

  test('decimals of every width', async () => {
    expect(objectsIn(await readSample('decimals.feather'))).toEqual(
      [-1.25, 2, 3.5, 4.75].map((x) => ({ d32: x, d64: x, d128: x, d256: x })),
    );
  });
});

describe('ARFF', () => {
  const header = '@relation r\n@attribute x {NA,"?",1.1,1.10}\n@attribute y {A,NA,10%}\n@data\n';

  test('values are as declared, and a comment may touch one', async () => {
    const table = await tableOf(
      `${header}NA,A% note, long\n"?",NA\n1.1,10%\n1.10,'A'%note\n?,?\n{1 10%}`,
    );
    expect(table.column('x')).toEqual(['NA', '?', '1.1', '1.10', null, 'NA']);
    expect(table.column('y')).toEqual(['A', 'NA', 0.1, 'A', null, 0.1]);
    const model = classifier(table);
    expect(model.report.features).toEqual(['x=1.1', 'x=1.10', 'x=?', 'x=NA']);
    expect(model.classes).toContain('NA');
  });

  test.each(['NA,A,{5}', '{1 A}, {0.5} % note'])(
    'the row weight of %s is refused by name',
    async (row) => {
      await expectRejection(tableOf(header + row), 'INVALID_INPUT', /line 5 has the row weight/);
      expect((await tableOf(header + row.replace(/\{[\d.]+\}/, '{1}'))).rows).toBe(1);
    },
  );
});

test.each(['3,101 1:7\n4,5 2:1', `${'1 1:1\n'.repeat(9)}3,101 1:7`])(
  'LIBSVM with several labels is refused by name',
  (text) => expectRejection(tableOf(text), 'INVALID_INPUT', /several labels, '3,101'/),
);

// Release 0.1.0 saved these pipelines and their scores, on cells that are now read otherwise.
const released: Record<string, { file: string; scores: number[][] }> = JSON.parse(
  readFileSync(samplePath('released/scores.json'), 'utf8'),
);

test.each(Object.entries(released))(
  'the released pipeline of %s predicts as before',
  async (name, { file, scores }) => {
    const model = await loadModel(samplePath(`released/${name}.safetensors`), Pipeline);
    const saved = await loadModel(model.toBytes(), Pipeline);
    for (const one of [model, saved])
      expectClose(
        one
          .decisionFunction(await readSample(file))
          .toArray()
          .slice(0, scores.length),
        scores,
      );
  },
);
