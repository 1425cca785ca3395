// What only a whole process can show: exits, forks, terminated workers, threads and memory.
import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, runNode, runScript, temporaryFolder } from '../support/process.js';

const PRELUDE = `
  const { ElmRegressor, Matrix } = await import('ulmus');
  const data = (rows) => [
    new Matrix(rows, 2, new Float32Array(2 * rows).map((_, i) => Math.sin(i))),
    new Float32Array(rows).map((_, i) => i % 5),
  ];
  const model = (nodes) => new ElmRegressor({ nodes, ridge: 1 });
  /** Would take many minutes. */
  const endless = () => [model(4000), ...data(5_000_000)];
`;

async function outputOf(script, env) {
  const { stdout, ...ending } = await runScript(PRELUDE + script, {
    NO_COLOR: '1',
    FORCE_COLOR: undefined,
    ...env,
  });
  expect(ending).toEqual({ code: 0, signal: null, stderr: '' });
  return stdout.trim();
}

test('an idle library holds nothing that keeps the process alive', async () => {
  const script = `
    await (await model(500).fitAsync(...data(600))).predictAsync(data(600)[0]);
    // A timer that is not referenced fires only if something else keeps the process alive.
    setTimeout(() => console.log('kept alive'), 3000).unref();`;
  expect(await outputOf(script)).toBe('');
});

test('the process can exit in the middle of a fit', async () => {
  const script = `
    const [large, X, y] = endless();
    large.fitAsync(X, y, { onProgress: ({ fraction }) => fraction > 0.02 && process.exit(0) });`;
  expect(await outputOf(script)).toBe('');
});

test('child processes run during a fit, and both finish', async () => {
  const script = `
    const { execSync } = await import('node:child_process');
    let forks = 0;
    const timer = setInterval(() => { execSync('true'); forks++; }, 5);
    const fitted = await model(1000).fitAsync(...data(40_000));
    clearInterval(timer);
    console.log(fitted.isFitted, forks > 3);`;
  expect(await outputOf(script)).toBe('true true');
});

test('workers can load, fit and exit again and again, or be terminated in a fit', async () => {
  const inWorker = (body) => JSON.stringify(`(async () => { ${PRELUDE} ${body} })()`);
  const script = `
    const { Worker } = await import('node:worker_threads');
    const { once } = await import('node:events');
    const { setTimeout: sleep } = await import('node:timers/promises');
    const start = (source) => new Worker(source, { eval: true, execArgv: [] });
    for (let round = 0; round < 3; round++) {
      const short = [1, 2, 3].map(() => once(start(${inWorker('model(300).fit(...data(2000));')}), 'exit'));
      const long = start(${inWorker("const [large, X, y] = endless(); require('node:worker_threads').parentPort.postMessage(0); large.fit(X, y);")});
      await once(long, 'message');
      await sleep(150 * round);
      await long.terminate();
      console.log((await Promise.all(short)).join());
    }
    console.log(model(300).fit(...data(2000)).isFitted);`;
  expect(await outputOf(script)).toBe('0,0,0\n0,0,0\n0,0,0\ntrue');
});

test.runIf(process.platform === 'linux')(
  'threads stay bounded under 500 calls at once',
  async () => {
    const script = `
    const { readdirSync } = await import('node:fs');
    const fitted = model(500).fit(...data(600));
    const before = readdirSync('/proc/self/task').length;
    const calls = Array.from({ length: 500 }, (_, i) => i % 25 ? fitted.predictAsync(data(200)[0]) : model(50).fitAsync(...data(200)));
    await Promise.all(calls);
    console.log(readdirSync('/proc/self/task').length - before);`;
    // Two workers for each of the two lanes, and up to two helpers.
    expect(Number(await outputOf(script, { ULMUS_THREADS: '2' }))).toBeLessThanOrEqual(6);
  },
);

test('memory levels off in a loop that never yields', async () => {
  // Each fit uses over 1 MB, so keeping it all would take more than 800 MB.
  const script = `
    const [X, y] = data(400);
    const fitMany = (count) => { for (let i = 0; i < count; i++) model(360).fit(X, y); return process.memoryUsage.rss(); };
    const early = fitMany(200);
    console.log((fitMany(800) - early) / 1e6);`;
  expect(Number(await outputOf(script))).toBeLessThan(150);
});

test('a missing addon gives one error with the remedy', async () => {
  const copy = temporaryFolder();
  for (const name of ['package.json', 'dist'])
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  const script = `${PRELUDE} await model(5).fitAsync(...data(9)).catch((error) => console.log(error.code, error.message));`;
  const { stdout } = await runNode(['--input-type=module', '--eval', script], { cwd: copy });
  expect(stdout).toMatch(/^ADDON_UNAVAILABLE .*OpenBLAS.*npm rebuild ulmus/s);
});
