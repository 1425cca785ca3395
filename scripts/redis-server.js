// A redis-server program for the tests and the benchmark, which start it themselves.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { hasCommand } from './install/system-packages.js';
import { installSystemPackages, refreshPackageIndex } from './shell.js';

const FOLDER = fileURLToPath(new URL('../.cache/redis', import.meta.url));
const LAUNCHER = join(FOLDER, 'redis-server');
const LAUNCHER_TEXT = `#!/bin/sh
here=$(dirname "$0")
LD_LIBRARY_PATH=$(echo "$here"/usr/lib/*-linux-*) exec "$here/usr/bin/redis-server" "$@"
`;

function aptGet(...args) {
  const options = { cwd: FOLDER, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] };
  return execFileSync('apt-get', args, options);
}

/** The package, and those of its dependencies that this system lacks. */
function download() {
  const plan = aptGet('--simulate', '--no-install-recommends', 'install', 'redis-server');
  aptGet('download', ...Array.from(plan.matchAll(/^Inst (\S+)/gm), ([, name]) => name));
}

/** Installing Debian's package would also enable a service, so it is only unpacked. */
function unpack() {
  console.error(`Unpacking redis-server into ${FOLDER}`);
  mkdirSync(FOLDER, { recursive: true });
  try {
    download();
  } catch {
    refreshPackageIndex();
    download();
  }
  for (const file of readdirSync(FOLDER).filter((name) => name.endsWith('.deb'))) {
    execFileSync('dpkg-deb', ['--extract', file, '.'], { cwd: FOLDER });
    rmSync(join(FOLDER, file));
  }
  writeFileSync(LAUNCHER, LAUNCHER_TEXT, { mode: 0o755 });
}

/** The command: the system's if it has one. Other package managers than apt enable no service. */
export function redisServer() {
  if (hasCommand('redis-server')) return 'redis-server';
  if (!hasCommand('apt-get')) {
    installSystemPackages(['redis']);
    return 'redis-server';
  }
  if (!existsSync(LAUNCHER)) unpack();
  return LAUNCHER;
}
