// `npm run bench`. Each file in speed/ exports a `title` and `run()`; a `slow` one runs only by name.
import { cpus } from 'node:os';
import { info } from 'ulmus';
import { useDataFolder } from './harness/data.js';
import { commandFor, namesIn } from './harness/modules.js';
import { configureTrials } from './harness/trial.js';

const folder = new URL('speed/', import.meta.url);
const command = commandFor('bench', namesIn(folder))
  .option('--runs <count>', 'runs of each trial, of which the median counts', Number, 1)
  .option('--avx2', 'holds every side to AVX2, on a processor that has more')
  .option('--sides <names...>', 'for text: only these of ulmus and its peers')
  .option('--sets <names...>', 'for text: only these data sets and checks')
  .parse();
configureTrials(command.opts());
useDataFolder(command.opts().data);

const { blas, instructionSet, threads } = info();
const instructions = command.opts().avx2 ? 'avx2' : instructionSet;
console.log(`${cpus()[0].model}, ${threads} threads, ${instructions}, ${blas}\n`);

for (const name of command.args.length > 0 ? command.args : namesIn(folder)) {
  const { title, run, slow } = await import(new URL(`${name}.js`, folder));
  if (slow && command.args.length === 0) {
    console.log(`Left out for its length: npm run bench -- ${name}\n`);
    continue;
  }
  console.log(`## ${title}\n`);
  await run(command.opts());
}
