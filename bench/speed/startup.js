// What `import 'ulmus'` adds to the start of Node.
import { execFileSync } from 'node:child_process';
import { printTable, printTargets } from '../harness/table.js';

export const title = 'Importing Ulmus';

const RUNS = 41;
const PROGRAMS = { 'Node alone': '0', 'with the import': "import('ulmus')" };
const PRINT_USAGE = `process.on('exit', () => fs.writeSync(1, JSON.stringify(process.cpuUsage())));`;

function timeProcess(program) {
  const start = performance.now();
  const output = execFileSync(process.execPath, ['--eval', PRINT_USAGE + program], {
    cwd: new URL('../..', import.meta.url),
  });
  const { user, system } = JSON.parse(output);
  return { wall: performance.now() - start, processor: (user + system) / 1000 };
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export function run() {
  // The programs take turns, so that a drift in the machine's speed meets both alike.
  const rounds = Array.from({ length: RUNS }, () => Object.values(PROGRAMS).map(timeProcess));
  const results = Object.keys(PROGRAMS).map((program, k) => ({
    program,
    'median ms': median(rounds.map((round) => round[k].wall)),
    'processor ms': median(rounds.map((round) => round[k].processor)),
  }));
  printTable(results);
  const [alone, importing] = results.map((result) => result['median ms']);
  printTargets([['ms that the import adds', importing - alone, { atMost: 80 }]]);
}
