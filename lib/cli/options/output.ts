// The flags that say where results go, and in what form.
import { access, constants, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { fileError, UlmusError } from '../../errors.js';

/** Session reads both of them. */
export function addOutputFlags(command: Command): Command {
  return command
    .optionsGroup('Output:')
    .option('--json', 'print the result as JSON')
    .option('-q, --quiet', 'print no notices and no progress');
}

/** Refuses before any long work a path that cannot be written, or that is one of the inputs. */
export async function checkOutput(path: string, inputs: readonly string[]): Promise<void> {
  const [output, ...others] = await Promise.all(
    [path, ...inputs].map((name) => stat(name).catch(() => undefined)),
  );
  if (
    output?.isFile() &&
    others.some((input) => input?.dev === output.dev && input.ino === output.ino)
  )
    throw new UlmusError('INVALID_OPTION', `${path} is an input, and is not overwritten`);
  if (output?.isDirectory()) throw fileError('write', path, 'it is a folder');
  await access(output && !output.isFile() ? path : dirname(path), constants.W_OK).catch(
    (error: unknown) => {
      throw fileError('write', path, error);
    },
  );
}
