// The flags of the table encoder, and the notices about new rows.
import { expect, test } from 'vitest';
import { ulmus } from '../support/command.js';
import { scratchFiles } from '../support/files.js';
import { repeat } from '../support/tables.js';

const file = scratchFiles();

test('the model keeps what the flags settled, and predict names far and lacking columns', async () => {
  const lines = repeat(36, (i) => [
    `${1 + (i % 12)}/${1 + (i >> 2)}/2023`,
    i === 5 ? 'soon' : `${1 + (i % 2)}.${100 + i}`,
    `₹${500 + i}`,
    i % 2 ? 'NA' : 'EU',
  ]);
  const [model, data] = [file('model'), file('train.csv', `day,units,fee,y\n${lines.join('\n')}`)];
  const flags = ['--decimal', ',', '--date-order', 'dmy', '--coerce', '--not-missing', 'NA'];
  const trained = await ulmus([
    'train',
    data,
    '-t',
    'y',
    '-o',
    model,
    '--nodes',
    40,
    '--json',
    ...flags,
  ]);
  expect(JSON.parse(trained.stdout)).toMatchObject({
    classes: ['EU', 'NA'],
    rows: 36,
    notices: [expect.stringMatching(/'units'.*1 of 36/)],
  });

  const input = 'day,units\n3/4/2023,2.110\n3/4/2023,1.110\n3/4/2043,9.000\n';
  const { stdout, stderr } = await ulmus(['predict', model], { input });
  expect(stdout).toMatch(/^prediction\nNA\nEU\n/);
  expect(stderr).toMatch(
    /lack 'fee'.*\n.*1 in column 'day'.*1 in column 'units' \(the first 9000\)/,
  );
});

test('a target of money is regressed on, less the rows that have none', async () => {
  const lines = repeat(30, (i) => `${i},${i === 7 ? 'ask' : `USD ${100 * i}`}`);
  const { stdout } = await ulmus(
    ['train', '-t', 'y', '-o', file('money'), '--nodes', 5, '--json'],
    { input: `x,y\n${lines.join('\n')}` },
  );
  expect(JSON.parse(stdout)).toMatchObject({ task: 'regression', rows: 29, skipped: 1 });
});
