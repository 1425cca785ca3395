// The order of the trials. Small models settle the scaling and the width cheaply; each doubling of
// the nodes then starts from the best of the size before.
import { changed, doubled, openings, type Recipe, widthOption } from './recipes.js';
import type { Trials } from './trials.js';
import type { TuningTrial } from './validation.js';

/** The shares of the spare time that one trial may take. */
const SHARES = { leader: 1, runnerUp: 0.1, side: 0.05, automaticRidge: 0.015 };
/** A walk ends after this many steps, as it would on a slope too slight to matter. */
const MOST_STEPS = 5;

/** @param rows the training rows of a fold */
export async function explore(trials: Trials, rows: number): Promise<void> {
  let lines: TuningTrial[] = [];
  for (const [first, ...others] of openings(rows)) {
    let best = await trials.attempt(first, SHARES.leader / 2);
    if (!best) continue;
    for (const recipe of others) best = (await improve(trials, best, recipe, SHARES.side)) ?? best;
    lines.push(await settle(trials, best));
  }
  if (lines.length === 0) return;
  while (lines.length > 0) lines = await grow(trials, lines, rows);
  await walk(trials, trials.best, widthOption(trials.best.recipe), Math.SQRT2, SHARES.leader);
  await walk(trials, trials.best, 'ridge', 4, SHARES.leader);
}

/** An automatic ridge costs several fits. Where that is too much, the parent's ridge is kept. */
async function follow(
  trials: Trials,
  parent: TuningTrial,
  recipe: Recipe,
  share: number,
): Promise<TuningTrial | undefined> {
  if (recipe.options.ridge !== undefined) return trials.attempt(recipe, share);
  return (
    (await trials.attempt(recipe, SHARES.automaticRidge)) ??
    trials.attempt(changed(recipe, { ridge: parent.chosen.ridge }), share)
  );
}

/** The recipe's trial, if it beats its parent. */
async function improve(
  trials: Trials,
  parent: TuningTrial,
  recipe: Recipe,
  share: number,
): Promise<TuningTrial | undefined> {
  const trial = await follow(trials, parent, recipe, share);
  return trial && trials.beats(trial, parent) ? trial : undefined;
}

/** Multiplies an option by `factor` while that helps, or else divides it. */
async function walk(
  trials: Trials,
  start: TuningTrial,
  option: string,
  factor: number,
  share: number,
): Promise<TuningTrial> {
  let best = start;
  for (const stride of [factor, 1 / factor]) {
    for (let step = 0; step < MOST_STEPS; step++) {
      const value = Number((Number(best.chosen[option]) * stride).toPrecision(3));
      const next = await improve(trials, best, changed(best.recipe, { [option]: value }), share);
      if (!next) break;
      best = next;
    }
    if (best !== start) break;
  }
  return best;
}

/** Finds the width, and the ridge too unless each fit chooses its own. */
async function settle(trials: Trials, start: TuningTrial): Promise<TuningTrial> {
  const best = await walk(trials, start, widthOption(start.recipe), 2, SHARES.side);
  if (best.recipe.options.ridge === undefined) return best;
  return walk(trials, best, 'ridge', 8, SHARES.side);
}

/** Doubles the nodes of each line, the leader first. A line ends where that no longer helps. */
async function grow(
  trials: Trials,
  lines: readonly TuningTrial[],
  rows: number,
): Promise<TuningTrial[]> {
  const grown: TuningTrial[] = [];
  const ranked = lines.toSorted((a, b) => (trials.beats(a, b) ? -1 : 1));
  for (const [rank, line] of ranked.entries()) {
    const recipe = doubled(line.recipe, rows);
    const share = rank === 0 ? SHARES.leader : SHARES.runnerUp;
    const larger = recipe && (await follow(trials, line, recipe, share));
    const best = larger && (await settle(trials, larger));
    if (best && (trials.beats(best, line) || best.loss < line.loss)) grown.push(best);
  }
  return grown;
}
