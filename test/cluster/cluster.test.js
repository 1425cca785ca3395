// A real redis-server and real worker processes, and what can befall them.
import { once } from 'node:events';
import { appendFileSync, mkdirSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { ApproxKernelElmClassifier, ElmClassifier, loadModel, OsElmClassifier } from 'ulmus';
import { startWorker, trainOnCluster } from 'ulmus/cluster';
import { afterAll, afterEach, beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { blobs } from '../../data/random.js';
import { expectClose, expectRejection } from '../support/expect.js';
import { ROOT, runScript, temporaryFolder } from '../support/process.js';
import { freePort, startProcess, startRedis } from '../support/redis.js';
import { fitWhole, writeShards } from '../support/shards.js';

const plain = new ElmClassifier({ nodes: 40 });
let redis, client, queue, folder, files, whole;

beforeAll(async () => {
  redis = await startRedis();
  client = new Redis(redis.url, { maxRetriesPerRequest: null }).on('error', () => {});
  queue = new Queue('ulmus', { connection: client }).on('error', () => {});
});

afterAll(async () => {
  client.disconnect();
  await redis.stop();
});

beforeEach(() => {
  folder = temporaryFolder();
  ({ files, whole } = writeShards(folder, blobs(600, 4, 3, 1), 4));
});

afterEach(() => client.flushall());

function command(...args) {
  const started = startProcess(process.execPath, [join(ROOT, 'dist/cli/main.js'), ...args], {
    cwd: folder,
  });
  onTestFinished(() => started.stop());
  return started;
}

const workerProcess = () => command('worker', '--redis', redis.url, '--lock-seconds', '0.5');

async function workerHere(options) {
  const log = [];
  const worker = await startWorker({
    redis: redis.url,
    folder,
    lockSeconds: 0.5,
    onLog: (line) => log.push(line),
    ...options,
  });
  onTestFinished(() => worker.close());
  return { ...worker, log };
}

const train = (model, options) =>
  trainOnCluster(model, files, { redis: redis.url, folder, target: 'y', ...options });
const runs = () => readdirSync(folder).filter((name) => name.startsWith('ulmus-run'));

async function expectCleanedUp() {
  expect(runs()).toEqual([]);
  await expect.poll(() => client.keys('*ulmus-run*'), { timeout: 20_000 }).toEqual([]);
}

async function expectExact(model, estimator = plain) {
  const { table, expected } = await fitWhole(estimator, whole);
  expectClose(model.decisionFunction(table), expected.decisionFunction(table), 1e-9);
  await expectCleanedUp();
}

test('two worker processes give the fit of one process, and show no password', async () => {
  const workers = await Promise.all([0, 1].map(() => workerProcess().until(/Waiting for jobs/)));
  for (const model of [
    plain,
    new OsElmClassifier({ nodes: 40, precision: 'int8' }),
    new ApproxKernelElmClassifier({ nodes: 40 }),
  ]) {
    // Nine shards make a tree of two levels.
    ({ files } = writeShards(folder, blobs(600, 4, 3, 1), model === plain ? 9 : 3));
    const seen = [];
    await expectExact(await train(model, { onProgress: (progress) => seen.push(progress) }), model);
    const fractions = seen.map(({ fraction }) => fraction);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(seen.at(-1)).toEqual({ stage: 'done', fraction: 1, shards: files.length, workers: 2 });
  }
  for (const worker of workers) {
    expect(await worker.stop('SIGTERM')).toBe(143);
    expect(worker.output).toMatch(/: done/);
    expect(worker.output).not.toContain(redis.password);
  }
});

test('a worker is killed in the middle of a shard', async () => {
  const fit = train(plain);
  const doomed = runScript(`
    import { startWorker } from 'ulmus/cluster';
    const onLog = (line) => {
      if (line.endsWith('.sum-3-4: started')) setImmediate(() => process.kill(process.pid, 'SIGKILL'));
    };
    await startWorker({ ...${JSON.stringify({ redis: redis.url, folder })}, lockSeconds: 0.5, onLog });`);
  expect(await doomed).toMatchObject({ signal: 'SIGKILL' });
  expect(await queue.getActiveCount()).toBe(1);
  const { log } = await workerHere();
  await expectExact(await fit);
  expect(log).toContainEqual(expect.stringMatching(/\.sum-3-4: done/));
});

test('a job that is delivered twice counts once', async () => {
  const log = [];
  const repeat = (line) => {
    log.push(line);
    const [, run, stage, begin, end] = /^(.*)\.(\w+)-(\d+)-(\d+): started/.exec(line) ?? [];
    if (run && log.indexOf(line) === log.length - 1)
      queue.add(
        stage,
        { run, stage, begin: +begin, end: +end, last: false },
        { lifo: true, removeOnComplete: true },
      );
  };
  await Promise.all([0, 1].map(() => workerHere({ onLog: repeat })));
  await expectExact(await train(plain));
  expect(log.filter((line) => line.endsWith('.sum-3-4: started'))).toHaveLength(2);
});

test.each([
  ['is killed and restarts from its log', () => redis.restart()],
  ['loses all its data', () => client.flushall()],
])('Redis %s', async (_, mishap) => {
  let happened;
  await workerHere({
    onLog(line) {
      if (/\.sum-\d+-\d+: done/.test(line)) happened ??= mishap();
    },
  });
  const model = await train(plain);
  await happened;
  await expectExact(model);
});

test('a coordinator that died resumes without redoing any shard', async () => {
  const args = [
    'train',
    ...files,
    '--target',
    'y',
    '--nodes',
    '40',
    '--cluster',
    redis.url,
    '--out',
    'model',
  ];
  const first = await command(...args).until(/No worker is connected/);
  const log = [];
  await workerHere({
    onLog(line) {
      log.push(line);
      if (/\.survey-\d+-\d+: done/.test(line)) first.stop();
    },
  });
  await first.ended;
  expect(runs()).toHaveLength(1);
  const second = command(...args);
  expect(await second.ended).toBe(0);
  expect(first.output + second.output).not.toContain(redis.password);
  expect(log.filter((line) => /\.(scan|survey)-3-4: done/.test(line))).toHaveLength(2);
  await expectExact(await loadModel(join(folder, 'model')));
});

test('an abort leaves the run to be resumed', async () => {
  await expectRejection(train(plain, { signal: AbortSignal.timeout(300) }), 'ABORTED');
  const before = runs();
  const { log } = await workerHere();
  await expectExact(await train(plain));
  expect(log.at(-1)).toContain(before[0]);
});

test('a corrupt shard fails the run and is named', async () => {
  appendFileSync(files[1], '\n1,2,3,4,5,6,7,8,9');
  await Promise.all([workerHere(), workerHere()]);
  await expectRejection(train(plain), 'INVALID_INPUT', /The shard .*part-1.csv failed/);
  await expectCleanedUp();
});

test('a shard that changes during the run fails it', async () => {
  await workerHere({
    onLog: (line) => /\.plan: done/.test(line) && appendFileSync(files[2], '\n1,1,1,1,red,a'),
  });
  await expectRejection(train(plain), 'INVALID_INPUT', /part-2.csv has changed/);
  await expectCleanedUp();
});

test('a worker reads only under its own folders, also through a link', async () => {
  const elsewhere = temporaryFolder();
  const outside = writeShards(elsewhere, blobs(90, 4, 3, 1), 1).files[0];
  symlinkSync(outside, join(folder, 'link.csv'));
  const confined = await workerHere();
  for (const file of [outside, join(folder, 'link.csv')]) {
    files = [file];
    await expectRejection(train(plain), 'INVALID_OPTION', /outside the folders of the worker/);
  }
  await confined.close();
  await workerHere({ data: [elsewhere] });
  const before = statSync(elsewhere).mtimeMs;
  expect((await train(plain)).report.rows).toBe(90);
  expect(statSync(elsewhere).mtimeMs).toBe(before);
});

test('a worker refuses a job that does not name a run', async () => {
  const { log } = await workerHere();
  await queue.add('scan', { run: '..', stage: 'scan', begin: 0, end: 1, last: false });
  await expect.poll(() => log.at(-1)).toMatch(/INVALID_INPUT: A job must be one of an Ulmus run/);
});

test('workers on another folder are noticed', async () => {
  mkdirSync(join(folder, 'other'));
  await workerHere({ folder: join(folder, 'other') });
  await expectRejection(train(plain), 'CLUSTER_ERROR', /same shared folder/);
  await expectCleanedUp();
});

test('a Redis that is unreachable, silent or locked gives an error without the password', async () => {
  const silent = createServer((socket) => socket.resume()).listen(0, '127.0.0.1');
  await once(silent, 'listening');
  onTestFinished(() => silent.close());
  const cases = [
    [`redis://:hidden@127.0.0.1:${await freePort()}`, 'CLUSTER_ERROR', /ECONNREFUSED/],
    [`redis://:hidden@127.0.0.1:${silent.address().port}`, 'CLUSTER_ERROR', /no answer in 4 s/],
    [redis.url.replace(redis.password, 'hidden'), 'CLUSTER_ERROR', /WRONGPASS/],
    ['hidden', 'INVALID_OPTION', /must be a URL/],
  ];
  const attempts = cases.flatMap(([url, code, pattern]) =>
    [train(plain, { redis: url }), startWorker({ redis: url, folder })].map(async (attempt) => {
      await expectRejection(attempt, code, pattern);
      expect(inspect(await attempt.catch((error) => error), { depth: 9 })).not.toContain('hidden');
    }),
  );
  await Promise.all(attempts);
  expect(runs()).toEqual([]);
});
