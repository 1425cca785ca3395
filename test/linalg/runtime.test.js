import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { info, setThreads } from 'ulmus';
import { expect, test } from 'vitest';
import { cpuQuota } from '#lib/linalg/thread-limit';
import { expectRefusal } from '../support/expect.js';
import { runScript, temporaryFolder } from '../support/process.js';

test('info names the BLAS library, its core and the thread budget', () => {
  setThreads(3);
  expect(info()).toMatchObject({
    blas: expect.stringMatching(/^OpenBLAS \d/),
    core: expect.stringMatching(/./),
    threads: 3,
  });
  for (const bad of [0, 1.5, '2'])
    expectRefusal(() => setThreads(bad), 'INVALID_OPTION', /threads/);
});

test('ULMUS_THREADS sets the budget, and a bad value is named', async () => {
  const script = "import { info } from 'ulmus'; process.stdout.write(String(info().threads));";
  expect((await runScript(script, { ULMUS_THREADS: '5' })).stdout).toBe('5');
  expect((await runScript(script, { ULMUS_THREADS: 'many' })).stderr).toMatch(
    /ULMUS_THREADS .*'many'/,
  );
});

test.each([
  ['no control groups', {}, Infinity],
  [
    'version 2 without a limit',
    { 'proc/self/cgroup': '0::/\n', 'sys/fs/cgroup/cpu.max': 'max 100000\n' },
    Infinity,
  ],
  [
    "version 2, with a parent's lower limit",
    {
      'proc/self/cgroup': '0::/a/b\n',
      'sys/fs/cgroup/a/cpu.max': '150000 100000\n',
      'sys/fs/cgroup/a/b/cpu.max': '400000 100000\n',
    },
    1.5,
  ],
  [
    'version 1',
    {
      'proc/self/cgroup': '5:memory:/x\n3:cpu,cpuacct:/x\n',
      'sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us': '300000\n',
      'sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us': '100000\n',
    },
    3,
  ],
])("a container's CPU limit: %s", (_, files, expected) => {
  const root = temporaryFolder();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  expect(cpuQuota(root)).toBe(expected);
});
