import { Command } from 'commander';
import { expect, test } from 'vitest';
import { assessLabels } from '#lib/cli/assessment';
import { define } from '#lib/cli/commands/train';
import { familyOf, findMethods, stepChoices, viableSteps } from '#lib/cli/options/method';
import { flagOf } from '#lib/cli/text';
import { identity } from '#lib/linalg/matrix';
import { CATALOG } from '#lib/workflow/catalog';
import { outputOf, resultOf } from '../support/command.js';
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

test('every acronym that methods lists is a name of that method', () => {
  const listed = [...CATALOG.values()].flatMap(({ method }) => {
    const names = /\(([^()]*)\)$/.exec(method.summary)?.[1].split(', ') ?? [];
    return names.filter((name) => /[A-Z]{2}/.test(name)).map((name) => [name, method.name]);
  });
  expect(listed.length).toBeGreaterThan(50);
  for (const [acronym, name] of listed)
    expect(findMethods(acronym.toLowerCase()).map(({ method }) => method.name)).toContain(name);
});

test('an acronym sets the options of its variant, unless a flag sets them', () => {
  const optionsOf = (...args) => estimatorsFor(...args)[0].options;
  expect(optionsOf('-m', 'c-elm')).toMatchObject({ weights: 'constrained' });
  expect(optionsOf('-m', 'celm')).toMatchObject({ penalty: 'squared', graphWeight: 0 });
  expect(optionsOf('-m', 'CELM', '--graph-weight', '1')).toMatchObject({ graphWeight: 1 });
  expect(optionsOf('--step', 'rfs components=2')).toMatchObject({ loss: 'l21', components: 2 });
  expectRefusal(() => optionsOf('-m', 'rf-elm'), 'INVALID_OPTION', /needs --receptive-field/);
});

test('methods fits 80 columns, with one description for a family', async () => {
  const [overview, details] = [await outputOf(['methods']), await outputOf(['methods', 'kelm'])];
  expect(`${overview}${details}`.split('\n').filter((line) => line.length > 80)).toEqual([]);
  expect(overview.match(/random landmarks/g)).toHaveLength(1);
});

test('evaluate says how f1 is averaged, and where a large confusion matrix is', () => {
  const classes = [...'abcdefghijklm'];
  const { lines } = assessLabels(classes, classes, [classes, identity(classes.length)], {});
  expect(lines.join('\n')).toMatch(/macro average.*confusion matrix of 13 classes.*--json/s);
});
