// Packs the prebuilt addons, installs them without scripts, and uses each as its platform would:
//   npm run test:platforms [-- PLATFORM...]
import { execFileSync, spawnSync } from 'node:child_process';
import {
  closeSync,
  cpSync,
  mkdirSync,
  openSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { RUNNERS } from './platforms/runners.js';
import { fail, run } from './shell.js';

const PROJECT = resolve('build/platforms');
const ULMUS = 'node_modules/ulmus/dist/cli/main.js';
const STEPS = [
  [ULMUS, 'doctor'],
  ['use.js'],
  [ULMUS, 'train', 'iris.csv', '--target', 'target', '--out', 'iris.safetensors', '--quiet'],
  [ULMUS, 'predict', 'iris.safetensors', 'iris.csv', '--out', 'predicted.csv'],
];

function install(platforms) {
  rmSync(PROJECT, { recursive: true, force: true });
  mkdirSync(PROJECT, { recursive: true });
  // This machine's addon makes the models that the others must agree with.
  const flags = [...new Set(['linux-x64', ...platforms])].map((name) => `--platform=${name}`);
  const options = { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] };
  const pack = ['scripts/package.js', `--out=${PROJECT}`, ...flags];
  const tarball = execFileSync(process.execPath, pack, options).trim();
  run(['node_modules/.bin/publint', 'run', '--strict', tarball]);
  writeFileSync(join(PROJECT, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  const quietly = ['--no-audit', '--no-fund'];
  run(['npm', 'install', `--prefix=${PROJECT}`, '--ignore-scripts', ...quietly, tarball]);
  rmSync(tarball);
  cpSync('scripts/platforms/use.js', join(PROJECT, 'use.js'));
  for (const name of ['digits', 'breast-cancer', 'wine', 'iris'])
    cpSync(`data/${name}.csv`, join(PROJECT, `${name}.csv`));
}

function runStep({ command: [program, ...args], env }, step) {
  // Under Wine, Node can write to a file, but not to a pipe of Linux.
  const log = join(PROJECT, 'step.log');
  const file = openSync(log, 'w');
  const options = { cwd: PROJECT, env: { ...process.env, ...env }, stdio: ['ignore', file, file] };
  const { status } = spawnSync(program, [...args, ...step], options);
  closeSync(file);
  console.error(readFileSync(log, 'utf8'));
  if (status !== 0) fail(`Failed: ${step.join(' ')}`);
}

const platforms = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(RUNNERS);
install(platforms);
runStep({ command: [process.execPath] }, ['use.js']);
for (const platform of platforms) {
  for (const [name, prepare] of Object.entries(RUNNERS[platform])) {
    console.error(`== ${platform}: ${name}`);
    const node = prepare(PROJECT);
    for (const step of STEPS) runStep(node, step);
  }
}
console.error(`The prebuilt package works on ${platforms.join(', ')}.`);
