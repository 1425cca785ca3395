// The folders of lib/ import in one direction, as docs/architecture.md lists them, and no file
// imports itself by way of others.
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
const modules = readdirSync(LIB, { recursive: true }).filter((file) => file.endsWith('.ts'));
const files = modules.filter((file) => file !== 'index.ts');

/** The modules that `file` names: for values or for types alone, at once or on demand. */
function importsOf(file) {
  const source = readFileSync(join(LIB, file), 'utf8');
  const imports = source.matchAll(/(?:from |import |import\(\s*)'(\.[^']+)\.js'/g);
  return Array.from(imports, ([, path]) => join(dirname(file), `${path}.ts`));
}

test('every folder of lib/ has its place', () => {
  expect(new Set(files.map(folderOf))).toEqual(new Set(ORDER));
});

test('no file imports from a later folder, or from the package entry', () => {
  const upward = files.flatMap((file) =>
    importsOf(file)
      .filter(
        (target) =>
          target === 'index.ts' || ORDER.indexOf(folderOf(target)) > ORDER.indexOf(folderOf(file)),
      )
      .map((target) => `${file} imports ${target}`),
  );
  expect(upward).toEqual([]);
});

test('no imports form a circle, not even those of types', () => {
  const [circles, seen] = [[], new Set()];
  function visit(file, path) {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' > '));
    if (seen.has(file)) return;
    seen.add(file);
    for (const target of importsOf(file)) visit(target, [...path, file]);
  }
  for (const file of modules) visit(file, []);
  expect(circles).toEqual([]);
});
