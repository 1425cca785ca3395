// Saves a model of each estimator that has no fixture in the current format yet, with its outputs.
// A fixture stands for files that users hold, so none is ever replaced.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { FORMAT_VERSION } from '#lib/estimator/files/model-file';
import { FIXTURE_CASES, fixtureOutputs } from '../test/support/fixtures.js';

const folder = new URL(`../test/fixtures/format-${FORMAT_VERSION}/`, import.meta.url);
mkdirSync(folder, { recursive: true });

for (const { name, fit, X } of FIXTURE_CASES) {
  const file = new URL(`${name}.safetensors`, folder);
  if (existsSync(file)) continue;
  const model = fit();
  await model.save(file);
  const expected = { X, outputs: fixtureOutputs(model, X), report: model.report };
  writeFileSync(new URL(`${name}.json`, folder), `${JSON.stringify(expected)}\n`);
  console.log(`Saved ${name}`);
}
