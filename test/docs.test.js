// Runs the examples of the README and the docs, each in a scratch project that depends on Ulmus.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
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
import { describe, expect, onTestFinished, test } from 'vitest';
import { ROOT, runNode, temporaryFolder } from './support/process.js';

const pages = [
  'README.md',
  'CHANGELOG.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true }).map((file) => join('docs', file)),
].filter((file) => file.endsWith('.md'));

function scratchProject() {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/ulmus'));
  for (const name of readdirSync(join(ROOT, 'node_modules'))) {
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name));
  }
  return folder;
}

const isCommands = (code) =>
  code
    .replaceAll('\\\n', '')
    .trim()
    .split('\n')
    .every((line) => /^(?:ulmus|awk) /.test(line));

/** The name under which the tutorial has its reader save a program. */
const fileOf = (code) => /^\/\/ (\w+\.mjs)\n/.exec(code)?.[1];

test('the tutorial trains a good model, and serves it', async () => {
  const [cwd, text] = [scratchProject(), readFileSync(join(ROOT, 'docs/tutorial.md'), 'utf8')];
  await promisify(execFile)('sh', ['-ec', /^\$ (cp .*)$/m.exec(text)[1]], { cwd });
  for (const [, code] of text.matchAll(/^```js\n(.*?)^```/gms))
    writeFileSync(join(cwd, fileOf(code)), code);
  const { stdout } = await runNode(['train.mjs'], { cwd });
  expect(Number(/wines: ([\d.]+)/.exec(stdout)[1])).toBeGreaterThan(0.9);

  const server = spawn(process.execPath, ['serve.mjs'], {
    cwd,
    env: { ...process.env, PORT: '0' },
  });
  onTestFinished(() => server.kill('SIGKILL'));
  const [address] = await once(server.stdout, 'data');
  const answers = await runNode(['ask.mjs'], { cwd, env: { PORT: new URL(`${address}`).port } });
  expect(answers.stdout).toMatch(/^200 { variety: 1, probability: 0\.9.*^400 .*malic_acid/ms);
});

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

  test.each(blocks.filter(({ language, code }) => language === 'js' && !fileOf(code)))(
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
