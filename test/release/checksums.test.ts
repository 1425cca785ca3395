// Fixtures stand for files that users hold. New ones may come, but none may change or go.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/process.js';
import { recordedPath, VERSIONS } from './versions.js';

test.each(VERSIONS)('the fixtures and the record of %s are as they were', (version) => {
  const lines = readFileSync(recordedPath(version, 'SHA256SUMS'), 'utf8').trim().split('\n');
  const found = lines.map((line) => {
    const [, path] = line.split('  ');
    return `${createHash('sha256')
      .update(readFileSync(join(ROOT, path)))
      .digest('hex')}  ${path}`;
  });
  expect(found).toEqual(lines);
});
