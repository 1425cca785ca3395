// Writes a tarball with prebuilt addons and no install script, and prints its path:
//   npm run package -- --out FOLDER [--platform linux-x64]...
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { prebuild, RECIPES } from './prebuild/addons.js';
import { fail } from './shell.js';

const STAGE = 'build/package';
const KNOWN = Object.keys(RECIPES);

function readFlags() {
  const options = {
    out: { type: 'string', default: '.' },
    platform: { type: 'string', multiple: true, default: KNOWN },
  };
  const { out, platform: platforms } = parseArgs({ options }).values;
  const unknown = platforms.find((platform) => !KNOWN.includes(platform));
  if (unknown) fail(`There is no recipe for ${unknown}, only for ${KNOWN.join(', ')}.`);
  // npm runs a script in the project's folder, wherever it was called from.
  return { out: resolve(process.env.INIT_CWD ?? '.', out), platforms };
}

/** Without all that serves to compile. */
function prebuiltManifest() {
  const { scripts, devDependencies, allowScripts, overrides, ...manifest } = JSON.parse(
    readFileSync('package.json', 'utf8'),
  );
  const { 'node-addon-api': _, ...dependencies } = manifest.dependencies;
  const samples = manifest.files.filter((path) => path.startsWith('data/'));
  return { ...manifest, files: [...samples, 'dist', 'prebuilds'], dependencies };
}

const { out, platforms } = readFlags();
if (process.platform !== 'linux' || process.arch !== 'x64')
  fail('The compilers of the prebuilt addons run on Linux x64.');

rmSync(STAGE, { recursive: true, force: true });
for (const platform of platforms) prebuild(platform, join(STAGE, 'prebuilds', platform));
for (const path of ['data', 'dist', 'README.md', 'LICENSE'])
  cpSync(path, join(STAGE, path), { recursive: true });
writeFileSync(join(STAGE, 'package.json'), JSON.stringify(prebuiltManifest(), null, 2));
mkdirSync(out, { recursive: true });
const pack = ['pack', '--loglevel=warn', `--pack-destination=${out}`];
console.log(join(out, execFileSync('npm', pack, { cwd: STAGE, encoding: 'utf8' }).trim()));
