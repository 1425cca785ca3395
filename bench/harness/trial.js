// Runs each measurement in a process of its own, so that none inherits memory or warm caches.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { info } from 'ulmus';
import { installSystemPackages, run } from '../../scripts/shell.js';

const pathTo = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const ENVIRONMENT = pathTo('../../.cache/peers');
const PYTHON = `${ENVIRONMENT}/bin/python`;

let runs = 1;

/** From now on, every timed trial of every side runs `count` times, and its fastest run counts. */
export function repeatTrials(count) {
  runs = count;
}

function bestOf(command, args) {
  let best = resultOf(command, args);
  for (let done = 1; done < runs && 'seconds' in best; done++) {
    const result = resultOf(command, args);
    if (result.seconds < best.seconds) best = result;
  }
  return best;
}

/** Each side gets the same threads. A trial prints its result as the last line of its output. */
function resultOf(command, args) {
  const env = { ...process.env, ULMUS_THREADS: `${info().threads}` };
  const child = spawnSync(command, args, { env, encoding: 'utf8', stdio: ['ignore', 'pipe', 2] });
  if (child.status !== 0) throw new Error(`A trial failed: ${args.join(' ')}`);
  return JSON.parse(child.stdout.trim().split('\n').at(-1));
}

/** Calls the export `name` of a module with JSON arguments. The result gains the BLAS `core`. */
export function trial(moduleUrl, name, ...args) {
  return bestOf(process.execPath, [
    pathTo('trial-process.js'),
    moduleUrl,
    name,
    JSON.stringify(args),
  ]);
}

/** As `trial`, for the function `name` of bench/peers/MODULE.py. */
export function peerTrial(module, name, ...args) {
  preparePython();
  return bestOf(PYTHON, [pathTo('../peers/trial.py'), module, name, JSON.stringify(args)]);
}

function preparePython() {
  const requirements = pathTo('../peers/requirements.txt');
  const [wanted, stamp] = [readFileSync(requirements, 'utf8'), `${ENVIRONMENT}/installed.txt`];
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  console.error('Installing the Python peers into .cache/peers.');
  if (spawnSync('python3', ['-c', 'import ensurepip']).status !== 0)
    installSystemPackages(['venv']);
  run(['python3', '-m', 'venv', ENVIRONMENT]);
  run([PYTHON, '-m', 'pip', 'install', '--quiet', '--requirement', requirements]);
  writeFileSync(stamp, wanted);
}
