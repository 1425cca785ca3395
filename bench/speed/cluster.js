import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ElmRegressor, fitShard, mergeShards, planShards, setThreads } from 'ulmus';
import { trainOnCluster } from 'ulmus/cluster';
import { waves } from '../../data/random.js';
import { startProcess, startRedis } from '../../test/support/redis.js';
import { measure } from '../harness/measure.js';
import { printTable, printTargets } from '../harness/table.js';
import { trial } from '../harness/trial.js';

export const title = 'A fit over shards, on one and two workers of one thread';

const [SHARDS, ROWS, INPUTS, NODES] = [4, 100_000, 10, 2200];
const COMMAND = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const TARGET = { target: 'y' };

const model = () => new ElmRegressor({ nodes: NODES, ridge: 1 });

export async function run() {
  const [folder, redis] = [mkdtempSync(join(tmpdir(), 'ulmus-')), await startRedis()];
  try {
    const files = writeShards(folder, 'shard', ROWS);
    const costs = trial(
      import.meta.url,
      'unitCosts',
      files[0],
      writeShards(folder, 'small', NODES),
    );
    const times = [
      await timeCluster(1, redis, folder, files),
      await timeCluster(2, redis, folder, files),
    ];
    report(costs, times);
  } finally {
    await redis.stop();
    rmSync(folder, { recursive: true });
  }
}

function report({ planning, summing, ending, bytes }, times) {
  const operations = ROWS * NODES * (NODES + 2 * INPUTS + 4);
  printTable([
    {
      shard: `${ROWS} rows, ${INPUTS} inputs, ${NODES} nodes`,
      'seconds for the first two passes': planning,
      'seconds to sum': summing,
      'billion operations a second': operations / summing / 1e9,
      'MB of a partial': bytes / 1e6,
      'seconds to merge and solve': ending,
    },
  ]);
  printTable(
    times.map((seconds, i) => ({
      workers: i + 1,
      seconds,
      'by the cost model': (SHARDS / (i + 1)) * (planning + summing) + ending,
    })),
  );
  printTargets([['two workers over one', times[0] / times[1], { atLeast: 1.7 }]]);
}

function writeShards(folder, name, rows) {
  const header = [...Array.from({ length: INPUTS }, (_, k) => `x${k}`), 'y'].join();
  return Array.from({ length: SHARDS }, (_, shard) => {
    const { X, y } = waves(rows, INPUTS, 2 * shard);
    const lines = X.map((row, i) => [...row, y[i]].map((value) => value.toFixed(4)).join());
    const path = join(folder, `${name}-${shard}.csv`);
    writeFileSync(path, `${header}\n${lines.join('\n')}\n`);
    return path;
  });
}

/** The terms of the cost model, without Redis. Merging and solving take as long for small shards. */
export async function unitCosts(file, smallFiles) {
  setThreads(1);
  const smallPlan = await planShards(model(), smallFiles, TARGET);
  const partials = [];
  for (const small of smallFiles) partials.push(await fitShard(smallPlan, small));
  const ending = await measure(() => mergeShards(smallPlan, partials));
  const planning = await measure(() => planShards(model(), [file], TARGET));
  const summing = await measure(() => fitShard(planning.value, file));
  return {
    planning: planning.seconds,
    summing: summing.seconds,
    ending: ending.seconds,
    bytes: summing.value.length,
  };
}

async function timeCluster(count, { url }, folder, files) {
  const options = { cwd: folder, env: { ...process.env, ULMUS_THREADS: '1' } };
  const workers = Array.from({ length: count }, () =>
    startProcess(process.execPath, [COMMAND, 'worker', '--redis', url], options),
  );
  try {
    await Promise.all(workers.map((worker) => worker.until(/Waiting for jobs/)));
    return (await measure(() => trainOnCluster(model(), files, { ...TARGET, redis: url, folder })))
      .seconds;
  } finally {
    await Promise.all(workers.map((worker) => worker.stop()));
  }
}
