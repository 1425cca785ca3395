#!/usr/bin/env node
// The `ulmus` command. Each file in commands/ exports `define`, which adds its flags and action.
import { Command, CommanderError } from 'commander';
import { packageVersion } from '../linalg/runtime.js';
import { EXIT, exitCodeOf } from './exit-codes.js';
import { Session } from './session.js';

type Loader = () => Promise<{ define(command: Command, session: Session): void }>;

/** In the order of the help page. Only the one that runs is loaded. */
const COMMANDS: Record<string, Loader> = {
  train: () => import('./commands/train.js'),
  predict: () => import('./commands/predict.js'),
  evaluate: () => import('./commands/evaluate.js'),
  tune: () => import('./commands/tune.js'),
  update: () => import('./commands/update.js'),
  shard: () => import('./commands/shard.js'),
  worker: () => import('./commands/worker.js'),
  inspect: () => import('./commands/inspect.js'),
  methods: () => import('./commands/methods.js'),
  export: () => import('./commands/export.js'),
  doctor: () => import('./commands/doctor.js'),
  bench: () => import('./commands/bench.js'),
};

const program = new Command('ulmus')
  .description('Train and use extreme learning machines on tables')
  .version(packageVersion())
  .exitOverride();
const session = new Session(program);

try {
  const [, , wanted] = process.argv;
  const listed = wanted === '--version' ? [] : Object.keys(COMMANDS);
  for (const name of Object.hasOwn(COMMANDS, wanted) ? [wanted] : listed)
    (await COMMANDS[name]()).define(program.command(name), session);
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode && EXIT.usage;
  else await session.fail(error, exitCodeOf(error));
}
