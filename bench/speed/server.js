import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { fileURLToPath } from 'node:url';
import autocannon from 'autocannon';
import { ElmClassifier } from 'ulmus';
import { dataSet, images } from '../harness/data.js';
import { measure } from '../harness/measure.js';
import { printTable, printTargets } from '../harness/table.js';
import { trial } from '../harness/trial.js';

export const title = 'In a server: a fit in the background, and the example service under load';

export async function run() {
  const [blocking, background] = ['fit', 'fitAsync'].map((call) =>
    trial(import.meta.url, 'fitMnist', call),
  );
  const aborts = ['statistics', 'solving'].map((stage) =>
    trial(import.meta.url, 'abortDuring', stage),
  );
  const load = await loadService();
  printTable([{ 'fit (s)': blocking.seconds, 'fitAsync (s)': background.seconds, ...load }]);
  printTargets([
    ['fitAsync over fit', background.seconds / blocking.seconds, { atMost: 1.15 }],
    ['event loop delay, 99th percentile (ms)', background.usualDelay, { atMost: 10 }],
    ['event loop delay, worst (ms)', background.worstDelay, { atMost: 50 }],
    [
      'abort until rejected (ms)',
      Math.max(...aborts.map(({ rejected }) => rejected)),
      { atMost: 200 },
    ],
    [
      'abort until the threads are idle (ms)',
      Math.max(...aborts.map(({ idle }) => idle)),
      { atMost: 200 },
    ],
    ['failed requests, 64 connections for 30 s', load.failed, { atMost: 0 }],
  ]);
}

export async function fitMnist(call) {
  const { X, y } = (await images()).train;
  const model = new ElmClassifier({ nodes: 3400, scale: 'max', ridge: 1 });
  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  // The monitor starts counting at its first tick.
  await new Promise((resolve) => setTimeout(resolve, 5));
  const { seconds } = await measure(() => model[call](X, y));
  return { seconds, usualDelay: delays.percentile(99) / 1e6, worstDelay: delays.max / 1e6 };
}

/** Milliseconds from an abort to the rejection, and to the first 20 ms in which little is computed. */
export async function abortDuring(stage) {
  const { X, y } = dataSet('letter');
  const controller = new AbortController();
  const onProgress = (progress) =>
    progress.stage === stage && progress.fraction > 0.1 && controller.abort(performance.now());
  const model = new ElmClassifier({ nodes: 8000, ridge: 1, precision: 'int8' });
  const { cause: start } = await model
    .fitAsync(X, y, { signal: controller.signal, onProgress })
    .catch((error) => error);
  const rejected = performance.now() - start;
  for (;;) {
    const [before, idle] = [process.cpuUsage(), performance.now() - start];
    await new Promise((resolve) => setTimeout(resolve, 20));
    if (process.cpuUsage(before).user < 4000) return { rejected, idle };
  }
}

/** Predictions on 64 connections for 30 s, while one retrain follows another. */
async function loadService() {
  const main = fileURLToPath(new URL('../../examples/server/main.js', import.meta.url));
  const server = spawn(process.execPath, [main, '0'], { stdio: ['ignore', 'pipe', 'inherit'] });
  try {
    const [address] = /http:\/\/127\S+/.exec(await once(server.stdout, 'data'));
    const { X, y } = dataSet('letter');
    const post = (body) => ({
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });
    let [result, retrains, failed] = [undefined, 0, 0];
    autocannon({
      url: `${address}/predict`,
      connections: 64,
      duration: 30,
      ...post({ X: [X[0]] }),
    }).then((value) => {
      result = value;
    });
    for (const request = post({ X, y }); !result; retrains++) {
      const response = await fetch(`${address}/retrain`, request);
      await response.arrayBuffer();
      failed += Number(!response.ok);
    }
    const { requests, latency, errors, non2xx } = result;
    return {
      requests: requests.total,
      'latency, 99th percentile (ms)': latency.p99,
      retrains,
      failed: failed + errors + non2xx,
    };
  } finally {
    server.kill();
  }
}
