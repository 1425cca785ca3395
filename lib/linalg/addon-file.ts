// Finds the addon: the prebuilt one of this platform if the package has any, or else the compiled one.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { messageOf, UlmusError } from '../errors.js';

export type NativeFunction = (...args: unknown[]) => unknown;

const PLATFORM = `${process.platform}-${process.arch}`;
const COMPILED = 'build/Release/ulmus.node';
const PREBUILT = `prebuilds/${PLATFORM}/ulmus.node`;

const IN_A_BUNDLE = [
  'Ulmus seems to have been bundled, and cannot find its own files.',
  'Keep "ulmus" external, and install it beside the bundle:',
  '- esbuild: --external:ulmus',
  '- webpack: externals. Rollup: external. Vite: ssr.external. Next.js: serverExternalPackages.',
];
const NOT_PREBUILT = [
  `This package has no addon that runs here (${PLATFORM}). Those for Linux need glibc, not musl.`,
  'Install Ulmus from a git URL instead, which compiles one.',
];
const NOT_COMPILED = [
  'To build it:',
  '- Install OpenBLAS: "apt-get install libopenblas-dev pkg-config" or "brew install openblas".',
  '- Allow the install script of Ulmus and run "npm rebuild ulmus --ignore-scripts=false".',
  '- In a clone of Ulmus, run "npm run setup" instead.',
];

function packageFile(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

/** In a bundle this module has the URL of other code, or none. */
function isBundled(): boolean {
  try {
    return JSON.parse(readFileSync(packageFile('package.json'), 'utf8')).name !== 'ulmus';
  } catch {
    return true;
  }
}

function explain(cause: unknown): string[] {
  if (isBundled()) return IN_A_BUNDLE;
  return [
    `The native addon of Ulmus cannot be loaded: ${messageOf(cause).split('\n')[0]}`,
    ...(existsSync(packageFile('prebuilds')) ? NOT_PREBUILT : NOT_COMPILED),
  ];
}

export function requireAddon(): Record<string, NativeFunction> {
  try {
    const path = packageFile(existsSync(packageFile('prebuilds')) ? PREBUILT : COMPILED);
    return createRequire(import.meta.url)(path);
  } catch (cause) {
    throw new UlmusError('ADDON_UNAVAILABLE', explain(cause).join('\n'), { cause });
  }
}
