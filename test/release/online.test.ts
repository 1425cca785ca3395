// An online model that a release saved goes on as it would have in that release.
import * as ulmus from 'ulmus';
import { describe, expect, test } from 'vitest';
import { expectClose } from '../support/expect.js';
import { replay, rowsOf } from './replay.js';
import { recordedJson, recordedPath, toleranceOf, VERSIONS } from './versions.js';

interface Recorded {
  readonly rows: { X: number[][]; labels: string[]; values: number[] };
  readonly cases: { name: string; estimator: string; steps: object[]; outputs: number[][] }[];
}

describe.each(VERSIONS)('saved by %s', (version) => {
  const { rows, cases } = recordedJson<Recorded>(version, 'online/cases.json');

  test.each(cases)('$name resumes', async ({ name, estimator, steps, outputs: expected }) => {
    const model = await ulmus.loadModel(recordedPath(version, 'online', `${name}.safetensors`));
    const folder = recordedPath(version, 'online');
    const { outputs } = await replay(ulmus, model, steps, rowsOf(rows, estimator), folder);
    expect(outputs).toHaveLength(expected.length);
    for (const [step, scores] of expected.entries())
      expectClose(outputs[step], scores, toleranceOf(name));
  });
});
