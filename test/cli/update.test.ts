import { loadModel, OsElmClassifier, Pipeline, readTable } from 'ulmus';
import { expect, test } from 'vitest';
import { resultOf } from '../support/command.js';
import { scratchFiles } from '../support/files.js';
import { repeat } from '../support/tables.js';

const file = scratchFiles();
const COLOURS = ['red', 'green', 'blue'];
const csvOf = (lines: string[]) => ['size,colour,y', ...lines].join('\n');

test('update goes on with the warm-up of an encoder, as partialFit does', async () => {
  const first = await readTable(file('first.csv', csvOf(['1,red,a', '2,red,b'])));
  const lines = repeat(30, (i) => `${i % 7},${COLOURS[i % 3]},${'abc'[i % 3]}`);
  const later = file('later.csv', csvOf([...lines, '3,red,']));
  const model = new Pipeline([new OsElmClassifier({ nodes: 20 })]).partialFit(first, 'y');
  await model.save(file('model'));

  expect(await resultOf(['update', file('model'), later])).toMatchObject({
    classes: ['a', 'b', 'c'],
    rows: 30,
    skipped: 1,
  });
  const [updated, table] = [await loadModel(file('model'), Pipeline), await readTable(later)];
  model.partialFit(table);
  expect(updated.report.features).toContain('colour=blue');
  expect(updated.decisionFunction(table)).toEqual(model.decisionFunction(table));

  const more = await readTable(file('more.csv', csvOf(['1,pink,a', '2,pink,b'])));
  expect(updated.partialFit(more).report.features).toContain('colour=pink');
});

test('train on a few rows starts that warm-up', async () => {
  const few = ['1,red,a', '2,red,b'].map((line, k) => file(`few${k}.csv`, csvOf([line])));
  const lines = repeat(30, (i) => `${i % 7},${COLOURS[i % 3]},${'abc'[i % 3]}`);
  const [out, later] = [file('trained'), file('rest.csv', csvOf(lines))];
  await resultOf(['train', ...few, '-t', 'y', '-m', 'os-elm', '--nodes', '20', '-o', out]);
  await resultOf(['update', out, later]);
  const model = await loadModel(out, Pipeline);
  expect(model.report).toMatchObject({
    rows: 32,
    features: expect.arrayContaining(['colour=blue']),
  });
  expect(model.score(await readTable(later))).toBe(1);
});
