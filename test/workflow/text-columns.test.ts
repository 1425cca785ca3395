import { readFileSync } from 'node:fs';
import {
  AutoElmClassifier,
  crossValidate,
  ElmClassifier,
  ElmRegressor,
  KernelOneClass,
  loadModel,
  OsElmClassifier,
  Pipeline,
  TextClassifier,
  toOnnx,
} from 'ulmus';
import { expect, test } from 'vitest';
import { seededRandom } from '../../data/random.js';
import { outputOf, resultOf } from '../support/command.js';
import { expectRefusal, expectRejection } from '../support/expect.js';
import { scratchFiles } from '../support/files.js';
import { requests } from '../support/texts.js';

/** The label needs both the text and the number. */
function tickets(count: number, seed: number) {
  const [{ X, y }, random] = [requests(count, seed), seededRandom(seed)];
  return X.map((note, i) => {
    const age = Math.sign(random() - 0.5) * (1 + random());
    return { key: `T-${seed}-${i}`, note, age, label: `${y[i]}${age > 0 ? ' old' : ''}` };
  });
}

const [train, fresh] = [tickets(300, 1), tickets(200, 2)];
const small = () => new ElmClassifier({ nodes: 60 });
const file = scratchFiles();

test('a text column is left out until it is named, and then used beside the others', async () => {
  const plain = new Pipeline([small()]).fit(train, 'label');
  expect(plain.report.notices.join()).toMatch(/'note' is left out.*option text/);
  const model = new Pipeline([small()], { text: ['note'] }).fit(train, 'label');
  expect(model.score(fresh)).toBeGreaterThan(0.95);
  const later = await new Pipeline([small()], model.options).fitAsync(train, 'label');
  const loaded = await loadModel(later.toBytes(), Pipeline);
  expect(loaded.predictProba(fresh)).toEqual(model.predictProba(fresh));
  expect(model.predict([null, 12, 'NA'].map((note) => ({ note, age: 1 })))).toHaveLength(3);
  expect(crossValidate(model, train, 'label', { folds: 3 }).mean).toBeGreaterThan(0.9);
});

test('AutoElm takes free text unasked, but no identifier', () => {
  const model = new Pipeline([new AutoElmClassifier({ effort: 'fast' })]).fit(train, 'label');
  expect(model.report.notices.join()).toMatch(/'key' is left out.*'note' is taken as free text/);
  expect(model.score(fresh)).toBeGreaterThan(0.9);
});

test('text that tells nothing does not seem to, and values are learnt from text', () => {
  const random = seededRandom(3);
  const noise = new Pipeline([small()], { text: ['note'], ignore: ['label'] });
  noise.fit(
    train,
    train.map(() => random() < 0.5),
  );
  expect(noise.steps[0].report.leftOut.score).toBeLessThan(0.62);
  const priced = (rows) =>
    rows.map(({ note, age, label }) => ({
      note,
      age,
      price: age + 10 * /music/.exec(label)?.length || age,
    }));
  const model = new Pipeline([new ElmRegressor({ nodes: 30 })], { text: ['note'] });
  expect(model.fit(priced(train), 'price').score(priced(fresh))).toBeGreaterThan(0.9);
});

test('an online pipeline goes on with its text column', () => {
  const model = new Pipeline([new OsElmClassifier({ nodes: 60 })], {
    text: ['note'],
    ignore: ['key'],
  });
  for (const [from, to] of [
    [0, 10],
    [10, 210],
    [210, 300],
  ])
    model.partialFit(train.slice(from, to), 'label');
  expect(model.score(fresh)).toBeGreaterThan(0.9);
});

test('what cannot use a text column says so', async () => {
  const model = new Pipeline([small()], { text: ['note'] });
  await expectRejection(
    model.fitStream(() => [train], 'label'),
    'UNSUPPORTED',
    /'note' is text/,
  );
  expectRefusal(() => toOnnx(model.fit(train, 'label')), 'UNSUPPORTED', /text/);
  const detector = new Pipeline([new KernelOneClass()], model.options);
  expectRefusal(() => detector.fit(train), 'UNSUPPORTED', /needs a target/);
});

const csvOf = (rows: object[]): string =>
  [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => `${cells.join()}\n`).join('');

test('train takes --text, and a file of text alone gets the text classifier', async () => {
  const [model, page] = [file('model'), file('page.html')];
  const mixed = ['train', file('mixed.csv', csvOf(train)), '-t', 'label', '-o', model];
  expect(
    (await resultOf([...mixed, '--text', 'note', '--nodes', 60])).leftOut.score,
  ).toBeGreaterThan(0.9);

  const { X, y } = requests(90, 1);
  const rows = X.map((text, i) => ({ id: i, text: `=1+1 <b>${text}`, intent: `<i>${y[i]}` }));
  const data = file('texts.csv', csvOf(rows));
  expect((await resultOf(['train', data, '-t', 'intent', '-o', model])).method).toBe(
    'TextClassifier',
  );
  expect((await resultOf(['evaluate', model, data, '--report', page])).accuracy).toBe(1);
  expect(readFileSync(page, 'utf8')).not.toMatch(/<[bi]>(?:music|please)/);
  expect(await outputOf(['predict', model, data, '--keep', 'text'])).toMatch(
    /^'=1\+1 <b>.*,<i>music$/m,
  );
});

test('the command uses a saved TextClassifier, and leaves a refused text without a label', async () => {
  const { X, y } = requests(90, 1);
  await new TextClassifier({ refusalShare: 0.05 }).fit(X, y).save(file('bare'));
  const input = csvOf([
    { text: 'rain or snow forecast', label: 'weather' },
    { text: 'xyzzy', label: 'music' },
  ]);
  const [predicted, scores] = await Promise.all([
    outputOf(['predict', file('bare'), '--json', '--header'], { input }),
    resultOf(['evaluate', file('bare'), '--header'], { input }),
  ]);
  expect(predicted).toBe('{"prediction":"weather"}\n{"prediction":null}\n');
  expect(scores.rows).toBe(2);
});
