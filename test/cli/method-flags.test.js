import { Command } from 'commander';
import { expect, test } from 'vitest';
import { define } from '#lib/cli/commands/train';
import { familyOf, stepChoices, viableSteps } from '#lib/cli/options/method';
import { flagOf } from '#lib/cli/text';
import { CATALOG } from '#lib/workflow/catalog';
import { resultOf } from '../support/command.js';
import { expectRefusal } from '../support/expect.js';

/** The estimators that `train` would choose from. Defining it fails if two flags share a name. */
function estimatorsFor(...args) {
  const command = new Command().exitOverride();
  define(command, {});
  expect(command.parseOptions(args)).toEqual({ operands: [], unknown: [] });
  return viableSteps(stepChoices(command.opts())).flat();
}

test.each([...CATALOG])('--method reaches %s and each of its options', (name, { create }) => {
  const { options } = create();
  const flags = Object.entries(options).flatMap(([option, value]) => {
    if (typeof value === 'boolean') return [flagOf(option).replace('--', value ? '--' : '--no-')];
    return [flagOf(option), typeof value === 'string' ? value : JSON.stringify(value)];
  });
  for (const method of [name, familyOf(name)]) {
    const model = estimatorsFor('--method', method, ...flags).find(
      ({ constructor: made }) => made.name === name,
    );
    expect(model.options).toEqual(options);
  }
});

test('values are read as their rules want them', () => {
  const models = estimatorsFor('--ridge', '1e-3', '--class-weight', '{"a":2}');
  expect(models).toMatchObject([{ options: { ridge: 0.001, classWeight: { a: 2 } } }]);
  expectRefusal(() => estimatorsFor('-m', 'kernel-elms'), 'INVALID_OPTION', /'kernel-elm'/);
  expectRefusal(() => estimatorsFor('--gamma', '1'), 'INVALID_OPTION', /does not take --gamma/);
  expectRefusal(
    () => estimatorsFor('--step', 'crfs-selector parts=2'),
    'INVALID_OPTION',
    /'parts'/,
  );
});

test('methods lists the catalog', async () => {
  expect((await resultOf(['methods'])).map((method) => method.class)).toEqual([...CATALOG.keys()]);
});
