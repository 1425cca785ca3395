import { ElmClassifier, Matrix } from 'ulmus';
import { blobs } from '../../data/random.js';
import { measure } from '../harness/measure.js';
import { printTable, printTargets } from '../harness/table.js';
import { trial } from '../harness/trial.js';

export const title = 'Fits from a stream';

// With a fixed ridge nearly all the time goes into the rows, so rates compare across sizes.
const [INPUTS, BATCH_ROWS, OPTIONS] = [20, 10_000, { nodes: 400, ridge: 1 }];

export function run() {
  const [fit, million, twice, tenMillion] = [
    ['fit', 1e6],
    ['fitStream', 1e6],
    ['fitStream, two passes', 1e6],
    ['fitStream', 1e7],
  ].map(([call, rows]) => ({ call, rows, ...trial(import.meta.url, 'fitTrial', call, rows) }));
  printTable(
    [fit, million, twice, tenMillion].map(({ call, rows, seconds, peak }) => ({
      [`${INPUTS} inputs, ${OPTIONS.nodes} nodes`]: call,
      rows,
      seconds,
      'rows a second': rows / seconds,
      'peak MB of the process': peak,
    })),
  );
  printTargets([
    ['ten times the rows: growth of peak memory', tenMillion.peak / million.peak, { atMost: 1.1 }],
    ['ten times the rows: growth of time', tenMillion.seconds / million.seconds, { atMost: 11 }],
    [
      "ten million rows: share of fit's speed",
      (10 * fit.seconds) / tenMillion.seconds,
      { atLeast: 0.9 },
    ],
  ]);
}

/** New batches, as a reader makes them, but cheaply: copies of one, with a new first column. */
function batchesOf(rows) {
  const { X, y } = blobs(BATCH_ROWS, INPUTS, 5, 1);
  const first = Float64Array.from(X.flat());
  return function* () {
    for (let batch = 0; batch < rows / BATCH_ROWS; batch++) {
      const data = first.slice();
      for (let i = 0; i < data.length; i += INPUTS) data[i] += 1e-6 * batch;
      yield { X: new Matrix(BATCH_ROWS, INPUTS, data), y };
    }
  };
}

function gather(batches, rows) {
  const [X, y] = [new Matrix(rows, INPUTS, new Float64Array(rows * INPUTS)), []];
  for (const batch of batches) {
    X.data.set(batch.X.data, y.length * INPUTS);
    y.push(...batch.y);
  }
  return [X, y];
}

export async function fitTrial(call, rows) {
  const [model, open] = [new ElmClassifier(OPTIONS), batchesOf(rows)];
  const whole = call === 'fit' && gather(open(), rows);
  const before = process.memoryUsage.rss() / 1e6;
  const { seconds, megabytes } = await measure(() =>
    whole ? model.fit(...whole) : model.fitStream(call === 'fitStream' ? open() : open),
  );
  return { seconds, peak: before + megabytes };
}
