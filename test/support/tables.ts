// The table encoder, seen through a pipeline.
import { readFileSync } from 'node:fs';
import { tableFromIPC } from 'apache-arrow';
import { ElmRegressor, Pipeline, type PipelineOptions, readTable, type TableLike } from 'ulmus';
import { encodeFeatures } from '#lib/data/encoder/encode';
import { toTable } from '#lib/data/in-memory';
import { runBlocking } from '#lib/slices';
import { CHAIN } from '#lib/workflow/pipeline';

export function repeat<T>(count: number, make: (i: number) => T): T[] {
  return Array.from({ length: count }, (_, i) => make(i));
}

/** The cells as the column x, beside a plain column and a target. */
export function rowsWith(cells: readonly unknown[]): { x: unknown; z: number; y: number }[] {
  return cells.map((x, i) => ({ x, z: i % 3, y: i / 2 }));
}

export function fitted(X: TableLike, options?: PipelineOptions): Pipeline<ElmRegressor> {
  return new Pipeline([new ElmRegressor({ nodes: 5 })], options).fit(X, 'y');
}

export function featuresOf(model: Pipeline, X: TableLike): number[][] {
  return runBlocking(encodeFeatures(model[CHAIN].encoding, runBlocking(toTable(X)))).toArray();
}

export function firstFeature(model: Pipeline, X: TableLike): number[] {
  return featuresOf(model, X).map(([x]) => x);
}

export function noticesOf(model: Pipeline, X: TableLike): string[] {
  const notices: string[] = [];
  model.predict(X, { onNotice: (notice) => notices.push(notice) });
  return notices;
}

export function samplePath(name: string): URL {
  return new URL(`../data/samples/${name}`, import.meta.url);
}

export async function readSample(name: string): Promise<TableLike> {
  const path = samplePath(name);
  return name.endsWith('.feather') ? tableFromIPC(readFileSync(path)) : readTable(path);
}
