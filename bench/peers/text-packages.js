// The npm packages that classify text, with their defaults. Each runs on a worker thread, so that
// it can be stopped.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { run } from '../../scripts/shell.js';
import { measure } from '../harness/measure.js';

const FOLDER = fileURLToPath(new URL('../../.cache/text-peers/', import.meta.url));
const MOST_MINUTES = 5;

/** Each fits the texts, and gives a function from a text to its label. */
const FITS = {
  natural({ BayesClassifier }, { X, y }) {
    const classifier = new BayesClassifier();
    for (const [i, text] of X.entries()) classifier.addDocument(text, y[i]);
    classifier.train();
    return (text) => classifier.classify(text);
  },
  async 'node-nlp'({ NlpManager }, { X, y }) {
    const manager = new NlpManager({
      languages: ['en'],
      autoSave: false,
      autoLoad: false,
      nlu: { log: false },
    });
    for (const [i, text] of X.entries()) manager.addDocument('en', text, y[i]);
    await manager.train();
    return async (text) => (await manager.classify('en', text)).intent;
  },
};

export const PACKAGES = Object.keys(FITS);

export function installPackage(name) {
  if (existsSync(`${FOLDER}node_modules/${name}`)) return;
  console.error(`Installing ${name} into .cache/text-peers.`);
  run(['npm', 'install', '--silent', '--ignore-scripts', '--prefix', FOLDER, name]);
}

/** The figures of a package, or a `note` that it was stopped. */
export async function runPackage(name, train, test) {
  const worker = new Worker(new URL(import.meta.url), { workerData: { name, train, test } });
  const stopped = [{ note: `stopped after ${MOST_MINUTES} minutes` }];
  const limit = setTimeout(60_000 * MOST_MINUTES, stopped, { ref: false });
  const [result] = await Promise.race([once(worker, 'message'), limit]);
  await worker.terminate();
  return result;
}

if (!isMainThread) {
  const { name, train, test } = workerData;
  const library = createRequire(FOLDER)(name);
  const { value: classify, ...cost } = await measure(() => FITS[name](library, train));
  let right = 0;
  const { seconds } = await measure(async () => {
    for (const [i, text] of test.X.entries()) right += (await classify(text)) === test.y[i];
  });
  const count = test.X.length;
  parentPort.postMessage({
    ...cost,
    accuracy: (100 * right) / count,
    microseconds: (1e6 * seconds) / count,
  });
}
