// Finds OpenBLAS: ULMUS_OPENBLAS_DIR, then pkg-config, then Homebrew's and the system's folders.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

const USUAL_PREFIXES = [
  '/opt/homebrew/opt/openblas',
  '/usr/local/opt/openblas',
  '/usr/local',
  '/usr',
];

function underPrefix(prefix) {
  const find = (folders, files) =>
    folders
      .map((folder) => join(prefix, folder))
      .find((folder) => files.some((file) => existsSync(join(folder, file))));
  const include = find(['include/openblas', 'include'], ['cblas.h']);
  const lib = find(['lib64', 'lib'], ['libopenblas.so', 'libopenblas.dylib']);
  if (!include || !lib) return undefined;
  return { cflags: `-I${include}`, libs: `-L${lib} -Wl,-rpath,${lib} -lopenblas` };
}

function fromPkgConfig() {
  const [cflags, libs] = ['--cflags', '--libs'].map((flag) =>
    spawnSync('pkg-config', [flag, 'openblas'], { encoding: 'utf8' }),
  );
  return libs.status === 0 ? { cflags: cflags.stdout.trim(), libs: libs.stdout.trim() } : undefined;
}

/** The compiler and linker flags, or undefined if OpenBLAS is not installed. */
export function findOpenBlas() {
  const override = process.env.ULMUS_OPENBLAS_DIR;
  if (!override) return fromPkgConfig() ?? USUAL_PREFIXES.map(underPrefix).find(Boolean);
  const found = underPrefix(resolve(override));
  if (found) return found;
  throw new Error(
    `ULMUS_OPENBLAS_DIR is ${override}, which lacks include/cblas.h or lib/libopenblas`,
  );
}
