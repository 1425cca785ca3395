// Plans and partials that a release saved merge as they did, also beside partials made now.
import { fitShard, mergeShards } from 'ulmus';
import { describe, test } from 'vitest';
import { expectClose } from '../support/expect.js';
import { scoresOf } from './replay.js';
import { recordedJson, recordedPath, toleranceOf, VERSIONS } from './versions.js';

interface Recorded {
  readonly shards: string[];
  readonly X: object[];
  readonly cases: { name: string; isRegressor: boolean; scores: number[] }[];
}

describe.each(VERSIONS)('saved by %s', (version) => {
  const { shards, X, cases } = recordedJson<Recorded>(version, 'shards/cases.json');
  const pathOf = (file: string): string => recordedPath(version, 'shards', file);

  test.each(cases)('$name merges old and new partials', async ({ name, isRegressor, scores }) => {
    const plan = pathOf(`${name}.plan`);
    const old = shards.map((_, k) => pathOf(`${name}-${k}.partial`));
    const fresh = await Promise.all(shards.map((file) => fitShard(plan, pathOf(file))));
    for (const partials of [old, [old[0], fresh[1]], [fresh[0], old[1]], fresh]) {
      const model = await mergeShards(plan, partials);
      expectClose(scoresOf(model, X, isRegressor), scores, toleranceOf(name));
    }
  });
});
