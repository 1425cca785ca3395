// Runs each measurement in a process of its own, so that none inherits memory or warm caches.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { info } from 'ulmus';
import { installSystemPackages, run } from '../../scripts/shell.js';

const pathTo = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const ENVIRONMENT = pathTo('../../.cache/peers');
const PYTHON = `${ENVIRONMENT}/bin/python`;

/** Holds OpenBLAS, NumPy and (in trial-process.js) Ulmus to the instructions of an AVX2 processor. */
const HELD_TO_AVX2 = {
  OPENBLAS_CORETYPE: 'Haswell',
  NPY_DISABLE_CPU_FEATURES: 'X86_V4 AVX512_ICL AVX512_SPR',
  ULMUS_BENCH_INSTRUCTIONS: 'avx2',
};

const settings = { runs: 1, avx2: false };

/** From now on, every timed trial runs `runs` times, and with `avx2` every side is held to AVX2. */
export function configureTrials({ runs, avx2 = false }) {
  Object.assign(settings, { runs, avx2 });
}

/** The run of median time, or the faster of the middle two. */
function medianRun(results) {
  return results.toSorted((a, b) => a.seconds - b.seconds)[Math.floor((results.length - 1) / 2)];
}

function repeated(command, args) {
  const results = [resultOf(command, args)];
  while (results.length < settings.runs && 'seconds' in results[0])
    results.push(resultOf(command, args));
  return medianRun(results);
}

/**
 * Runs `{ name: () => a trial }` side after side, round after round, so that a drift in the machine's
 * speed meets all alike. Gives each side's median run under its name.
 */
export function alternate(sides) {
  const { runs } = settings;
  settings.runs = 1;
  const rounds = Array.from({ length: runs }, () => Object.values(sides).map((side) => side()));
  settings.runs = runs;
  return Object.fromEntries(
    Object.keys(sides).map((name, k) => [name, medianRun(rounds.map((round) => round[k]))]),
  );
}

/** Each side gets the same threads. A trial prints its result as the last line of its output. */
function resultOf(command, args) {
  // These would keep a peer's OpenBLAS from choosing its best kernels.
  const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, ...inherited } = process.env;
  const env = {
    ...inherited,
    ULMUS_THREADS: `${info().threads}`,
    ...(settings.avx2 && HELD_TO_AVX2),
  };
  const child = spawnSync(command, args, { env, encoding: 'utf8', stdio: ['ignore', 'pipe', 2] });
  if (child.status !== 0) throw new Error(`A trial failed: ${args.join(' ')}`);
  return JSON.parse(child.stdout.trim().split('\n').at(-1));
}

/** Calls the export `name` of a module with JSON arguments. The result gains the BLAS `core`. */
export function trial(moduleUrl, name, ...args) {
  return repeated(process.execPath, [
    pathTo('trial-process.js'),
    moduleUrl,
    name,
    JSON.stringify(args),
  ]);
}

/** As `trial`, for the function `name` of bench/peers/MODULE.py. */
export function peerTrial(module, name, ...args) {
  preparePython();
  return repeated(PYTHON, [pathTo('../peers/trial.py'), module, name, JSON.stringify(args)]);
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
