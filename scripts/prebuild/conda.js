// Compilers, libraries and runtimes from conda-forge, each in a folder of its own under .cache.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { hasCommand } from '../install/system-packages.js';
import { fail, run } from '../shell.js';

export const CACHE = resolve('.cache/prebuild');

/** The folder `name` of the cache. `fill` makes it anew unless it was made whole from `specs`. */
export function cached(name, specs, fill) {
  const folder = join(CACHE, name);
  const stamp = join(folder, '.specs');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === `${specs}`) return folder;
  console.error(`Fetching ${specs.join(' ')}`);
  rmSync(folder, { recursive: true, force: true });
  fill(folder);
  writeFileSync(stamp, `${specs}`);
  return folder;
}

/** The prefix of an environment. `specs` are packages, and flags of micromamba. */
export function environment(name, ...specs) {
  return cached(name, specs, (prefix) => {
    if (!hasCommand('micromamba')) fail('This needs micromamba, to fetch from conda-forge.');
    const places = [`--root-prefix=${join(CACHE, 'mamba')}`, `--prefix=${prefix}`];
    const channel = ['--override-channels', '--channel=conda-forge'];
    run(['micromamba', 'create', '--yes', '--quiet', ...places, ...channel, ...specs]);
  });
}

/** The folder of licences that comes with an installed package. */
export function licencesOf(prefix, name) {
  const records = readdirSync(join(prefix, 'conda-meta'))
    .filter((file) => file.endsWith('.json'))
    .map((file) => JSON.parse(readFileSync(join(prefix, 'conda-meta', file), 'utf8')));
  return join(
    records.find((record) => record.name === name).extracted_package_dir,
    'info/licenses',
  );
}
