// Compiles the addon for a platform, from the sources and with the flags of binding.gyp.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import nodeApi from 'node-api-headers';
import { run } from '../shell.js';
import { linuxRecipe } from './linux.js';
import { windowsRecipe } from './windows.js';

/**
 * By Node's names. A recipe fetches its tools, and gives the `compiler`, its further `flags`, the
 * `libraries` to link, and the `files` that go beside the addon.
 */
export const RECIPES = {
  'linux-x64': () => linuxRecipe('x86_64', 'linux-64'),
  'linux-arm64': () => linuxRecipe('aarch64', 'linux-aarch64'),
  'win32-x64': windowsRecipe,
};

/** gyp replaces `<!(command)` and `<!@(command)` with what the command prints. */
function expanded(item) {
  const command = /^<!@?\((.*)\)$/.exec(item)?.[1];
  return command ? execSync(command, { encoding: 'utf8' }).trim() : item;
}

function gypTarget() {
  const [target] = JSON.parse(readFileSync('binding.gyp', 'utf8').replace(/^\s*#.*/gm, '')).targets;
  return {
    sources: target.sources.map(expanded),
    flags: [
      ...target.include_dirs.map((folder) => `-I${expanded(folder)}`),
      ...target.defines.map((name) => `-D${name}`),
      // The flags that a command gives are those of the system's OpenBLAS.
      ...target.variables.compiler_flags.filter((flag) => !flag.startsWith('<!')),
    ],
  };
}

/** Writes the addon, and all that belongs with it, to the folder `out`. */
export function prebuild(platform, out) {
  const [recipe, { sources, flags }] = [RECIPES[platform](), gypTarget()];
  const CXXFLAGS = [...flags, `-I${nodeApi.include_dir}`, ...recipe.flags].join(' ');
  // Objects are kept for as long as the flags stay the same.
  const hash = createHash('sha256').update(CXXFLAGS).digest('hex').slice(0, 8);
  const variables = {
    FOLDER: `build/prebuild/${platform}-${hash}`,
    SOURCES: sources.join(' '),
    CXX: recipe.compiler,
    CXXFLAGS,
    LDLIBS: recipe.libraries.join(' '),
  };
  console.error(`Compiling the addon for ${platform}.`);
  const make = ['make', '--silent', `--jobs=${availableParallelism()}`];
  run([...make, '--file=scripts/prebuild/Makefile'], variables);
  const files = {
    'ulmus.node': join(variables.FOLDER, 'ulmus.node'),
    'licences/node-addon-api/LICENSE.md': 'node_modules/node-addon-api/LICENSE.md',
    ...recipe.files,
  };
  for (const [name, source] of Object.entries(files))
    cpSync(source, join(out, name), { recursive: true, dereference: true });
}
