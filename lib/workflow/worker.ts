// The entry of the pool's worker threads: runs one step of one estimator.

import { move, transferableSymbol, valueSymbol } from 'piscina';
import {
  failureReply,
  movableBuffers,
  type Reply,
  type Request,
} from '../estimator/background/messages.js';
import { STEPS } from '../estimator/steps.js';
import { STREAM_STEPS } from '../estimator/stream/steps.js';
import { flatten, inflate } from '../estimator/tree.js';
import { underControl } from '../linalg/progress.js';
import { scoreTexts } from '../methods/text/text-model.js';
import type { SparseRows } from '../solvers/sparse/dual-descent.js';
import { CATALOG } from './catalog.js';

type Step = (...args: unknown[]) => unknown;

const ALL_STEPS = {
  ...STEPS,
  ...STREAM_STEPS,
  scoreTexts: (_: unknown, rows: SparseRows) => scoreTexts(rows),
};

export default function serve({ estimator, step, args, control }: Request): unknown {
  try {
    const method = CATALOG.get(estimator)?.method;
    const run = (): unknown => (ALL_STEPS[step] as Step)(method, ...args.map(inflate));
    const reply: Reply = { result: flatten(underControl(control, run)) };
    return move({
      [transferableSymbol]: movableBuffers([reply.result]),
      [valueSymbol]: reply,
    } as never);
  } catch (error) {
    return failureReply(error);
  }
}
