// What `train` and `evaluate` say of how good a model is.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import {
  ElmClassifier,
  ElmRegressor,
  fitShard,
  KernelOneClass,
  loadModel,
  mergeShards,
  OsElmClassifier,
  Pipeline,
  planShards,
  readTable,
} from 'ulmus';
import { describe, expect, test } from 'vitest';
import { assessDetections } from '#lib/cli/anomalies';
import { assessLabels } from '#lib/cli/assessment';
import type { Session } from '#lib/cli/session';
import { trainingScore } from '#lib/cli/training-score';
import { Matrix } from '#lib/linalg/matrix';
import { blobs, gaussianRows, seededRandom, waves } from '../../data/random.js';
import { outputOf, resultOf, ulmus } from '../support/command.js';
import { expectRefusal } from '../support/expect.js';
import { scratchFiles } from '../support/files.js';

const file = scratchFiles();
const csvOf = (rows: unknown[][], header = 'a,b,c,y') => `${[header, ...rows].join('\n')}\n`;
const { X, y } = blobs(300, 3, 3, 1);
const rows: unknown[][] = X.map((row: number[], i: number) => [...row, y[i]]);
const [first, second, unseen] = [0, 100, 200].map((at) => rows.slice(at, at + 100));
const parts = [file('first.csv', csvOf(first)), file('second.csv', csvOf(second))];
const listener = (notices: string[] = []) =>
  ({ notify: (notice: string) => notices.push(notice) }) as unknown as Session;

describe('train', () => {
  test('prints the score beside the guess, and warns of a model of noise', async () => {
    const noise = file('noise.csv', csvOf(gaussianRows(200, 4, 2)));
    const args = ['train', noise, '-t', 'y', '--nodes', 30, '-o', file('noise')];
    const { stdout, stderr } = await ulmus(args);
    expect(stdout).toMatch(/R2 \S+ on 200 rows left out; always guessing the mean gives 0\n/);
    expect(stderr).toMatch(/no better than always guessing the mean/);
  });

  test.each([20, 100, 600])('tells noise from signal in %i rows', (count) => {
    const warns = (model: ElmClassifier | ElmRegressor) =>
      trainingScore([model]).warnings.some((warning) => /no better/.test(warning));
    for (let seed = 0; seed < 10; seed++) {
      const [inputs, random] = [gaussianRows(count, 3, seed), seededRandom(100 + seed)];
      const labels = inputs.map(() => random() < (seed % 2 ? 0.5 : 0.25));
      expect(warns(new ElmClassifier({ nodes: 20 }).fit(inputs, labels))).toBe(true);
      expect(warns(new ElmRegressor({ nodes: 20 }).fit(inputs, inputs.map(random.normal)))).toBe(
        true,
      );
    }
    const [classes, values] = [blobs(count, 5, 3, 1), waves(count, 2, 1)];
    expect(warns(new ElmClassifier({ nodes: 20 }).fit(classes.X, classes.y))).toBe(false);
    expect(warns(new ElmRegressor({ nodes: 20 }).fit(values.X, values.y))).toBe(false);
  });

  test('says how to get a score where there is none', () => {
    expect(trainingScore([new KernelOneClass().fit(X)])).toEqual({
      leftOut: null,
      line: 'none',
      warnings: [expect.stringMatching(/no score.*ulmus evaluate/)],
    });
  });
});

describe('the training files', () => {
  const known = async (model: string, files: string[], input = '') =>
    (await resultOf(['evaluate', model, ...files], { input })).trainingFiles;

  test('are known by their rows after a stream', async () => {
    const model = file('streamed');
    const args = ['train', ...parts, '-t', 'y', '--nodes', 20, '--stream', '-o', model];
    expect(await resultOf(args)).toMatchObject({
      leftOut: { rows: 200, metric: 'accuracy', baseline: 0.335, beatsBaseline: true },
      warnings: [],
    });
    const reversed = second.map((row) => row.toReversed()).reverse();
    const copy = file('copy.gz', gzipSync(csvOf(reversed, 'y,c,b,a')));
    const relabelled = file('other.csv', csvOf(first.with(7, first[7].with(3, 'c'))));
    const others = [relabelled, file('unseen.csv', csvOf(unseen))];
    const { stdout, stderr } = await ulmus(['evaluate', model, ...others, copy]);
    expect(stderr).toMatch(/trained on the rows of \S*copy.gz\. /);
    expect(stdout).toMatch(/class +rows +precision +recall +f1\na +\d+ /);
    expect(await known(model, [], csvOf([...first, ...second]))).toEqual(['standard input']);
  });

  test('are known after shards and an update, and not after a fit in a program', async () => {
    const plan = await planShards(new OsElmClassifier({ nodes: 20 }), parts, { target: 'y' });
    const partials = await Promise.all(parts.map((part) => fitShard(plan, part)));
    await (await mergeShards(plan, partials)).save(file('merged'));
    const later = file('later.csv', csvOf(unseen));
    await outputOf(['update', file('merged'), later]);
    expect(await known(file('merged'), [parts[1], later])).toEqual([parts[1], later]);

    const model = await loadModel(file('merged'), Pipeline);
    await model.fit(await readTable(parts[0]), 'y').save(file('refitted'));
    expect(await known(file('refitted'), [parts[1]])).toEqual([]);
  });
});

test('each class has its precision and recall, and two classes the curve of the rarer', () => {
  // The third row's label is not its most probable one, as under a bias for each class.
  const ofQ = [0.1, 0.2, 0.4, 0.7, 0.9];
  const probabilities = new Matrix(5, 2, Float64Array.from(ofQ.flatMap((p) => [1 - p, p])));
  const { details, curves = [] } = assessLabels(
    ['p', 'q'],
    [...'pppqq'],
    [[...'ppqqq'], probabilities],
    listener(),
  );
  expect(details).toMatchObject({
    classes: [
      { class: 'p', rows: 3, precision: 1, recall: 2 / 3, f1: 0.8 },
      { class: 'q', rows: 2, precision: 2 / 3, recall: 1, f1: 0.8 },
    ],
  });
  expect([...curves]).toMatchObject([{ label: 'q', decided: { hits: 2, misses: 1 } }]);
});

describe('a detector', () => {
  const assess = (labels: string, flags = {}, more = {}, notices: string[] = []) => {
    const scores = Float64Array.from(labels.split(' ').keys());
    const given = { column: 'y', labels: labels.split(' '), trainedLabels: [], scores };
    return assessDetections({ ...given, threshold: 1.5, ...more }, flags, listener(notices));
  };

  test('gets the scores that follow by hand', () => {
    expect(assess('0 1 0 0 1').scores).toEqual({
      auc: 4 / 6,
      averagePrecision: (1 + 2 / 4) / 2,
      threshold: 1.5,
      precision: 1 / 3,
      recall: 1 / 2,
      falsePositiveRate: 2 / 3,
    });
  });

  test.each([
    ['a b c', { normal: ['a,c'] }, {}, ['b']],
    ['0 1', { anomalous: ['0.0'] }, {}, ['0']],
    ['False True', { anomalous: ['false'] }, {}, ['False']],
    ['0 1', {}, { trainedLabels: ['1'] }, ['0']],
    ['a b c', {}, { trainedLabels: ['a', 'b'] }, ['c']],
    ['0 1', {}, { trainedLabels: ['0', '1'] }, ['1']],
    ['dos Normal probe', {}, {}, ['dos', 'probe']],
    ['fraud legit', {}, {}, ['fraud']],
    ['No Yes', {}, {}, ['Yes']],
    ['0 1', {}, { column: 'is_normal' }, ['0']],
    ['1 -1', {}, {}, ['-1']],
  ])('takes the labels %s with %j and %j', (labels, flags, more, anomalous) => {
    expect(assess(labels, flags, more).details).toMatchObject({ anomalous });
  });

  test('asks which labels are normal, and says what rows of one kind cannot show', () => {
    for (const labels of ['cat dog', '0 1 2', '1 1'])
      expectRefusal(() => assess(labels), 'INVALID_OPTION', /has the labels.*--normal/);
    const misspelt = () => assess('cat dog', { normal: ['cta'] });
    expectRefusal(misspelt, 'INVALID_OPTION', /'cta'.*'cat', 'dog'/);
    const notices: string[] = [];
    const { scores } = assess('a a a a', { normal: ['a'] }, {}, notices);
    expect([scores.auc, scores.falsePositiveRate]).toEqual([undefined, 0.5]);
    expect(notices).toEqual([expect.stringMatching(/All rows are normal/)]);
  });

  test('is scored by the command, with the label that it was trained on as normal', async () => {
    const input = csvOf(first.filter((row) => row[3] === 'b'));
    await outputOf(['train', '-t', 'y', '-m', 'kernel-one-class', '-o', file('b')], { input });
    const result = await resultOf(['evaluate', file('b'), parts[1], '--report', file('b.html')]);
    const detector = await loadModel(file('b'), Pipeline);
    const [normal, strange] = [true, false].map((side) => [
      ...detector.anomalyScore(
        X.slice(100, 200).filter((_: unknown, i: number) => (y[100 + i] === 'b') === side),
      ),
    ]);
    const wins = strange.flatMap((score) => normal.filter((other) => score > other)).length;
    expect(result).toMatchObject({ normal: ['b'], anomalies: strange.length, trainingFiles: [] });
    expect(result.auc).toBeCloseTo(wins / normal.length / strange.length, 12);
    expect(readFileSync(file('b.html'), 'utf8').match(/class="curve c0"/g)).toHaveLength(2);
  });
});
