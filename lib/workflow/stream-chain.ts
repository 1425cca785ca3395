// Fits a pipeline's steps on tables that are never held together.

import { encodeExamples } from '../data/encoder/encode.js';
import {
  type Encoding,
  encodesSparsely,
  storedFeatures,
  unfittedTexts,
} from '../data/encoder/encoding.js';
import { type TableLike, toTable } from '../data/in-memory.js';
import { boundedParts, type Table } from '../data/table.js';
import { invalidInput, show, UlmusError } from '../errors.js';
import { type Estimator, METHOD } from '../estimator/estimator.js';
import type { StreamOptions } from '../estimator/stream/fit-stream.js';
import { runYielding } from '../slices.js';
import { callStep, tableCopy } from './chain.js';

/** Called once for each pass, and must give the same rows each time. */
export type TableSource = () => Iterable<TableLike> | AsyncIterable<TableLike>;

/** Why the steps need all rows in memory; undefined if they do not. */
export function obstacleToStreaming(steps: readonly Estimator[]): string | undefined {
  const [first] = steps;
  const { name, additive } = first[METHOD];
  if (steps.length > 1 || !additive || !('fitStream' in first))
    return `${name} needs all rows in memory`;
  const option = additive.needsRows?.(first.options);
  return option && `${name} needs all rows in memory with this value of option ${option}`;
}

export function requireStreaming(steps: readonly Estimator[]): void {
  const obstacle = obstacleToStreaming(steps);
  if (obstacle)
    throw new UlmusError('UNSUPPORTED', `${obstacle}, so it cannot learn from a stream`);
}

/** One pass over the source, less its empty batches. */
export async function* tablesOf(
  source: TableSource,
  signal: AbortSignal | undefined,
): AsyncGenerator<Table> {
  const batches = typeof source === 'function' ? await source() : undefined;
  if (!batches || !(Symbol.iterator in Object(batches) || Symbol.asyncIterator in Object(batches)))
    throw invalidInput(
      'The source',
      'a function that returns batches, such as () => readBatches(path)',
      source,
    );
  for await (const batch of batches) {
    if (!Array.isArray(batch) || batch.length > 0) yield await runYielding(toTable(batch), signal);
  }
}

/** One pass over the rows that `encoding` was fitted on, as batches for an estimator. */
export async function* examplesOf(
  encoding: Encoding,
  source: TableSource,
  signal: AbortSignal | undefined,
): AsyncGenerator<object> {
  const [text] = unfittedTexts(encoding);
  if (text !== undefined) {
    const message = `Column ${show(text)} is text, which needs all rows in memory, and not a stream or shards`;
    throw new UlmusError('UNSUPPORTED', message);
  }
  for await (const table of tablesOf(source, signal)) {
    for (const part of boundedParts(table, storedFeatures(encoding))) {
      const { X, y } = await runYielding(
        encodeExamples(encoding, part, { training: true }),
        signal,
      );
      if (X.rows > 0) yield { X, y };
    }
  }
}

/** A fitted copy of the one step, on the rows that `encoding` was fitted on. */
export async function fitStepsFromStream(
  [step]: readonly Estimator[],
  encoding: Encoding,
  source: TableSource,
  options: StreamOptions,
): Promise<Estimator[]> {
  const examples = (): AsyncGenerator<object> => examplesOf(encoding, source, options.signal);
  const copy = tableCopy(step, step, encodesSparsely(encoding));
  return [await callStep<Promise<Estimator>>(copy, 'fitStream', examples, options)];
}
