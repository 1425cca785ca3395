import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ElmClassifier, ElmRegressor, Matrix } from 'ulmus';
import { expect, test } from 'vitest';
import { zeros } from '#lib/linalg/matrix';
import { memoryRoom } from '#lib/linalg/memory-limits';
import { expectRefusal } from '../support/expect.js';
import { ROOT, temporaryFolder } from '../support/process.js';

test.each([
  [
    "a parent group's limit, less what its other processes hold",
    {
      'proc/self/cgroup': '0::/a/b\n',
      'sys/fs/cgroup/a/memory.max': '9000\n',
      'sys/fs/cgroup/a/memory.current': '5000\n',
      'sys/fs/cgroup/a/memory.stat': 'anon 4700\ninactive_file 100\nactive_file 200\n',
      'sys/fs/cgroup/a/b/memory.max': 'max\n',
    },
    4300,
    /control group/,
  ],
  [
    'a group of version 1',
    {
      'proc/self/cgroup': '5:memory:/x\n3:cpu,cpuacct:/x\n',
      'sys/fs/cgroup/memory/memory.limit_in_bytes': '9223372036854771712\n',
      'sys/fs/cgroup/memory/x/memory.limit_in_bytes': '9000\n',
      'sys/fs/cgroup/memory/x/memory.usage_in_bytes': '2000\n',
      'sys/fs/cgroup/memory/x/memory.stat': 'inactive_file 1\ntotal_inactive_file 500\n',
    },
    7500,
    /control group/,
  ],
  [
    'a limit on data',
    {
      'proc/self/limits': 'Max data size   9000  unlimited  bytes\nMax address space  unlimited\n',
      'proc/self/status': 'VmSize:\t 900 kB\nVmData:\t 2 kB\n',
    },
    6952,
    /ulimit -d/,
  ],
])('the room for memory heeds %s', (_, files, bytes, where) => {
  const root = temporaryFolder();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  expect(memoryRoom(root)).toEqual({ bytes, where: expect.stringMatching(where) });
});

// AddressSanitizer reserves more address space than any limit allows.
test.runIf(process.platform === 'linux' && !process.env.ASAN_OPTIONS)(
  'a fit that would pass the limit on address space is refused at once',
  () => {
    const script = `
      import { ElmRegressor } from 'ulmus';
      const X = Array.from({ length: 30000 }, (_, i) => [i]);
      try { new ElmRegressor({ nodes: 25000 }).fit(X, X.flat()); } catch (error) { console.log(error.message); }`;
    const limited = 'ulimit -v 4000000; exec "$0" --input-type=module --eval "$1"';
    const output = execFileSync('sh', ['-c', limited, process.execPath, script], { cwd: ROOT });
    expect(`${output}`).toMatch(/25000 nodes .*(ulimit -v|on this machine).* Use fewer nodes/);
  },
);

test('a refusal names the size that is to blame', () => {
  const wide = new Matrix(2, 5e6, new Uint8Array(1e7));
  const fitWide = () => new ElmRegressor({ nodes: 50_000 }).fit(wide, [1, 2]);
  expectRefusal(fitWide, 'OUT_OF_MEMORY', /for the 5000000 columns/);
  const labels = Array.from({ length: 400_000 }, (_, i) => i);
  const tall = new Matrix(labels.length, 1, Float64Array.from(labels));
  const fitMany = () => new ElmClassifier({ nodes: 200_000 }).fit(tall, labels);
  expectRefusal(
    fitMany,
    'OUT_OF_MEMORY',
    /for the 400000 classes.* has 1 column and 400000 classes/,
  );
  expectRefusal(() => zeros(1e7, 1e6), 'OUT_OF_MEMORY', /10000000 rows and 1000000 columns/);
});
