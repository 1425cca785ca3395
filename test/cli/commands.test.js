import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { ElmClassifier, ElmRegressor, loadModel, metrics } from 'ulmus';
import { beforeAll, describe, expect, test } from 'vitest';
import { loadDataSet } from '../../data/load.js';
import { dataFile, outputOf, resultOf, startUlmus, ulmus } from '../support/command.js';
import { expectClose } from '../support/expect.js';
import { scratchFiles } from '../support/files.js';

const file = scratchFiles();
const [IRIS, MODEL] = [dataFile('iris.csv'), file('iris.safetensors')];
const { X, y } = loadDataSet('iris');
const [header, ...lines] = readFileSync(IRIS, 'utf8').trim().split('\n');
const reference = new ElmClassifier({ nodes: 30 }).fit(X, y);
const rowsOf = (csv) =>
  csv
    .trim()
    .split('\n')
    .map((line) => line.split(','));
const csvOf = (rows) => `${rows.join('\n')}\n`;

let training;
beforeAll(async () => {
  training = await ulmus(['train', IRIS, '--target', 'target', '--nodes', 30, '--json'], {
    cwd: file('.'),
  });
});

test("train states the task, and saves the library's model", async () => {
  expect(training.stderr).toMatch(/task is classification/);
  expect(JSON.parse(training.stdout)).toMatchObject({
    method: 'ElmClassifier',
    rows: 150,
    features: 4,
  });
  const model = await loadModel(MODEL);
  const objects = X.map((row) =>
    Object.fromEntries(row.map((value, k) => [header.split(',')[k], value])),
  );
  for (const rows of [X, objects])
    expect(model.predictProba(rows)).toEqual(reference.predictProba(X));
});

test('predict writes a row for each row, whatever the order of the columns', async () => {
  const input = gzipSync(csvOf([header, ...lines].map((line) => line.split(',').reverse())));
  const [names, ...rows] = rowsOf(
    await outputOf(['predict', MODEL, '--proba', '--keep', 'target'], { input }),
  );
  expect(names).toEqual([
    'target',
    'prediction',
    ...reference.classes.map((label) => `probability_${label}`),
  ]);
  expect(rows.map((row) => row.slice(0, 2))).toEqual(
    reference.predict(X).map((label, i) => [y[i], label]),
  );
  expectClose(
    rows.map((row) => row.slice(2).map(Number)),
    reference.predictProba(X),
    1e-12,
  );
});

test("evaluate gives the library's scores, and a page", async () => {
  const input = csvOf([header, '1,1,1,1,', ...lines]);
  expect(
    await resultOf(['evaluate', MODEL, '-', '--report', file('page.html')], { input }),
  ).toMatchObject({
    rows: 150,
    skipped: 1,
    accuracy: reference.score(X, y),
    confusionMatrix: metrics.confusionMatrix(y, reference.predict(X)),
  });
  expect(readFileSync(file('page.html'), 'utf8')).toContain('versicolor');
});

test('a model that was fitted on a matrix takes the columns in order', async () => {
  const housing = loadDataSet('housing');
  const model = new ElmRegressor({ nodes: 20 }).fit(housing.X, housing.y);
  await model.save(file('plain'));
  const { r2 } = await resultOf(['evaluate', file('plain'), dataFile('housing.csv')]);
  expect(r2).toBeCloseTo(model.score(housing.X, housing.y), 12);
  const line = await outputOf(['predict', file('plain'), '--json'], { input: `${housing.X[0]}` });
  expectClose(JSON.parse(line).prediction, model.predict([housing.X[0]]));
});

test('train streams several files to the same model', async () => {
  const parts = [lines.slice(0, 70), lines.slice(70)].map((part, i) =>
    file(`part${i}.csv`, csvOf([header, ...part])),
  );
  await outputOf([
    'train',
    ...parts,
    '-t',
    -1,
    '--nodes',
    30,
    '--ridge',
    1,
    '--stream',
    '-o',
    file('streamed'),
  ]);
  const expected = new ElmClassifier({ nodes: 30, ridge: 1 }).fit(X, y);
  expectClose(
    (await loadModel(file('streamed'))).decisionFunction(X),
    expected.decisionFunction(X),
    1e-8,
  );
});

test('update teaches an online model a new class, or leaves it as it was', async () => {
  const path = file('online');
  await outputOf(['train', '-t', 'target', '-m', 'os-elm', '--nodes', 20, '-o', path], {
    input: csvOf([header, ...lines.slice(0, 100)]),
  });
  const before = readFileSync(path);
  const failed = await ulmus([
    'update',
    path,
    IRIS,
    file('bad.csv', csvOf([header, '1,2,x,4,setosa'])),
  ]);
  expect([failed.code, readFileSync(path)]).toEqual([3, before]);
  await outputOf(['update', path], { input: csvOf([header, ...lines.slice(100)]) });
  const model = await loadModel(path);
  expect([model.report.rows, model.classes]).toEqual([150, reference.classes]);
  expect(model.score(X, y)).toBeGreaterThan(0.9);
});

test('labels may lie in a second file, and a transformer may come first', async () => {
  const images = file(
    'images',
    Buffer.of(0, 0, 8, 2, 0, 0, 0, 150, 0, 0, 0, 4, ...X.flat().map((value) => 10 * value)),
  );
  const labels = ['--labels', file('labels', y.join('\n'))];
  await outputOf([
    'train',
    images,
    ...labels,
    '--step',
    'crfs-selector components=2',
    '--nodes',
    20,
    '-o',
    file('two'),
  ]);
  const { steps } = await resultOf(['inspect', file('two')]);
  expect(steps).toMatchObject([
    { method: 'CrfsSelector', options: { components: 2 } },
    { options: { nodes: 20 } },
  ]);
  expect((await resultOf(['evaluate', file('two'), images, ...labels])).accuracy).toBeGreaterThan(
    0.85,
  );
});

test('a row of words is data if the training file had no header', async () => {
  const input = 'red,a,p\nblue,c,q\nred,c,p\nblue,a,q\n';
  await outputOf(['train', '-t', 3, '--nodes', 9, '-o', file('words')], { input });
  const { stdout, stderr } = await ulmus(['predict', file('words')], {
    input: 'red,a\n,\nblue,new\n',
  });
  expect(stdout).toBe('prediction\np\nq\n');
  expect(stderr).toMatch(/line 2 has only empty cells.*unseen category: 1, the first 'new'/s);
});

test('text that a spreadsheet would run stays text', async () => {
  const input = csvOf(
    ['=1+1', '@x', '-5', '"a;=b"']
      .map((note) => `${note},${X[0]}`)
      .toSpliced(0, 0, `+note,${header}`.replace(',target', '')),
  );
  const output = await outputOf(['predict', MODEL, '--keep', '+note'], { input });
  expect(rowsOf(output).map(([note]) => note)).toEqual(["'+note", "'=1+1", "'@x", '-5', '"a;=b"']);
});

test.each([
  [2, /--nodes must be a whole number/, ['train', 'no-such.csv', '--nodes', 'many']],
  [2, /unknown option '--node'.*--nodes/s, ['train', IRIS, '--node', 5]],
  [2, /is an input/, ['predict', MODEL, IRIS, '--out', MODEL]],
  [
    3,
    /line 4, column 'a': 'x'.*--missing/,
    ['train', file('stray.csv', 'a,y\n1,p\n2,q\nx,p\n'), '-t', 'y', '-o', file('never')],
  ],
  [
    3,
    /lacks the columns 'sepal_length_cm'/,
    ['predict', MODEL, dataFile('wine.csv'), '-o', file('never')],
  ],
  [4, /Cannot read no-such.csv/, ['evaluate', MODEL, 'no-such.csv']],
  [5, /cannot be read/, ['predict', IRIS, IRIS]],
])('exits with %i and says %s', async (code, pattern, args) => {
  expect(await ulmus(args)).toEqual({ code, stdout: '', stderr: expect.stringMatching(pattern) });
  expect(existsSync(file('never'))).toBe(false);
});

describe('pipes and signals', () => {
  test('predict answers while its input is open, and ends quietly when its output closes', async () => {
    const child = startUlmus(['predict', MODEL]);
    child.stdin.write(csvOf([header, lines[0]]));
    expect(`${await once(child.stdout, 'data')}`).toBe('prediction\nsetosa\n');
    child.stdout.destroy();
    child.stdin.write(csvOf(lines));
    expect(await child.ended).toEqual({ code: 0, stderr: '' });
  });

  test('Ctrl-C leaves the earlier file, and no other', async () => {
    const child = startUlmus(['predict', MODEL, '--out', file('kept.csv', 'earlier')]);
    child.stdin.write(csvOf([header, ...lines]));
    const temporary = () => readdirSync(file('.')).filter((name) => name.endsWith('.tmp'));
    await expect.poll(temporary, { timeout: 30_000 }).toHaveLength(1);
    child.kill('SIGINT');
    expect(await child.ended).toEqual({ code: 130, stderr: '' });
    expect([readFileSync(file('kept.csv'), 'utf8'), temporary()]).toEqual(['earlier', []]);
  });
});
