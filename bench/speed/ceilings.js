import { setThreads } from 'ulmus';
import { measureCeilings, profileFit } from '#lib/cli/stage-times';
import { images } from '../harness/data.js';
import { printTable, printTargets } from '../harness/table.js';
import { trial } from '../harness/trial.js';

export const title = "The stages of an MNIST fit with 4096 nodes, against the processor's ceilings";

const PRECISIONS = ['float64', 'float32', 'int8'];

export function run() {
  const fits = PRECISIONS.map((precision) => trial(import.meta.url, 'profile', precision));
  const percent = (share) => (share ? ` (${Math.round(100 * share)}%)` : '');
  const across = (cell) =>
    Object.fromEntries(PRECISIONS.map((precision, k) => [precision, cell(fits[k])]));
  printTable([
    {
      'seconds (share of the ceiling)': 'ceiling, billion operations a second',
      ...across(({ ceiling }) => ceiling / 1e9),
    },
    ...fits[0].stages.map(({ stage }, i) => ({
      'seconds (share of the ceiling)': stage,
      ...across(({ stages }) => stages[i].seconds.toFixed(2) + percent(stages[i].shareOfCeiling)),
    })),
  ]);
  const [one, two] = [1, 2].map(
    (threads) => trial(import.meta.url, 'profile', 'float32', threads).seconds,
  );
  printTargets([
    [
      'int8 fit, % of the int8 ceiling',
      100 * fits[2].stages.at(-1).shareOfCeiling,
      { atLeast: 70 },
    ],
    ['float32 fit, two threads over one', one / two, { atLeast: 1.85 }],
  ]);
}

export async function profile(precision, threads) {
  if (threads) setThreads(threads);
  const { train } = await images();
  const ceilings = measureCeilings();
  const stages = profileFit(train, { nodes: 4096, precision }, ceilings);
  return { ceiling: ceilings[precision], stages, seconds: stages.at(-1).seconds };
}
