import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  fitShard,
  loadModel,
  mergeShards,
  Pipeline,
  planShards,
  readTable,
  SeriesElmClassifier,
  SeriesElmRegressor,
} from 'ulmus';
import { expect, test } from 'vitest';
import { FITTED } from '#lib/estimator/estimator';
import { gaussianRows } from '../../../data/random.js';
import { outputOf } from '../../support/command.js';
import { expectClose, expectRefusal } from '../../support/expect.js';
import { bursts } from '../../support/patterns.js';
import { temporaryFolder } from '../../support/process.js';
import { inBatches } from '../../support/streams.js';

const [train, fresh] = [bursts(60, 80, 1), bursts(90, 80, 2)];

test('finds a pattern wherever it lies', () => {
  const classifier = new SeriesElmClassifier().fit(train.X, train.y);
  expect(classifier.score(fresh.X, fresh.y)).toBeGreaterThan(0.95);
  expect(new SeriesElmRegressor().fit(train.X, train.y).score(fresh.X, fresh.y)).toBeGreaterThan(
    0.8,
  );
});

test('spreads 9996 nodes over dilations, up to a filter that spans the series', () => {
  const { state, report } = new SeriesElmRegressor().fit(gaussianRows(3, 33, 1), [1, 2, 3])[FITTED];
  // 4^(k / 31) is below 2 for 16 values of k, below 3 for 9 more, and below 4 for 6 more.
  expect([...state.series.dilations]).toEqual([1, 2, 3, 4]);
  expect([...state.series.biasCounts]).toEqual([60, 34, 22, 3]);
  expect(report.nodes).toBe(9996);
});

test('finds the channel that matters, whatever the units and the layout', () => {
  const channelsOf = ({ X }: typeof train, seed: number) =>
    gaussianRows(X.length, 80, seed).map((noise: number[], i: number) => [
      noise.map((value) => 1000 * value),
      X[i].map((value) => 1e6 + value / 100),
      noise.map(() => 5),
    ]);
  for (const interleaved of [true, false]) {
    const rowOf = (channels: number[][]) =>
      interleaved
        ? channels[0].flatMap((_, t) => channels.map((values) => values[t]))
        : channels.flat();
    const model = new SeriesElmClassifier({ channels: 3, interleaved, nodes: 2000 });
    const [X, other] = [channelsOf(train, 3).map(rowOf), channelsOf(fresh, 4).map(rowOf)];
    expect(model.fit(X, train.y).score(other, fresh.y)).toBeGreaterThan(0.9);
  }
});

test.each([
  [8, 1, /8 values for each channel. That is too short: the filters need at least 9/],
  [24, 3, /8 values for each channel/],
  [20, 3, /20 columns, which cannot be shared equally among 3 channels/],
])('refuses %i columns in %i channels', (columns, channels, pattern) => {
  const fit = () =>
    new SeriesElmRegressor({ channels }).fit(gaussianRows(3, columns, 1), [1, 2, 3]);
  expectRefusal(fit, 'INVALID_INPUT', pattern);
});

test('refuses at once more nodes than memory holds', () => {
  const model = new SeriesElmClassifier({ nodes: 1e10 });
  expectRefusal(() => model.fit(train.X, train.y), 'OUT_OF_MEMORY', /\d GB/);
});

test('an online model has fewer nodes', () => {
  expect(new SeriesElmClassifier().partialFit(train.X, train.y).report.nodes).toBe(2016);
});

test('shards and the command line give the model of fit', async () => {
  const [folder, data] = [temporaryFolder(), bursts(2200, 30, 3)];
  const files = inBatches(data, 1200).map(({ X, y }: typeof data, k: number) => {
    const lines = [[...X[0].map((_, t) => `t${t}`), 'y'], ...X.map((row, i) => [...row, y[i]])];
    writeFileSync(join(folder, `${k}.csv`), lines.join('\n'));
    return join(folder, `${k}.csv`);
  });
  const options = { nodes: 168, channels: 2 };
  const plan = await planShards(new SeriesElmRegressor(options), files, { target: 'y' });
  const parts = await Promise.all(files.map((file: string) => fitShard(plan, file)));
  const out = join(folder, 'model.safetensors');
  const flags = '--method series-elm --channels 2 --nodes 168 --target y --task regression';
  await outputOf(['train', ...files, ...flags.split(' '), '--out', out]);

  const expected = new SeriesElmRegressor(options)
    .fit(data.X, data.y)
    .predict(data.X.slice(0, 1200));
  const table = await readTable(files[0]);
  for (const model of [await mergeShards(plan, parts), await loadModel(out, Pipeline)])
    expectClose(model.predict(table), expected);
});
