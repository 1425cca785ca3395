import { InferenceSession, Tensor } from 'onnxruntime-node';
import {
  crossValidate,
  ElmRegressor,
  fitShard,
  loadModel,
  mergeShards,
  OsElmRegressor,
  Pipeline,
  planShards,
  toOnnx,
} from 'ulmus';
import { describe, expect, test, vi } from 'vitest';
import { parseMoment } from '#lib/data/dates';
import { resultOf } from '../support/command.js';
import { expectClose, expectRefusal } from '../support/expect.js';
import { scratchFiles, tableOf } from '../support/files.js';
import {
  featuresOf,
  firstFeature,
  fitted,
  noticesOf,
  repeat,
  rowsWith,
} from '../support/tables.js';

const [HOUR, DAY] = [3.6e6, 8.64e7];
const START = Date.UTC(2023, 0, 2);
const iso = (time: number): string => new Date(time).toJSON();
const dayFirst = (time: number): string =>
  new Date(time).toLocaleDateString('en-GB', { timeZone: 'UTC' });
const days = (count: number, step = 1): number[] => repeat(count, (i) => START + i * step * DAY);
const file = scratchFiles();

describe('spellings', () => {
  test.each([
    [
      '2023-11-14T00:00Z',
      [
        '2023-11-14',
        '2023/11/14',
        '2023.11.14',
        '2023. 11. 14.',
        '2023年11月14日',
        '14 Nov 2023',
        '14-NOV-23',
        '14NOV2023',
        'November 14th, 2023',
        'Tuesday, Nov. 14, 2023',
        '14. November 2023',
        '14 de noviembre de 2023',
        '2023-Nov-14',
      ],
    ],
    [
      '2023-11-14T13:05Z',
      [
        '2023-11-14 13:05',
        '2023-11-14T13:05:00',
        '2023-11-14T13:05:00.000Z',
        '2023-11-14T18:35:00+05:30',
        '2023-11-14 08:05:00 -0500',
        '2023-11-14 14:05:00+01',
        '2023-11-14 13:05:00 UTC',
        '20231114T130500Z',
        'Nov 14, 2023, 1:05 PM',
        'November 14, 2023 at 1:05 p.m.',
        'Tue, 14 Nov 2023 13:05:00 GMT',
        'Tue Nov 14 05:05:00 PST 2023',
        'Tue Nov 14 2023 14:05:00 GMT+0100 (Central European Standard Time)',
        '14/Nov/2023:13:05:00 +0000',
      ],
    ],
    [
      '2023-10-01T00:00Z',
      [
        '2023-10',
        '2023/10',
        '10/2023',
        'Oct 2023',
        'Oct-23',
        'Okt 2023',
        '2023M10',
        '2023Q4',
        'Q4 2023',
        '1 Oct 2023 12:00 AM',
      ],
    ],
    ['2020-12-28T00:00Z', ['2020-W53']],
    ['1969-02-28T00:00Z', ['28-Feb-69']],
  ])('of %s', (expected, spellings) => {
    const times = spellings.map((text) => [text, parseMoment(text)]);
    expect(times).toEqual(
      spellings.map((text) => [text, { kind: 'date', time: Date.parse(expected) }]),
    );
  });

  test.each([
    ['9:30', 9.5],
    ['21:30:00', 21.5],
    ['9:30 pm', 21.5],
    ['12 AM', 0],
    ['12:00PM', 12],
  ])('of the time %s', (text, hours) => {
    expect(parseMoment(text)).toEqual({ kind: 'clock', time: hours * HOUR });
  });

  test('of other things', () => {
    const others = [
      '2023-02-29',
      '2023-04-31',
      '13/13/2023',
      '25:30',
      '9:00-11:00',
      '10-19',
      '5-Sep',
      'May 5',
      '1.2.3',
      '10.0.0.1',
      '555-12-3456',
      '1234-05',
      'Room 2023',
      '5 amps',
    ];
    expect(others.filter(parseMoment)).toEqual([]);
  });
});

test.each([
  ['three days', days(3), []],
  ['a month of days', days(30), ['weekday']],
  ['two years of weeks', days(104, 7), ['year']],
  ['twelve months', repeat(12, (i) => Date.UTC(2023, i)), ['year']],
  ['years', repeat(12, (i) => Date.UTC(2000 + i, 5)), []],
  ['two days of hours', days(48, 1 / 24), ['hour']],
  ['two years of hours', days(500, 35 / 24), ['hour', 'half-day', 'third-day', 'weekday', 'year']],
])('%s give a trend and the cycles that they span', (_, times, cycles) => {
  const waves = cycles.flatMap((cycle) => [`x ${cycle} sine`, `x ${cycle} cosine`]);
  expect(fitted(rowsWith(times.map(iso))).report.features).toEqual(['x', ...waves, 'z']);
});

test('a time of day alone is a point on a circle', () => {
  const rows = rowsWith(['00:00', '6 AM', '12:00', '6:00 PM']);
  expectClose(
    featuresOf(fitted(rows), rows).map((row) => row.slice(0, 2)),
    [
      [0, 1],
      [1, 0],
      [0, -1],
      [-1, 0],
    ],
  );
});

test('every form of the same dates gives the same features, in any time zone', () => {
  const times = days(60, 7.25);
  const plain = rowsWith(times.map(iso));
  const expected = featuresOf(fitted(plain), plain);
  const utc = { timeZone: 'UTC' };
  const forms: ((time: number) => unknown)[] = [
    (time: number) => new Date(time),
    (time: number) => iso(time).slice(0, 16).replace('T', ' '),
    ...['en-US', 'en-GB', 'de-DE', 'ja-JP'].map(
      (locale) => (time: number) => new Date(time).toLocaleString(locale, utc),
    ),
    (time: number) =>
      new Date(time).toLocaleString('en-US', { ...utc, dateStyle: 'short', timeStyle: 'short' }),
    (time: number) => iso(time).slice(2, 16).replace('T', ' '),
  ];
  vi.stubEnv('TZ', 'America/St_Johns');
  try {
    for (const form of forms) {
      const rows = rowsWith(times.map(form));
      expect(featuresOf(fitted(rows), rows), `${rows[1].x}`).toEqual(expected);
    }
  } finally {
    vi.unstubAllEnvs();
  }
});

describe('day against month', () => {
  const [open, all] = [rowsWith(days(11).map(dayFirst)), rowsWith(days(20).map(dayFirst))];

  test('is settled by the whole column, and kept for later rows', async () => {
    const model = await loadModel(fitted(all).toBytes(), Pipeline);
    expect(firstFeature(model, rowsWith(['01/02/2023', '2023-02-01']))).toEqual([30, 30]);
    expect(noticesOf(model, rowsWith(['01/20/2023']))).toEqual([
      expect.stringMatching(/'x' that cannot be read.*1, the first '01\/20\/2023'/),
    ]);
  });

  test('also by a later batch or another shard', async () => {
    const parts = [all.slice(0, 11), all.slice(11)];
    const make = () => new Pipeline([new ElmRegressor({ nodes: 5 })]);
    const files = parts.map((rows, k) => file(`${k}.json`, JSON.stringify(rows)));
    const plan = await planShards(make(), files, { target: 'y' });
    const partials = await Promise.all(files.map((path) => fitShard(plan, path)));
    for (const model of [
      await make().fitStream(() => parts, 'y'),
      await mergeShards(plan, partials),
    ])
      expect(firstFeature(model, all)).toEqual(repeat(20, (i) => i));
  });

  test('and for every fold', async () => {
    const rows = all.slice(0, 12).map((row) => ({ ...row, z: 1 }));
    const model = new Pipeline([new ElmRegressor({ nodes: 5, activation: 'linear', ridge: 1e-6 })]);
    const { scores } = await crossValidate(model, rows, 'y', { folds: 3 });
    expect(Math.min(...scores)).toBeGreaterThan(0.7);
  });

  test('or else the column is left out, and the option is named', () => {
    const mixed = rowsWith(
      repeat(20, (i) => (i % 2 ? `${13 + (i % 9)}/01/2023` : `01/${13 + (i % 9)}/2023`)),
    );
    for (const rows of [open, mixed])
      expect(fitted(rows).report).toMatchObject({
        features: ['z'],
        notices: [expect.stringMatching(/'x' is left out.*option dateOrder/)],
      });
    expect(firstFeature(fitted(open, { dateOrder: 'dmy' }), open)[1]).toBe(1);
    expect(firstFeature(fitted(open, { dateOrder: 'mdy' }), open)[1]).toBe(28);
  });

  test('unless it is the only column', () => {
    expect(fitted(open, { ignore: ['z'] }).report.notices).toEqual([
      expect.stringMatching(/month first.*dateOrder/),
    ]);
  });
});

test('stray cells are missing dates, and are counted', () => {
  const rows = rowsWith([...days(3).map(iso), 'soon']);
  const model = fitted(rows);
  expect(model.report.notices).toEqual([
    expect.stringMatching(/not dates.*1 of 4, such as 'soon'/),
  ]);
  expect(featuresOf(model, rows)[3]).toEqual([1, 1, 0]);
  const mostly = rowsWith(repeat(60, (i) => (i % 4 ? 'never' : iso(START + i * 7 * DAY))));
  expect(fitted(mostly).report.features).toContain('x is missing');
});

test('rows may lack dates that nearly all differ, by name or by position', () => {
  const model = fitted(rowsWith(days(30).map(iso)));
  expect(noticesOf(model, [{ z: 1 }])).toEqual([expect.stringMatching(/lack 'x'/)]);
  for (const row of [{ z: 1 }, [1]]) expect(featuresOf(model, [row])).toEqual([[14.5, 0, 0, 1]]);
  expectRefusal(() => model.predict([{ x: iso(START) }]), 'INVALID_INPUT', /lacks the column 'z'/);
});

test('the cycles and the trend carry over to later rows', () => {
  const rowAt = (time: number) => {
    const date = new Date(time);
    const isWeekend = date.getUTCDay() % 6 === 0;
    const y =
      20 * Math.sin((date.getUTCHours() * Math.PI) / 12) +
      15 * Number(isWeekend) +
      (time - START) / DAY / 5;
    return { when: iso(time).slice(0, 16), y };
  };
  const rows = days(700, 5 / 24).map(rowAt);
  const model = new Pipeline([new ElmRegressor({ nodes: 150 })]).fit(rows.slice(0, 630), 'y');
  expect(model.score(rows.slice(630))).toBeGreaterThan(0.9);
});

describe('far past the training dates', () => {
  const rowsFrom = (day: number, slope = 0) =>
    repeat(200, (i) => {
      const [since, z] = [day + i / 24, Math.sin(i * i)];
      return { when: iso(START + since * DAY), z, y: z + slope * since };
    });

  test('an irrelevant date leaves the signal, and is still named', async () => {
    const model = new Pipeline([new ElmRegressor({ nodes: 100 })]).fit(rowsFrom(0), 'y');
    const later = rowsFrom(90);
    expect(model.score(later)).toBeGreaterThan(0.9);
    expectClose(model.predict(later), model.predict(rowsFrom(90 + 70)));
    expect(noticesOf(model, later)).toEqual([expect.stringMatching(/far outside.*'when'/)]);
    await model.save(file('held'));
    const result = await resultOf([
      'evaluate',
      file('held'),
      file('later.json', JSON.stringify(later)),
    ]);
    expect(result).toMatchObject({ r2: expect.closeTo(model.score(later), 6) });
  });

  test('direct links follow the trend', () => {
    const model = new Pipeline([new ElmRegressor({ nodes: 20, directLinks: true })]);
    expect(model.fit(rowsFrom(0, 1), 'y').score(rowsFrom(90, 1))).toBeGreaterThan(0.9);
  });

  test('an online model learns the later dates', async () => {
    const model = new Pipeline([new OsElmRegressor({ nodes: 100 })]).fit(rowsFrom(0, 1), 'y');
    const later = rowsFrom(10, 1);
    await model.save(file('online'));
    await resultOf(['update', file('online'), file('next.json', JSON.stringify(later))]);
    for (const taught of [model.partialFit(later), await loadModel(file('online'), Pipeline)])
      expect(taught.score(later)).toBeGreaterThan(0.95);
  });
});

test('two rush hours a day are learnt', () => {
  const rows = repeat(600, (i) => ({
    when: iso(START + i * HOUR),
    y: Number([8, 9, 17, 18].includes(i % 24)),
  }));
  const model = new Pipeline([new ElmRegressor({ nodes: 300 })]).fit(rows.slice(0, 500), 'y');
  expect(model.score(rows.slice(500))).toBeGreaterThan(0.8);
});

test('ARFF dates follow their declared format', async () => {
  const header = `@relation r\n@attribute a date "dd/MM/yyyy HH:mm"\n@attribute b date yyyyMMdd\n@attribute c date\n@data\n`;
  expect(
    (await tableOf(`${header}"01/02/2023 13:05",20230201,2023-02-01T13:05:00\n?,?,?`)).toObjects(),
  ).toEqual([
    { a: '2023-02-01T13:05:00.000Z', b: '2023-02-01T00:00:00.000Z', c: '2023-02-01T13:05:00' },
    { a: null, b: null, c: null },
  ]);
});

test.each([
  ['float64', 1e-6],
  ['float32', 1e-2],
] as const)('ONNX takes dates as milliseconds, in %s', async (precision, tolerance) => {
  const times = [...days(80, 5.25), Number.NaN];
  const rows = times.map((time, i) => ({
    rate: i % 2 ? 0.3 : 0.1 + 0.2,
    x: new Date(time),
    y: Math.sin(i) + i / 9,
  }));
  // The first and last dates lie where the trend is held.
  const model = fitted(rows.slice(20, 50).concat(rows.slice(-1)));
  const session = await InferenceSession.create(toOnnx(model, { precision }), {
    intraOpNumThreads: 1,
  });
  const X = new Tensor(
    precision,
    times.flatMap((time) => [7, time]),
    [times.length, 2],
  );
  const { prediction } = await session.run({ X });
  await session.release();
  expectClose(prediction.data, model.predict(rows), tolerance);
});
