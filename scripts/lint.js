// Biome and clang-format on all code, and the compiler on lib/. With --write, fixes what it can.
import { readdirSync } from 'node:fs';
import { run } from './shell.js';

const write = process.argv.includes('--write');
const nativeFiles = readdirSync('native', { recursive: true })
  .filter((file) => /\.(cpp|h)$/.test(file))
  .map((file) => `native/${file}`);

run(['clang-format', ...(write ? ['-i'] : ['--dry-run', '--Werror']), ...nativeFiles]);
run(['biome', 'check', '--error-on-warnings', ...(write ? ['--write'] : [])]);
run(['tsc', '--noEmit']);
