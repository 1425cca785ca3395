// The package's install script: compiles the addon. It never installs system packages.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { runningNodeDirectory } from './node-headers.js';
import { findOpenBlas } from './openblas.js';
import { installAdvice } from './system-packages.js';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** A clone has its own node-gyp; an installed copy uses the package manager's. */
function nodeGyp() {
  try {
    return [process.execPath, createRequire(import.meta.url).resolve('node-gyp/bin/node-gyp.js')];
  } catch {
    const bundled = process.env.npm_config_node_gyp;
    return bundled && existsSync(bundled) ? [process.execPath, bundled] : ['node-gyp'];
  }
}

function build() {
  if (!findOpenBlas()) {
    throw new Error(
      `OpenBLAS was not found. To get it, ${installAdvice(['openblas', 'pkg-config'])}\n` +
        'Then install Ulmus again. For a copy elsewhere, set ULMUS_OPENBLAS_DIR to its prefix.',
    );
  }
  // node-gyp lets npm's settings override its flags, and they may name another Node's headers.
  const nodedir = runningNodeDirectory();
  const env = { ...process.env, ...(nodedir && { npm_config_nodedir: nodedir }) };
  const [command, ...prefix] = nodeGyp();
  const args = ['configure', 'build', '--loglevel=error', `--jobs=${availableParallelism()}`];
  const { status } = spawnSync(command, [...prefix, ...args], { cwd: root, env, stdio: 'inherit' });
  if (status !== 0)
    throw new Error('The build failed. It needs a C++17 compiler, make and Python 3.');
}

try {
  build();
} catch (error) {
  console.error(`ulmus: ${error.message}`);
  process.exitCode = 1;
}
