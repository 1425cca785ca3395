// Runs the `ulmus` command as a user does.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

export const dataFile = (name) => fileURLToPath(new URL(`../../data/${name}`, import.meta.url));

/** The child, whose `ended` gives its exit `code` and what it wrote to standard error. */
export function startUlmus(args, options) {
  const child = spawn(process.execPath, [MAIN, ...args.map(String)], options);
  child.stdin.on('error', () => {});
  const ending = Promise.all([once(child, 'close'), text(child.stderr)]);
  return Object.assign(child, { ended: ending.then(([[code], stderr]) => ({ code, stderr })) });
}

export async function ulmus(args, { input = '', ...options } = {}) {
  const child = startUlmus(args, options);
  child.stdin.end(input);
  return { stdout: await text(child.stdout), ...(await child.ended) };
}

/** The output of a command that must succeed. */
export async function outputOf(args, options) {
  const { code, stdout, stderr } = await ulmus(args, options);
  expect(code, stderr).toBe(0);
  return stdout;
}

export async function resultOf(args, options) {
  return JSON.parse(await outputOf([...args, '--json'], options));
}
