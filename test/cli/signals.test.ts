import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runScript, temporaryFolder } from '../support/process.js';

/** A command that is signalled in the middle of writing a file, and never yields again. */
const busyCommand = (out: string, signal: string): string => `
  import { Command } from 'commander';
  import { writeAtomically } from '#lib/atomic-file';
  import { Session } from '#lib/cli/session';
  async function* content() {
    yield 'the first part';
    process.kill(process.pid, '${signal}');
    for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  }
  const program = new Command().action(() => writeAtomically(${JSON.stringify(out)}, content()));
  new Session(program);
  await program.parseAsync([], { from: 'user' });`;

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
])('%s ends a command that is busy, and leaves no partial file', async (signal, code) => {
  const folder = temporaryFolder();
  const ending = await runScript(busyCommand(join(folder, 'résultat.csv'), signal));
  expect(ending).toMatchObject({ code, stderr: '' });
  expect(readdirSync(folder)).toEqual([]);
});
