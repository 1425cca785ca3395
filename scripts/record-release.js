// Records a release in test/release/versions, to which the tests then hold all later code.
// Usage: node scripts/record-release.js BUILT_CHECKOUT
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { recordOnline } from '../test/release/recording/online.js';
import { recordShards } from '../test/release/recording/shards.js';
import { openCheckout } from '../test/release/surface/checkout.js';

if (process.argv.length !== 3)
  throw new Error('Give the folder of a built checkout of the release');
const [root, source] = [fileURLToPath(new URL('..', import.meta.url)), resolve(process.argv[2])];
const checkout = await openCheckout(source);
const folder = join(root, 'test/release/versions', checkout.version);
if (existsSync(folder)) throw new Error(`${folder} exists, and a record is never replaced`);

const listing = execFileSync(process.execPath, [
  join(root, 'test/release/surface/list.js'),
  source,
]);
for (const [name, record] of Object.entries({ online: recordOnline, shards: recordShards })) {
  mkdirSync(join(folder, name), { recursive: true });
  process.chdir(join(folder, name));
  await record(checkout);
}
writeFileSync(join(folder, 'surface.json'), listing);

/** Lines as sha256sum writes them, with paths from the root of the checkout `base`. */
function checksumsOf(base, path) {
  return readdirSync(path, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort()
    .map(
      (file) =>
        `${createHash('sha256').update(readFileSync(file)).digest('hex')}  ${relative(base, file)}\n`,
    );
}
const sums = [...checksumsOf(source, join(source, 'test/fixtures')), ...checksumsOf(root, folder)];
writeFileSync(join(folder, 'SHA256SUMS'), sums.join(''));
console.log(`Recorded ${relative(root, folder)}`);
