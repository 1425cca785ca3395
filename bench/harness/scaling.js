// How a fit grows with ten times the rows, and how much of it runs in native kernels.
import { Session } from 'node:inspector/promises';
import { Matrix } from 'ulmus';
import { CATALOG } from '#lib/workflow/catalog';
import { blobs, waves } from '../../data/random.js';
import { measure } from './measure.js';
import { printTable, printTargets } from './table.js';
import { trial } from './trial.js';

const [FEW_ROWS, MANY_ROWS] = [2000, 20_000];
/** A peak below this is the allocator's noise, and would make any ratio. */
const LEAST_MEGABYTES = 8;

/**
 * Prints the measurements and targets of each case, which has:
 *   estimator        a class name
 *   options          for its constructor
 *   label            for the tables; the class name if absent
 *   inputs, classes  the shape of the random data: 50 and 5 if absent
 */
export function printScaling(cases) {
  const results = cases.map((entry) => {
    const [few, many] = [FEW_ROWS, MANY_ROWS].map((rows) =>
      trial(import.meta.url, 'scalingTrial', entry, rows, rows === MANY_ROWS),
    );
    return { label: entry.label ?? entry.estimator, few, many };
  });
  printTable(
    results.flatMap(({ label, few, many }) =>
      [few, many].map(({ rows, seconds, iterations, megabytes }) => ({
        method: label,
        rows,
        seconds,
        iterations,
        'ms per iteration': (1000 * seconds) / iterations,
        megabytes,
      })),
    ),
  );
  printTargets(results.flatMap(targetsOf));
}

function targetsOf({ label, few, many }) {
  const time = many.seconds / many.iterations / (few.seconds / few.iterations);
  const memory = many.megabytes / Math.max(few.megabytes, LEAST_MEGABYTES);
  return [
    [`${label}: growth of time per iteration`, time, { atMost: 12 }],
    [`${label}: growth of memory`, memory, { atMost: MANY_ROWS / FEW_ROWS }],
    [`${label}: % in native kernels`, 100 * many.nativeShare, { atLeast: 80 }],
  ];
}

/** Memory is that of a first fit, time the better of two, and the profile that of a third. */
export async function scalingTrial(entry, rows, profiled) {
  const { estimator, options, inputs = 50, classes = 5 } = entry;
  const isRegressor = estimator.endsWith('Regressor');
  const { X, y } = isRegressor ? waves(rows, inputs, 1) : blobs(rows, inputs, classes, 1);
  const matrix = new Matrix(rows, inputs, Float64Array.from(X.flat()));
  const fit = () => CATALOG.get(estimator).create(options).fit(matrix, y);
  const [first, second] = [await measure(fit), await measure(fit)];
  return {
    rows,
    seconds: Math.min(first.seconds, second.seconds),
    iterations: first.value.report.iterations,
    megabytes: first.megabytes,
    nativeShare: profiled ? await nativeShare(fit) : undefined,
  };
}

/** The share of V8's samples of `work` that fall inside a call of the addon. */
export async function nativeShare(work) {
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.setSamplingInterval', { interval: 250 });
  await session.post('Profiler.start');
  work();
  const { nodes } = (await session.post('Profiler.stop')).profile;
  session.disconnect();

  const byId = new Map(nodes.map((node) => [node.id, node]));
  const samples = { native: 0, other: 0 };
  const visit = ({ callFrame: { url, functionName }, hitCount, children = [] }, inAddon) => {
    if (url.startsWith('node:inspector')) return;
    // Every native call goes through this wrapper of lib/linalg/addon.ts.
    const isNative = inAddon || functionName === 'callAddon';
    samples[isNative ? 'native' : 'other'] += hitCount;
    for (const id of children) visit(byId.get(id), isNative);
  };
  visit(nodes[0], false);
  return samples.native / (samples.native + samples.other);
}
