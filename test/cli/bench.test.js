import { expect, test } from 'vitest';
import { runNode } from '../support/process.js';

const bench = (...flags) =>
  runNode(['dist/cli/main.js', 'bench', '--inputs=20', '--nodes=64', ...flags]);

test('bench accounts for the whole of a fit in each precision, with no data', async () => {
  const { fits, rows } = JSON.parse((await bench('--rows=300', '--json')).stdout);
  expect([rows, ...fits.map(({ precision }) => precision)]).toEqual([
    300,
    'float64',
    'float32',
    'int8',
  ]);
  for (const { stages } of fits) {
    expect(stages.filter(({ seconds }) => seconds > 0).map(({ stage }) => stage)).toEqual([
      'scaler and layer',
      'fused pass',
      'Cholesky',
      'solve and calibrate',
      'other',
      'whole fit',
    ]);
    const total = stages.slice(0, -1).reduce((sum, { seconds }) => sum + seconds, 0);
    expect(stages.at(-1)).toMatchObject({ stage: 'whole fit', seconds: expect.closeTo(total, 9) });
  }
});

test('bench names a bad flag', async () => {
  expect(await bench('--rows=0')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/--rows/),
  });
});
