// What `npm install` does in a clone, and so also for a git URL.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/process.js';

const read = (name: string) => JSON.parse(readFileSync(join(ROOT, name), 'utf8'));
const [{ allowScripts }, { packages }] = [read('package.json'), read('package-lock.json')];

// Its script downloads GPU libraries. npm 10 knows no allowScripts, but runs only the scripts that
// the lock file marks, so take the mark out again after an upgrade of this package.
test('the install script of onnxruntime-node never runs', () => {
  expect(allowScripts['onnxruntime-node']).toBe(false);
  expect(packages['node_modules/onnxruntime-node']).not.toHaveProperty('hasInstallScript');
});

test('no locked package needs a later Node than 20', () => {
  const isTooNew = (path: string): boolean =>
    /^>=\s*v?(?:2[1-9]|[3-9]\d)[\d.]*$/.test(packages[path].engines?.node ?? '');
  expect(Object.keys(packages).filter(isTooNew)).toEqual([]);
});
