// A program written against a release keeps working: nothing goes, and no default changes.
import { expect, test } from 'vitest';
import { ROOT, runNode } from '../support/process.js';
import { recordedJson, VERSIONS } from './versions.js';

type Surface = Record<string, string[] | undefined>;

test('every export, member, option, default, field, code, command and flag of a release remains', async () => {
  const { code, stdout, stderr } = await runNode(['test/release/surface/list.js', ROOT]);
  expect(code, stderr).toBe(0);
  const current: Surface = JSON.parse(stdout);
  const gone = VERSIONS.flatMap((version) =>
    Object.entries(recordedJson<Surface>(version, 'surface.json')).flatMap(
      ([subject, items = []]) =>
        items
          .filter((item) => !current[subject]?.includes(item))
          .map((item) => `${version}, ${subject}: ${item}`),
    ),
  );
  expect(gone).toEqual([]);
});
