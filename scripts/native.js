// The development builds of the C++ code, with compiler warnings as errors:
//   kernels   checks and times the inner kernels
//   sanitize  runs the tests of the native code under AddressSanitizer and UBSan (Linux)
//   neon      cross-compiles the Arm kernels and checks them under qemu-user (Debian)
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { installSystemPackages, requireCommands, run } from './shell.js';

const JOBS = `${availableParallelism()}`;

function cmakeJs(folder, target, definitions = []) {
  requireCommands({ cmake: 'cmake' });
  const flags = definitions.map((name) => `--CD${name}=ON`);
  const paths = ['--directory=native', `--out=${folder}`, `--target=${target}`];
  run(['cmake-js', 'build', '--log-level=error', `--parallel=${JOBS}`, ...paths, ...flags]);
}

function kernels() {
  cmakeJs('build/kernels', 'kernels');
  run(['build/kernels/kernels']);
}

/** Tests a copy of the package around the instrumented addon, so the library needs no switch. */
function sanitize() {
  const emulate =
    process.arch === 'x64' && !readFileSync('/proc/cpuinfo', 'utf8').includes('avx512_vnni');
  if (emulate && !existsSync('/usr/include/simde')) installSystemPackages(['simde']);
  cmakeJs('build/sanitize', 'ulmus', [
    'ULMUS_SANITIZE',
    ...(emulate ? ['ULMUS_EMULATE_AVX512'] : []),
  ]);

  const copy = '.cache/sanitize';
  rmSync(copy, { recursive: true, force: true });
  for (const path of ['package.json', 'vitest.config.js', 'data', 'dist', 'test']) {
    cpSync(path, `${copy}/${path}`, { recursive: true });
  }
  cpSync('build/sanitize/Release/ulmus.node', `${copy}/build/Release/ulmus.node`);
  const library = (name) =>
    execFileSync('c++', [`-print-file-name=${name}`], { encoding: 'utf8' }).trim();
  run(['vitest', 'run', `--root=${copy}`, '--testTimeout=600000', ...SANITIZED_TESTS], {
    LD_PRELOAD: `${library('libasan.so')} ${library('libstdc++.so')}`,
    // Node itself leaks at exit. A refused allocation must reach the addon as an exception.
    ASAN_OPTIONS: 'detect_leaks=0:allocator_may_return_null=1',
  });
}

const SANITIZED_TESTS = [
  'test/native',
  'test/linalg',
  'test/kernels',
  'test/solvers',
  'test/estimator/conformance',
];

function neon() {
  requireCommands({
    cmake: 'cmake',
    'g++-aarch64-linux-gnu': 'aarch64-linux-gnu-g++',
    'qemu-user': 'qemu-aarch64',
  });
  const settings = {
    CMAKE_SYSTEM_NAME: 'Linux',
    CMAKE_CXX_COMPILER: 'aarch64-linux-gnu-g++',
    CMAKE_BUILD_TYPE: 'Release',
    CMAKE_EXE_LINKER_FLAGS: '-static',
  };
  run([
    'cmake',
    '-Snative',
    '-Bbuild/neon',
    ...Object.entries(settings).map(([name, value]) => `-D${name}=${value}`),
  ]);
  run(['cmake', '--build', 'build/neon', '--parallel', JOBS]);
  // The first processor has the dot-product extension. The second lacks it, and must do without.
  for (const [cpu, best] of [
    ['max', 'neon-dotprod'],
    ['cortex-a53', 'portable'],
  ]) {
    const output = execFileSync('qemu-aarch64', ['-cpu', cpu, 'build/neon/kernels', '--check'], {
      encoding: 'utf8',
    });
    console.error(`${cpu}:\n${output}`);
    if (!output.startsWith(best)) throw new Error(`Expected ${best} to be chosen on ${cpu}`);
  }
}

({ kernels, sanitize, neon })[process.argv[2]]();
