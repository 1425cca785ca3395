// Serial and OpenMP builds of OpenBLAS, played by blas-builds.c.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { scratchFiles } from '../support/files.js';
import { ROOT, runNode, runScript } from '../support/process.js';

const SHIM = scratchFiles()('blas-builds.so');
const [SERIAL, PTHREADS, OPENMP] = ['0', '1', '2'];

/** The portable kernels leave every product to OpenBLAS. */
const SCRIPT = `
  import { ElmRegressor, Matrix } from 'ulmus';
  import { addon } from '#lib/linalg/addon';
  addon().selectInstructionSet('portable');
  const X = new Matrix(3000, 4, new Float64Array(12000).map((_, i) => Math.sin(i * i)));
  const fit = () => new ElmRegressor({ nodes: 30, ridge: 1 }).fitAsync(X, X.data.slice(0, 3000));
  for (const model of await Promise.all([fit(), fit()])) model.predict(X);`;

const envOf = (build: string) => ({
  LD_PRELOAD: `${process.env.LD_PRELOAD ?? ''} ${SHIM}`,
  BUILD: build,
  ULMUS_THREADS: '3',
});

async function countsOf(build: string) {
  const { stdout, stderr } = await runScript(SCRIPT, envOf(build));
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

describe.runIf(process.platform === 'linux')('with a build of OpenBLAS', () => {
  beforeAll(() => {
    const source = join(ROOT, 'test/native/blas-builds.c');
    const env = { ...process.env, LD_PRELOAD: '' };
    execFileSync('cc', ['-shared', '-fPIC', source, '-ldl', '-o', SHIM], { env });
  });

  test('that is serial, threads take turns, as they need not with another', async () => {
    const [serial, usual] = await Promise.all([SERIAL, PTHREADS].map(countsOf));
    expect(serial).toMatchObject({ calls: usual.calls, overlapping: 0 });
    expect(usual.overlapping).toBeGreaterThan(0);
  });

  test("that uses OpenMP, every calling thread has set OpenMP's count", async () => {
    const { calls, threaded } = await countsOf(OPENMP);
    expect([calls > 0, threaded]).toEqual([true, 0]);
  });

  test('doctor names it', async () => {
    const { stdout } = await runNode(['dist/cli/main.js', 'doctor'], { env: envOf(SERIAL) });
    expect(stdout).toMatch(/serial.*take turns/s);
  });
});
