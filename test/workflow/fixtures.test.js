// A file that any release saved must open, whole, in this one.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadModel } from 'ulmus';
import { expect, test } from 'vitest';
import { FORMAT_VERSION } from '#lib/estimator/files/model-file';
import { expectClose } from '../support/expect.js';
import { FIXTURE_CASES, fixtureOutputs } from '../support/fixtures.js';
import { ROOT } from '../support/process.js';

const folder = join(ROOT, 'test/fixtures');
const files = readdirSync(folder, { recursive: true }).filter((file) =>
  file.endsWith('.safetensors'),
);

test('the current format has a fixture of every estimator; scripts/save-fixtures.js adds them', () => {
  const wanted = FIXTURE_CASES.map(({ name }) => `format-${FORMAT_VERSION}/${name}.safetensors`);
  expect(files).toEqual(expect.arrayContaining(wanted));
});

test.each(files)('%s answers as it did when it was saved', async (file) => {
  const { X, outputs, report } = JSON.parse(
    readFileSync(join(folder, file.replace('safetensors', 'json'))),
  );
  const model = await loadModel(join(folder, file));
  expectClose(fixtureOutputs(model, X), outputs, file.includes('float32') ? 1e-5 : 1e-9);
  expect(JSON.parse(JSON.stringify(model.report))).toMatchObject(report);
  if ('partialFit' in model && !('steps' in model) && model.options.online !== false) {
    model.partialFit(
      X,
      model.predict(X).map((value) => (typeof value === 'number' ? value + 1 : 'b')),
    );
    expect(fixtureOutputs(model, X)).not.toEqual(outputs);
  }
});
