// The first groups of equal rows, kept over a stream or merged from shards: what `groupRows`
// would take from all the rows at once.

import { rowHashes } from './distinct.js';
import { appendRows, createRowBuffer, heldRows, joinRows, type RowBuffer } from './row-buffer.js';
import { type Renumbering, type Rows, renumberRows, selectRows, weightsOf } from './rows.js';

/** Groups of equal rows. */
interface Groups {
  /** The first row of each group, with its own weight. */
  readonly rows: Rows;
  readonly weights: Float64Array;
}

export interface StreamSample {
  /** The most groups that are kept. */
  readonly size: number;
  /** In the order of their hashes. */
  readonly groups: Groups;
  /** Rows whose hash is not below this have been dropped. */
  readonly limit: number;
  /** Rows below the limit that have yet to be sorted in. */
  readonly waiting: RowBuffer;
}

function singles(rows: Rows): Groups {
  return { rows, weights: weightsOf(rows).slice() };
}

export function createStreamSample(like: Rows, size: number): StreamSample {
  const [none, waiting] = [0, 0].map((capacity) => createRowBuffer(like, capacity));
  return { size, groups: singles(heldRows(none)), limit: size > 0 ? Infinity : 0, waiting };
}

/** A worker seldom collects garbage, so an array for each block would pile up. */
let scratch = new Float64Array(0);

export function addToSample(sample: StreamSample, rows: Rows): StreamSample {
  if (sample.size === 0) return sample;
  if (scratch.length < rows.X.rows) scratch = new Float64Array(rows.X.rows);
  const hashes = rowHashes(rows, scratch.subarray(0, rows.X.rows));
  const below: number[] = [];
  for (let i = 0; i < hashes.length; i++) {
    if (hashes[i] < sample.limit && rows.weights?.[i] !== 0) below.push(i);
  }
  const grown = { ...sample, waiting: appendRows(sample.waiting, selectRows(rows, below)) };
  return grown.waiting.used > sample.size / 2 ? settleSample(grown) : grown;
}

/** The same sample, with no rows waiting. */
export function settleSample(sample: StreamSample): StreamSample {
  return sample.waiting.used > 0 ? mergeSamples(sample) : sample;
}

export function mergeSamples(...samples: readonly StreamSample[]): StreamSample {
  const parts = samples.flatMap(({ groups, waiting }) => [groups, singles(heldRows(waiting))]);
  const rows = joinRows(parts.map((part) => part.rows));
  const allWeights = parts.flatMap((part) => Array.from(part.weights));
  const hashes = rowHashes(rows);

  const [{ size }] = samples;
  let limit = Math.min(...samples.map((sample) => sample.limit));
  const [firsts, weights]: number[][] = [[], []];
  for (const i of Array.from(hashes.keys()).sort((a, b) => hashes[a] - hashes[b])) {
    if (hashes[i] === hashes[firsts[firsts.length - 1]]) {
      weights[firsts.length - 1] += allWeights[i];
      continue;
    }
    if (firsts.length === size) limit = Math.min(limit, hashes[i]);
    if (hashes[i] >= limit) break;
    firsts.push(i);
    weights.push(allWeights[i]);
  }
  const groups = {
    rows: selectRows(rows, firsts),
    weights: Float64Array.from(weights),
  };
  return { size, groups, limit, waiting: createRowBuffer(rows, 0) };
}

export function renumberSample(sample: StreamSample, renumbering: Renumbering): StreamSample {
  const { groups, waiting } = sample;
  return {
    ...sample,
    groups: { ...groups, rows: renumberRows(groups.rows, renumbering) },
    waiting: { ...waiting, store: renumberRows(waiting.store, renumbering) },
  };
}

/** One row for each group, with the weight of the whole group. */
export function sampledRows(sample: StreamSample): Rows {
  const { groups } = settleSample(sample);
  return { ...groups.rows, weights: groups.weights };
}
