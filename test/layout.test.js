// The folders of lib/ import in one direction, as docs/architecture.md lists them.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/process.js';

const LIB = join(ROOT, 'lib');
const architecture = readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8');
const ORDER = [
  '',
  ...Array.from(architecture.matchAll(/^\| `lib\/(\w+)`/gm), ([, folder]) => folder),
];

const folderOf = (file) => (file.includes(sep) ? file.split(sep)[0] : '');
const files = readdirSync(LIB, { recursive: true }).filter(
  (file) => file.endsWith('.ts') && file !== 'index.ts',
);

test('every folder of lib/ has its place', () => {
  expect(new Set(files.map(folderOf))).toEqual(new Set(ORDER));
});

test('no file imports from a later folder, or from the package entry', () => {
  const upward = files.flatMap((file) => {
    const imports = readFileSync(join(LIB, file), 'utf8').matchAll(
      /(?:from |import\()'(\.[^']+)'/g,
    );
    return Array.from(imports, ([, path]) => join(dirname(file), path))
      .filter(
        (target) =>
          target === 'index.js' || ORDER.indexOf(folderOf(target)) > ORDER.indexOf(folderOf(file)),
      )
      .map((target) => `${file} imports ${target}`);
  });
  expect(upward).toEqual([]);
});
