// What a model has learnt, while fits in the background and updates overlap.
import { messageOf, UlmusError } from '../errors.js';

/** Does an update again, on the result of a fit that was running at the time. */
export type Replay<Fit> = (fit: Fit) => Fit;

/**
 * Of fits that overlap, the one that was started last wins, whichever ends first. An update that
 * comes while a fit runs takes effect at once, and is done again on the result of that fit.
 */
export class CurrentFit<Fit> {
  /** Setting it directly is for an equivalent record, such as one with its state brought up to date. */
  value: Fit | undefined;
  #started = 0;
  #inUse = 0;
  /** For each fit that is running, the updates since it began. */
  readonly #missed = new Set<Replay<Fit>[]>();

  get isRefitting(): boolean {
    return this.#missed.size > 0;
  }

  replace(fit: Fit): void {
    this.value = fit;
    this.#inUse = ++this.#started;
  }

  async replaceLater(learn: () => Promise<Fit>): Promise<void> {
    const [turn, missed]: [number, Replay<Fit>[]] = [++this.#started, []];
    this.#missed.add(missed);
    try {
      const fit = await learn();
      if (turn < this.#inUse) return;
      this.value = replayed(fit, missed);
      this.#inUse = turn;
    } finally {
      this.#missed.delete(missed);
    }
  }

  /** @param replay if absent, the update cannot be done again, and running fits will fail */
  update(fit: Fit, replay: Replay<Fit> = refuseReplay): void {
    this.value = fit;
    for (const missed of this.#missed) missed.push(replay);
  }
}

function refuseReplay(): never {
  throw new UlmusError('UNSUPPORTED', 'only partialFit and forget can be');
}

function replayed<Fit>(fit: Fit, updates: readonly Replay<Fit>[]): Fit {
  try {
    return updates.reduce((latest, update) => update(latest), fit);
  } catch (cause) {
    const message = `The fit was dropped, because an update that came while it ran cannot be repeated on it: ${messageOf(cause)}`;
    throw new UlmusError(cause instanceof UlmusError ? cause.code : 'INTERNAL', message, { cause });
  }
}
