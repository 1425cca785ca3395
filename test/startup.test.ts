// What a program may never use is loaded on first use. `npm run bench -- startup` has the times.
import { expect, test } from 'vitest';
import { runScript } from './support/process.js';

/** Prints what each ES module imports. */
const HOOK = `
  import { writeSync } from 'node:fs';
  export function resolve(specifier, context, next) {
    writeSync(1, specifier + '\\n');
    return next(specifier, context);
  }`;

/** CommonJS modules and addons pass no hook, so they are read from the cache. */
const SCRIPT = `
  import { createRequire, register } from 'node:module';
  const { cache } = createRequire(import.meta.url);
  register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(HOOK)}`)});
  const { ElmRegressor, readTable } = await import('ulmus');
  console.log(Object.keys(cache).join('\\n'));
  console.log('first use');
  await readTable('data/letter.csv.gz');
  await new ElmRegressor({ nodes: 2 }).fitAsync([[0], [1], [2]], [0, 1, 2]);
  console.log(Object.keys(cache).join('\\n'));`;

const isPackage = (specifier: string): boolean => !/^(?:\.|node:|ulmus$|$)/.test(specifier);

test('the import loads no package, reader, pool or addon; their first use does', async () => {
  const { stdout, stderr, code } = await runScript(SCRIPT);
  expect(code, stderr).toBe(0);
  const [atImport, later] = stdout.split('first use');
  expect(atImport.split('\n').filter(isPackage)).toEqual([]);
  for (const part of [
    'node:zlib',
    'detect.js',
    'delimited.js',
    'csv-parse',
    'piscina',
    'ulmus.node',
  ]) {
    expect(atImport).not.toContain(part);
    expect(later).toContain(part);
  }
});
