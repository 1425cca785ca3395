// Redis servers that are set up in other ways than the usual one.
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createServer as createTlsServer } from 'node:tls';
import { inspect } from 'node:util';
import { Redis } from 'ioredis';
import { ElmClassifier } from 'ulmus';
import { startWorker, trainOnCluster } from 'ulmus/cluster';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { readState, writeState } from '#lib/cluster/run-folder';
import { blobs } from '../../data/random.js';
import { expectRejection } from '../support/expect.js';
import { temporaryFolder } from '../support/process.js';
import { freePort, startRedis } from '../support/redis.js';
import { writeShards } from '../support/shards.js';

let folder: string, files: string[];

beforeEach(() => {
  folder = temporaryFolder();
  ({ files } = writeShards(folder, blobs(200, 4, 3, 1), 2));
});

async function serverWith(...flags: string[]) {
  const redis = await startRedis(...flags);
  const client = new Redis(redis.url).on('error', () => {});
  onTestFinished(() => {
    client.disconnect();
    return redis.stop();
  });
  return { ...redis, client };
}

async function workerOn(redis: string): Promise<string[]> {
  const log = [];
  const worker = await startWorker({ redis, folder, onLog: (line) => log.push(line) });
  onTestFinished(() => worker.close());
  return log;
}

const train = (redis: string) =>
  trainOnCluster(new ElmClassifier({ nodes: 9 }), files, { redis, folder, target: 'y' });

async function expectRefused(redis: string, reason: RegExp): Promise<void> {
  for (const start of [train, workerOn])
    await expectRejection(start(redis), 'CLUSTER_ERROR', reason);
}

test('a user without INFO, or a server that is full, is refused at the start', async () => {
  const { url, client, port } = await serverWith();
  const warnings = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warnings.mockRestore());
  await client.acl('SETUSER', 'limited', 'on', '>word', '~*', '+@all', '-info');
  await expectRefused(`redis://limited:word@127.0.0.1:${port}`, /NOPERM.*info/);
  await client.config('SET', 'maxmemory', '1');
  await expectRefused(url, /OOM/);
});

test('a worker backs off while its scripts are refused, and then goes on', async () => {
  const { url, client } = await serverWith();
  const log = await workerOn(url);
  await client.acl('SETUSER', 'default', '-eval', '-evalsha');
  await client.zadd('bull:ulmus:marker', 0, '0');
  await expect.poll(() => log.at(-1)).toMatch(/NOPERM/);
  const start = performance.now();
  await sleep(300);
  const [, refusals] = /errorstat_NOPERM:count=(\d+)/.exec(await client.info('errorstats'));
  expect(Number(refusals)).toBeLessThan(10 + (performance.now() - start) / 100);
  await client.acl('SETUSER', 'default', '+@all');
  expect((await train(url)).report.rows).toBe(200);
});

test('a Redis Cluster works, also through a node that does not hold the queue', async () => {
  const buses = [await freePort(), await freePort()];
  const [holder, other] = await Promise.all(
    buses.map((port) => serverWith('--cluster-enabled', 'yes', '--cluster-port', `${port}`)),
  );
  await holder.client.call('CLUSTER', 'ADDSLOTSRANGE', 1, 16383);
  await other.client.call('CLUSTER', 'ADDSLOTS', 0);
  await other.client.call('CLUSTER', 'MEET', '127.0.0.1', holder.port, buses[0]);
  await other.client.config('SET', 'requirepass', holder.password);
  for (const { client } of [holder, other])
    await expect.poll(() => client.cluster('INFO'), { timeout: 20_000 }).toMatch(/state:ok/);
  const url = other.url.replace(other.password, holder.password);
  await workerOn(url);
  expect((await train(url)).report.rows).toBe(200);
});

test.each([
  ['the list of waiting jobs', /:wait$/],
  ['a job', /scan-0-1$/],
  ['the last job', /scanned$/],
])('a run goes on after Redis has evicted %s', async (_, pattern) => {
  const { url, client } = await serverWith();
  const fit = train(url);
  const evictable = async () => (await client.keys('*')).filter((key) => pattern.test(key));
  await expect.poll(evictable, { timeout: 20_000 }).toHaveLength(1);
  await client.del(await evictable());
  await workerOn(url);
  expect((await fit).report.rows).toBe(200);
});

test('a Redis that keeps evicting jobs fails the run, with the remedy', async () => {
  const { url, client } = await serverWith();
  const evictions = setInterval(() => client.del('bull:ulmus:wait'), 10);
  onTestFinished(() => clearInterval(evictions));
  await expectRejection(train(url), 'CLUSTER_ERROR', /losing jobs.*noeviction/);
});

test('a password may hold a % as it is', async () => {
  const { client, port } = await serverWith();
  await client.config('SET', 'requirepass', '100%sure');
  for (const spelling of ['100%sure', '100%25sure'])
    expect(await workerOn(`redis://:${spelling}@127.0.0.1:${port}`)).toEqual([
      expect.stringMatching(/Waiting for jobs/),
    ]);
});

test('a server that does not know AUTH does not get the password into the error', async () => {
  const { url, password } = await serverWith(
    ...['AUTH', 'HELLO'].flatMap((name) => ['--rename-command', name, '']),
  );
  const error = await workerOn(url).catch((reason) => reason);
  expect(error.message).toMatch(/unknown command/);
  expect(inspect(error, { depth: 9 })).not.toContain(password);
});

test('rediss:// names the host to the server', async () => {
  const names = new Set<string>();
  const server = createTlsServer({
    SNICallback(name, done) {
      names.add(name);
      done(new Error('no certificate'));
    },
  }).listen(0, 'localhost');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  await expectRefused(`rediss://localhost:${(server.address() as AddressInfo).port}`, /./);
  expect([...names]).toEqual(['localhost']);
});

test("a run's state may have more text than the header of a file holds", async () => {
  const state = { tally: [['x'.repeat(101e6), 1]], sums: Float64Array.of(1, 2) };
  await writeState(join(folder, 'scan'), state);
  const { tally, sums } = await readState<typeof state>(join(folder, 'scan'));
  expect([tally[0][0] === state.tally[0][0], sums]).toEqual([true, state.sums]);
});
