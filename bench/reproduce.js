// `npm run reproduce`: our results beside the published ones.
//
// Each file in papers/ exports `paper` (authors and title) and `cases`. A case has:
//   name       the data and the measure
//   published  the paper's figure, if it gives one
//   settings   what was run, in words
//   trials     how many seeds; 1 if absent
//   target     { atLeast, atMost }: what counts as reproducing it; absent if only reported
//   note       why a figure differs
//   run(seed)  gives one measurement
import { useDataFolder } from './harness/data.js';
import { commandFor, namesIn } from './harness/modules.js';
import { describeTarget, meets, printTable } from './harness/table.js';

async function outcomeOf({ name, published, settings, trials = 1, target, note, run }) {
  const values = [];
  for (let seed = 0; seed < trials; seed++) values.push(await run(seed));
  const mean = values.reduce((sum, value) => sum + value) / trials;
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (trials - 1);
  const verdict = target && `${meets(mean, target) ? 'met' : 'MISSED'} (${describeTarget(target)})`;
  return {
    case: name,
    published,
    ours: mean,
    spread: trials > 1 ? `${Number(Math.sqrt(variance).toPrecision(2))} (${trials} runs)` : '1 run',
    settings,
    verdict: [verdict, note].filter(Boolean).join('. ') || 'for comparison',
  };
}

const folder = new URL('papers/', import.meta.url);
const command = commandFor('reproduce', namesIn(folder)).parse();
useDataFolder(command.opts().data);

for (const name of command.args.length > 0 ? command.args : namesIn(folder)) {
  const { paper, cases } = await import(new URL(`${name}.js`, folder));
  const outcomes = [];
  for (const entry of cases) outcomes.push(await outcomeOf(entry));
  console.log(`### ${name}\n\n${paper}\n`);
  printTable(outcomes);
}
