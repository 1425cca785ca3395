// The solve that updates leave to be done, off the caller's thread.

import { hasMemory } from '../../linalg/memory.js';
import type { AnySettings } from '../../options.js';
import { runBlocking, runYielding, type Sliced } from '../../slices.js';
import type { Method } from '../method.js';
import type { Fitted } from '../steps.js';
import { elementsIn, type FlatTree, flatten } from '../tree.js';
import { copyTree } from './messages.js';
import { runInBackground } from './pool.js';

/** Equations of fewer numbers than this are solved in about a millisecond. */
const LEAST_ELEMENTS_TO_SEND = 5e4;

export function shouldSolveInBackground({ online: updates }: Method, { online }: Fitted): boolean {
  if (!online?.unsolved || updates?.isSolved?.(online.memory)) return false;
  const elements = elementsIn(online.memory);
  // The worker holds a copy of the sums beside their factor.
  return elements >= LEAST_ELEMENTS_TO_SEND && hasMemory(2 * 8 * elements);
}

/** Solves a copy of a record, which it takes in slices. */
export class BackgroundSolve {
  readonly unsolved: Fitted;
  readonly solved: Promise<Fitted>;
  readonly #copying: Sliced<void>;
  #copy: FlatTree | undefined;

  constructor(method: Method, settings: AnySettings, unsolved: Fitted) {
    this.unsolved = unsolved;
    this.#copying = this.#takeCopy();
    this.solved = runYielding(this.#copying).then(() => {
      const args = [flatten(settings), this.#copy as FlatTree];
      const request = { estimator: method.name, step: 'solveFit', args } as const;
      return runInBackground('predictions', request, {}) as Promise<Fitted>;
    });
  }

  /** Must come before an update, which may write over the record's memory. */
  finishCopy(): void {
    runBlocking(this.#copying);
  }

  *#takeCopy(): Sliced<void> {
    this.#copy = yield* copyTree(this.unsolved, ArrayBuffer);
  }
}
