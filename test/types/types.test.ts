import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CATALOG } from '#lib/workflow/catalog';
import { ROOT, runNode, temporaryFolder } from '../support/process.js';

const SILENT = { code: 0, stdout: '', stderr: '' };
const DIST = join(ROOT, 'dist');

const compile = (project: string) =>
  runNode(['node_modules/typescript/bin/tsc', '--project', project]);

test("the programs in consumer/ compile in a user's project, with declarations", async () => {
  const project = temporaryFolder();
  cpSync(join(ROOT, 'test/types/consumer'), project, { recursive: true });
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  // A copy, because through a link the compiler could name any file by its real path.
  const installed = join(project, 'node_modules/ulmus');
  cpSync(DIST, join(installed, 'dist'), {
    recursive: true,
    filter: (path) => !path.endsWith('.js'),
  });
  cpSync(join(ROOT, 'package.json'), join(installed, 'package.json'));
  expect(await compile(project)).toMatchObject(SILENT);
});

test('the tests in TypeScript compile', async () => {
  expect(await compile('test')).toMatchObject(SILENT);
});

test('the options types agree with the rules', async () => {
  expect(await runNode(['scripts/option-types.js', '--check'])).toMatchObject(SILENT);
});

test("each estimator's constructor takes its own options type", () => {
  const declarations = readdirSync(DIST, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.d.ts'))
    .map((file) => readFileSync(join(DIST, file), 'utf8'))
    .join('');
  const constructors = [...CATALOG.keys()].map((name) => `constructor(options?: ${name}Options`);
  expect(constructors.filter((text) => !declarations.includes(text))).toEqual([]);
});

test("a declared option carries its rule's meaning, range and default", () => {
  expect(readFileSync(join(DIST, 'option-types.d.ts'), 'utf8')).toMatch(
    /type ElmClassifierOptions = \{\s+\/\*\* Hidden nodes\. .*at least 1\. Default: 1000\. \*\/\s+nodes\?: number/,
  );
});
