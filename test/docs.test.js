// Runs the examples of the README and the docs, each in a scratch project that holds data/.
import { execFile } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { ROOT, runNode, temporaryFolder } from './support/process.js';

const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true }).map((file) => join('docs', file)),
].filter((file) => file.endsWith('.md'));

function scratchProject() {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/ulmus'));
  for (const name of readdirSync(join(ROOT, 'node_modules'))) {
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name));
  }
  symlinkSync(join(ROOT, 'data'), join(folder, 'data'));
  return folder;
}

const isCommands = (code) =>
  code
    .replaceAll('\\\n', '')
    .trim()
    .split('\n')
    .every((line) => /^(?:ulmus|awk) /.test(line));

describe.each(pages)('%s', (page) => {
  const text = readFileSync(join(ROOT, page), 'utf8');
  const blocks = Array.from(
    text.matchAll(/^```(js|sh)\n(.*?)^```/gms),
    ({ 1: language, 2: code, index }) => ({
      language,
      code,
      line: text.slice(0, index).split('\n').length,
    }),
  );

  test('links to files that exist', () => {
    const targets = Array.from(
      text.matchAll(/\]\((?!https?:)([^)#\s]+)[^)\s]*\)/g),
      ([, target]) => target,
    );
    expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
  });

  test.each(blocks.filter(({ language }) => language === 'js'))(
    'the program at line $line runs',
    async ({ code }) => {
      const cwd = scratchProject();
      writeFileSync(join(cwd, 'example.mjs'), code);
      expect(await runNode(['example.mjs'], { cwd })).toMatchObject({ code: 0, stderr: '' });
    },
  );

  test.each(blocks.filter(({ language, code }) => language === 'sh' && isCommands(code)))(
    'the commands at line $line run',
    async ({ code }) => {
      const script = `ulmus() { "${process.execPath}" "${ROOT}/dist/cli/main.js" "$@"; }\n${code}`;
      await expect(
        promisify(execFile)('sh', ['-ec', script], { cwd: scratchProject() }),
      ).resolves.toBeDefined();
    },
  );
});
