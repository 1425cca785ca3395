// Runs each measurement in a process of its own, so that none inherits memory or warm caches.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { info } from 'ulmus';
import { installSystemPackages, run } from '../../scripts/shell.js';

const pathTo = (relative) => fileURLToPath(new URL(relative, import.meta.url));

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
  const script = pathTo('../peers/trial.py');
  return repeated(preparePython(module), [script, module, name, JSON.stringify(args)]);
}

/** Gives the interpreter. A heavy peer lists its packages in MODULE.txt, and gets its own. */
function preparePython(module) {
  const isHeavy = existsSync(pathTo(`../peers/${module}.txt`));
  const requirements = pathTo(`../peers/${isHeavy ? module : 'requirements'}.txt`);
  const environment = pathTo(`../../.cache/peers${isHeavy ? `-${module}` : ''}`);
  const [python, stamp] = [`${environment}/bin/python`, `${environment}/installed.txt`];
  const wanted = readFileSync(requirements, 'utf8');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return python;
  console.error(`Installing the Python peers into ${environment}.`);
  if (spawnSync('python3', ['-c', 'import ensurepip']).status !== 0)
    installSystemPackages(['venv']);
  run(['python3', '-m', 'venv', environment]);
  run([python, '-m', 'pip', 'install', '--quiet', '--requirement', requirements]);
  writeFileSync(stamp, wanted);
  return python;
}
