import { once } from 'node:events';
import type { Command } from 'commander';
import { startWorker, WORKER_RULES, type WorkerOptions } from '../../cluster/worker.js';
import { addRuleFlags, type Flags, readRuleFlags, repeated } from '../options/rule-flags.js';
import type { Session } from '../session.js';

const { folder, data, lockSeconds } = WORKER_RULES;

export function define(command: Command, session: Session): void {
  command
    .description('do the jobs of "train --cluster" until interrupted')
    .requiredOption('--redis <url>', 'the Redis server, as redis://HOST:PORT')
    .option('--folder <folder>', folder.help, folder.default)
    .option('--data <folder>', `${data.help}; may be repeated`, repeated)
    .action((flags: Flags) => work(flags, session));
  addRuleFlags(command, { lockSeconds }).option('-q, --quiet', 'print nothing about jobs');
}

async function work(flags: Flags, { signal, notify }: Session): Promise<void> {
  const options = { redis: flags.redis, folder: flags.folder, data: flags.data, onLog: notify };
  const worker = await startWorker({
    ...options,
    ...readRuleFlags({ lockSeconds }, flags),
  } as WorkerOptions);
  if (!signal.aborted) await once(signal, 'abort');
  await worker.close();
}
