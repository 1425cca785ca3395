// The benchmark data, from the folder that --data names.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readIdx } from 'ulmus';
import { loadDataSet } from '../../data/load.js';

export const DEFAULT_FOLDER = fileURLToPath(new URL('../../../shared/data', import.meta.url));

/** Sets the folder for this process and for the trials that it starts. */
export function useDataFolder(folder) {
  if (!existsSync(folder)) {
    console.error(
      `There is no data folder ${folder}. Name one with --data; see docs/benchmarks.md.`,
    );
    process.exit(2);
  }
  process.env.ULMUS_BENCH_DATA = resolve(folder);
}

export function dataPath(...parts) {
  return join(process.env.ULMUS_BENCH_DATA, ...parts);
}

const loaded = new Map();

/** `{ X, y }` of NAME.csv or NAME.csv.gz. Callers share it, and must not change it. */
export function dataSet(name) {
  if (!loaded.has(name)) loaded.set(name, loadDataSet(name, dataPath()));
  return loaded.get(name);
}

/** `{ train, test }` of a folder laid out as MNIST is. Images are a Matrix of bytes. */
export async function images(folder = dataPath('mnist')) {
  const part = async (prefix) => ({
    X: await readIdx(join(folder, `${prefix}-images-idx3-ubyte.gz`)),
    y: (await readIdx(join(folder, `${prefix}-labels-idx1-ubyte.gz`))).data,
  });
  return { train: await part('train'), test: await part('t10k') };
}
