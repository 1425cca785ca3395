import { appendFileSync, copyFileSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import {
  ApproxKernelElmClassifier,
  ElmClassifier,
  ElmRegressor,
  fitShard,
  KernelElmClassifier,
  loadModel,
  mergeShards,
  OsElmClassifier,
  OsElmRegressor,
  planShards,
} from 'ulmus';
import { expect, test } from 'vitest';
import { FITTED } from '#lib/estimator/estimator';
import { blobs, waves } from '../../data/random.js';
import { expectClose, expectRejection } from '../support/expect.js';
import { ROOT, runNode, temporaryFolder } from '../support/process.js';
import { fitWhole, writeShards } from '../support/shards.js';
import { scoresOf } from '../support/streams.js';

const labelled = blobs(600, 4, 3, 1);

async function inShards(model, files) {
  const plan = await planShards(model, files, { target: 'y' });
  const partials = [];
  for (const file of files) partials.push(await fitShard(plan, file));
  return { plan, partials };
}

test.each([
  ['the plain ELM', new ElmClassifier({ nodes: 30, classWeight: 'balanced' }), labelled, 10],
  ['shaped weights', new ElmClassifier({ nodes: 30, weights: 'ciw' }), labelled, 3],
  ['ridge 0', new ElmRegressor({ nodes: 30, ridge: 0, solver: 'qr' }), waves(2500, 4, 1), 3],
  ['landmarks', new ApproxKernelElmClassifier({ nodes: 30 }), labelled, 3],
  ['an online ELM', new OsElmRegressor({ nodes: 30 }), waves(600, 4, 1), 1],
])('shards give the fit of one process: %s', async (_, model, data, count) => {
  const { files, whole } = writeShards(temporaryFolder(), data, count);
  const { plan, partials } = await inShards(model, files);
  const merged = await mergeShards(plan, partials);
  const { table, expected } = await fitWhole(model, whole);
  const scores = (pipeline) =>
    data === labelled ? scoresOf(pipeline, table) : pipeline.predict(table);
  expectClose(scores(merged), scores(expected), 1e-9);
  expect(merged.report.steps[0].ridge).toBe(expected.report.steps[0].ridge);
  const reversed = await mergeShards(plan, partials.toReversed());
  expect(Buffer.compare(reversed.toBytes(), merged.toBytes())).toBe(0);
});

test('in int8 the Gram matrix is the same to the bit, and an online model goes on learning', async () => {
  const { files, whole } = writeShards(temporaryFolder(), labelled, 4);
  const model = new OsElmClassifier({ nodes: 30, precision: 'int8' });
  const { plan, partials } = await inShards(model, files);
  const [merged, { table, expected }] = [
    await mergeShards(plan, partials),
    await fitWhole(model, whole),
  ];
  const gramOf = (pipeline) =>
    pipeline.steps[0][FITTED].online.memory.sums.statistics.gram
      .toArray()
      .map((row, i) => row.slice(0, i + 1));
  expect(gramOf(merged)).toEqual(gramOf(expected));
  expectClose(
    ...[merged, expected].map((pipeline) => pipeline.partialFit(table).decisionFunction(table)),
  );
});

test('a foreign, repeated, missing or damaged partial is named', async () => {
  const { files } = writeShards(temporaryFolder(), labelled, 3);
  const [{ plan, partials }, other] = await Promise.all(
    [0, 1].map((seed) => inShards(new ElmClassifier({ nodes: 5, seed }), files)),
  );
  const [a, b, c] = partials;
  for (const [given, code, pattern] of [
    [[a, other.partials[1], c], 'INVALID_INPUT', /Partial 1 belongs to another plan/],
    [[a, b, c, b], 'INVALID_INPUT', /Partial 3 repeats Partial 1.*part-1.csv/],
    [[a, c], 'INVALID_INPUT', /1 of 3 shards are missing: .*part-1.csv/],
    [[a, b, c.with(c.length - 9, c.at(-9) ^ 1)], 'CORRUPT_MODEL', /Partial 2 .*checksum/],
    [[a, b, plan], 'INVALID_INPUT', /Partial 2 is a shard plan, not a shard partial/],
  ]) {
    await expectRejection(mergeShards(plan, given), code, pattern);
  }
  await expectRejection(loadModel(a), 'CORRUPT_MODEL', /shard partial, not a model/);
});

test('a file is known by its content, and by its name only beside a twin', async () => {
  const folder = temporaryFolder();
  const { files } = writeShards(folder, labelled, 2);
  const [twin, moved] = ['twin.csv', 'moved.csv'].map((name) => join(folder, name));
  copyFileSync(files[1], twin);
  const { plan, partials } = await inShards(new ElmClassifier({ nodes: 5 }), [...files, twin]);
  expect((await mergeShards(plan, partials)).report.rows).toBe(900);
  copyFileSync(files[0], moved);
  expect(Buffer.compare(await fitShard(plan, moved), partials[0])).toBe(0);
  appendFileSync(moved, '\n1,1,1,1,red,a');
  await expectRejection(fitShard(plan, moved), 'INVALID_INPUT', /moved.csv is not a shard/);
});

test('a plan is refused for what cannot be sharded', async () => {
  const { files } = writeShards(temporaryFolder(), labelled, 2);
  const [model, options] = [new ElmClassifier(), { target: 'y' }];
  for (const [args, code, pattern] of [
    [[new KernelElmClassifier(), files, options], 'UNSUPPORTED', /over shards/],
    [[model, [files[0], files[0]], options], 'INVALID_INPUT', /same file/],
    [[model, [], options], 'INVALID_INPUT', /one or more paths/],
    [[model, [`${files[0]}.gone`], options], 'FILE_ERROR', /gone/],
    [[model, files], 'INVALID_OPTION', /target/],
  ]) {
    await expectRejection(planShards(...args), code, pattern);
  }
});

test('the commands plan, fit and merge', async () => {
  const cwd = temporaryFolder();
  const { files, whole } = writeShards(cwd, labelled, 2);
  const shard = (...args) => runNode([join(ROOT, 'dist/cli/main.js'), 'shard', ...args], { cwd });
  const planned = await shard('plan', ...files, '--target', 'y', '--nodes', '20', '--json');
  expect(JSON.parse(planned.stdout)).toMatchObject({
    method: 'ElmClassifier',
    classes: ['a', 'b', 'c'],
    shards: 2,
    rows: 600,
  });
  for (const file of files) await shard('fit', 'ulmus.plan', file);
  const partials = files.map((file) => `${basename(file)}.partial`);
  expect(await shard('merge', 'ulmus.plan', partials[0])).toMatchObject({
    code: 3,
    stderr: expect.stringMatching(/missing/),
  });
  expect(readdirSync(cwd)).not.toContain('model.safetensors');
  await shard('merge', 'ulmus.plan', ...partials);
  const { table, expected } = await fitWhole(new ElmClassifier({ nodes: 20 }), whole);
  expectClose(
    (await loadModel(join(cwd, 'model.safetensors'))).decisionFunction(table),
    expected.decisionFunction(table),
  );
});
