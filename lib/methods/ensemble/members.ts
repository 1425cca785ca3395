import { buildLayer } from '../../features/layer.js';
import { columnMoments } from '../../features/moments.js';
import { type LayerSettings, randomDesign } from '../../features/random-layer.js';
import type { Layer } from '../../kernels/layer.js';
import { requireMemory } from '../../linalg/memory.js';
import { deriveSeed } from '../../linalg/random.js';
import { numberWhere } from '../../options.js';
import type { Rows } from '../../rows/rows.js';

export const SHARE = numberWhere(
  'a number above 0 and at most 1',
  (value) => value > 0 && value <= 1,
);

/** Gives the layer of a member. All share one scaler, and none depends on how many there are. */
export type DrawLayer = (member: number, gain?: number) => Layer;

export function memberLayers({ X, weights }: Rows, settings: LayerSettings): DrawLayer {
  const moments = columnMoments(X, weights);
  return (member, gain = settings.gain) => {
    const seed = deriveSeed(settings.seed, `member ${member}`);
    return buildLayer(randomDesign(moments, { ...settings, seed, gain }), settings, X);
  };
}

/** Refuses an ensemble whose members cannot be held twice, as joining or saving them needs. */
export function requireMemberMemory({ X, targets }: Rows, members: number, nodes: number): void {
  const bytes = 16 * members * (nodes + 2) * (X.cols + targets.width + 3);
  requireMemory(bytes, `An ensemble of ${members} members of ${nodes} nodes`, 'Use fewer.');
}
