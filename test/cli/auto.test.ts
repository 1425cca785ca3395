// `--method auto`, and what the commands show of its model.
import { readFileSync } from 'node:fs';
import {
  type AutoElmRegressor,
  CrfsSelector,
  ElmRegressor,
  loadModel,
  Pipeline,
  ProductElmClassifier,
  readTable,
  SparseFisherfaces,
} from 'ulmus';
import { beforeAll, expect, test } from 'vitest';
import { columnImportance, importanceLines } from '#lib/cli/importance';
import { familyOf, findMethods } from '#lib/cli/options/method';
import { gaussianRows } from '../../data/random.js';
import { outputOf, resultOf, ulmus } from '../support/command.js';
import { scratchFiles } from '../support/files.js';
import { repeat } from '../support/tables.js';

const file = scratchFiles();
const noise: number[][] = gaussianRows(200, 3, 1);
const rows = noise.map(([idle, size, error], i) => ({
  idle: i % 9 ? idle : '',
  '<town>': ['Oslo', 'Rome', 'Lima'][i % 3],
  day: new Date(Date.UTC(2024, 0, 1 + ((37 * i) % 200))).toJSON().slice(0, 10),
  size,
  y: 5 * (i % 3) + 1.5 * size + error / 10,
}));
const data = file('rows.csv', [Object.keys(rows[0]), ...rows.map(Object.values)].join('\n'));
const path = file('auto.safetensors');
const TRAIN = ['train', data, '-t', 'y', '--method', 'auto', '--effort', 'fast', '-o', path];
let trained: { stdout: string; stderr: string };
let model: Pipeline<AutoElmRegressor>;

beforeAll(async () => {
  trained = await ulmus(TRAIN);
  model = (await loadModel(path)) as unknown as Pipeline<AutoElmRegressor>;
});

test('auto is the name of the AutoElm family', () => {
  for (const name of ['auto', 'auto-elm'])
    expect(findMethods(name).map(({ method }) => familyOf(method.name))).toEqual(['auto', 'auto']);
  expect(model.steps[0].options.effort).toBe('fast');
});

test('train, inspect and the report page name the columns that matter most', async () => {
  expect(trained.stdout).toMatch(/R2 0\.9\d* on \d+ rows left out/);
  expect(trained.stdout).toMatch(/Columns that matter most\n {2}<town> +\d+\.\d%\n {2}size /);
  expect(trained.stderr).not.toMatch(/--method auto/);

  const { importance } = await resultOf(TRAIN);
  const { features } = model.report;
  const { report } = model.steps[0] as AutoElmRegressor;
  for (const { column, share } of importance) {
    const own = report.importance.filter((_, k) => features[k].startsWith(column));
    expect(share).toBeCloseTo(
      own.reduce((a, b) => a + b),
      12,
    );
  }
  expect(importance).toHaveLength(4);
  expect(await outputOf(['inspect', path])).toContain(importanceLines(importance).join('\n'));
  await outputOf(['evaluate', path, data, '--report', file('page.html')]);
  expect(readFileSync(file('page.html'), 'utf8')).toMatch(/matter most.*&#60;town&#62;.*size/s);
});

test('importance passes through a selector, but not through a mixing of the columns', () => {
  const records = noise.map(([a, b, c]) => ({ a, b, c }));
  const labels = records.map(({ c }) => c > 0);
  const last = new ProductElmClassifier({ networks: 1 });
  const selected = new Pipeline([new CrfsSelector({ components: 1 }), last]).fit(records, labels);
  expect(columnImportance(selected)?.[0]).toEqual({ column: 'c', share: 1 });
  const mixed = new Pipeline([new SparseFisherfaces(), last]).fit(records, labels);
  expect(columnImportance(mixed)).toBeUndefined();
  expect(columnImportance(last.fit(noise, labels))?.[0].column).toBe('column 3');
  const many = repeat(20, (k) => ({ column: `c${k}`, share: 0.05 }));
  expect(importanceLines(many).at(-1)).toMatch(/\(10 others\) +50\.0%/);
});

test('a bare train points to auto', async () => {
  const { stdout, stderr } = await ulmus([
    'train',
    data,
    '-t',
    'y',
    '--nodes',
    9,
    '-o',
    file('elm'),
  ]);
  expect(stdout).toMatch(/ElmRegressor/);
  expect(stdout).not.toMatch(/auto|matter most/i);
  expect(stderr.match(/--method auto/g)).toHaveLength(1);
});

test('predict gives the intervals of a model that has them', async () => {
  const lines = (await outputOf(['predict', path, data, '--interval', 0.8])).trim().split('\n');
  const { mean, lower, upper } = model.predictInterval(await readTable(data), { level: 0.8 });
  const columns = [mean, lower, upper] as Float64Array[];
  expect(lines).toEqual([
    'prediction,lower,upper',
    ...rows.map((_, i) => columns.map((column) => column[i]).join()),
  ]);

  await new Pipeline([new ElmRegressor({ nodes: 5 })]).fit(rows, 'y').save(file('plain'));
  for (const [source, level, message] of [
    [file('plain'), 0.9, /--interval needs a regressor with intervals/],
    [path, 90, /--interval must be/],
  ] as const) {
    const { code, stderr } = await ulmus(['predict', source, data, '--interval', level]);
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  }
});

test('export lists the columns of each input', async () => {
  expect(await outputOf(['export', path, '-o', file('auto.onnx')])).toMatch(
    /input X\n +1 +idle +number\n +2 +day +milliseconds.*\n +3 +size +number\n\n.*input categories\n +1 +<town> +string\n/,
  );
});
