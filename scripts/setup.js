// Prepares a clone: system packages, npm packages, the addon and dist/. Does only what is missing.
// With --redis it also provides the server that the cluster tests start for themselves.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { findOpenBlas } from './install/openblas.js';
import { hasCommand } from './install/system-packages.js';
import { redisServer } from './redis-server.js';
import { installSystemPackages, run } from './shell.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function installBuildTools() {
  const missing = ['make', 'python3', 'pkg-config'].filter((command) => !hasCommand(command));
  installSystemPackages(findOpenBlas() ? missing : ['openblas', ...missing]);
}

function installNpmPackages() {
  const stamp = 'node_modules/.installed-lock';
  const lock = readFileSync('package-lock.json', 'utf8');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === lock) return;
  console.error('Installing npm packages.');
  run(['npm', 'ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
  writeFileSync(stamp, lock);
}

function build() {
  if (!existsSync('build/Release/ulmus.node')) console.error('Compiling the addon.');
  run([process.execPath, 'scripts/install/build-addon.js'], { MAKEFLAGS: '--silent' });
  run([process.execPath, 'scripts/build.js']);
}

installBuildTools();
if (process.argv.includes('--redis')) redisServer();
installNpmPackages();
build();
