// Builds dist/ from lib/.
import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { run } from './shell.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });
run([process.execPath, 'node_modules/typescript/bin/tsc']);

// The bundler does not run on Node before 20.19, and the compiler's output is complete without it.
const bundler = await import('./bundle.js').catch(({ message }) =>
  console.error(`The modules stay apart, so Ulmus will load more slowly: ${message}`),
);
await bundler?.bundle(resolve('dist'));
