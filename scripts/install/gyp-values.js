// Prints one value for binding.gyp: `sources`, `cflags` or `libs`.
import { readdirSync } from 'node:fs';
import { findOpenBlas } from './openblas.js';
import { installAdvice } from './system-packages.js';

function value(name) {
  if (name === 'sources') {
    return readdirSync('native', { recursive: true })
      .filter((file) => file.endsWith('.cpp') && !file.startsWith('bench'))
      .map((file) => `native/${file}`)
      .sort()
      .join(' ');
  }
  const flags = findOpenBlas();
  if (!flags) throw new Error(`Ulmus needs OpenBLAS; ${installAdvice(['openblas', 'pkg-config'])}`);
  return flags[name];
}

console.log(value(process.argv[2]));
