// The three searches of Xu, Liang, Ma and Qi. Each leaves its choice in `sweep.active`.
import { during } from '../../linalg/progress.js';
import { type IterationReport, iterate } from '../../solvers/iteration.js';
import type { Sweep } from './sweep.js';

export interface SearchLimits {
  readonly minNodes: number;
  readonly maxNodes: number;
  /** A node must explain more than this share of what the chosen nodes explain: tau2. */
  readonly threshold: number;
  /** Removals may undo this share of what additions gained: tau1. */
  readonly removalBudget: number;
}

/** What a step returns to `iterate`. */
const [DONE, GO_ON] = [0, 1];
const MOST_STEPS_PER_NODE = 20;

function repeat(sweep: Sweep, step: () => number): IterationReport {
  return iterate({ maxIterations: MOST_STEPS_PER_NODE * sweep.features, tolerance: DONE }, step);
}

/** The first of `nodes` with the highest score. */
function best(nodes: Iterable<number>, score: (node: number) => number): number | undefined {
  let [found, highest]: [number | undefined, number] = [undefined, -Infinity];
  for (const node of nodes) {
    const value = score(node);
    if (value > highest) [found, highest] = [node, value];
  }
  return found;
}

function* addable(sweep: Sweep, maxNodes: number, retired?: Set<number>): Generator<number> {
  if (sweep.active.size >= maxNodes) return;
  for (let node = 0; node < sweep.features; node++) {
    if (sweep.canAdd(node) && !retired?.has(node)) yield node;
  }
}

function cheapest(sweep: Sweep): number {
  return best(sweep.active, (node) => -sweep.effect(node)) as number;
}

/** Adds the node of the largest gain while that is worth it. */
function grow(sweep: Sweep, limits: SearchLimits): { report: IterationReport; explained: number } {
  let explained = 0;
  const report = repeat(sweep, () => {
    const node = best(addable(sweep, limits.maxNodes), (other) => sweep.effect(other));
    if (node === undefined) return DONE;
    const gain = sweep.effect(node);
    if (sweep.active.size >= limits.minNodes && gain <= limits.threshold * explained) return DONE;
    sweep.toggle(node);
    explained += gain;
    return GO_ON;
  });
  return { report, explained };
}

/** Drops the node of the least cost while that is small beside what is `explained`. */
function prune(
  sweep: Sweep,
  { minNodes, threshold }: SearchLimits,
  explained: number,
): IterationReport {
  let left = explained;
  return repeat(sweep, () => {
    if (sweep.active.size <= minNodes) return DONE;
    const node = cheapest(sweep);
    const cost = sweep.effect(node);
    if (cost > threshold * left) return DONE;
    sweep.toggle(node);
    left -= cost;
    return GO_ON;
  });
}

/** Steps 1 and 2 of AOS-ELM: after each addition, removals for as long as the budget lasts. */
function alternate(
  sweep: Sweep,
  limits: SearchLimits,
): { report: IterationReport; explained: number } {
  const first = best(addable(sweep, limits.maxNodes), (node) => sweep.alignment(node));
  // The paper does not count the first node's gain.
  if (first !== undefined) sweep.toggle(first);
  const retired = new Set<number>();
  const removals: number[] = [];
  let [explained, gained, spent] = [0, 0, 0];
  const report = repeat(sweep, () => {
    const node = best(addable(sweep, limits.maxNodes, retired), (other) => sweep.effect(other));
    if (node === undefined) return DONE;
    gained += sweep.effect(node);
    explained += sweep.effect(node);
    sweep.toggle(node);

    const before = removals.length;
    while (sweep.active.size > 1) {
      const weakest = cheapest(sweep);
      const cost = sweep.effect(weakest);
      const affordable = spent + cost <= limits.removalBudget * gained;
      // As in the paper, a first attempt is charged even if it is refused.
      if (affordable || removals.length === before) spent += cost;
      if (!affordable) break;
      sweep.toggle(weakest);
      explained -= cost;
      removals.push(weakest);
    }
    // A node that is dropped twice running would come and go for ever.
    const [previous, last] = removals.slice(-2);
    if (removals.length > before && last === previous) retired.add(last);
    return GO_ON;
  });
  return { report, explained };
}

function growThenPrune(
  sweep: Sweep,
  limits: SearchLimits,
  start: () => ReturnType<typeof grow>,
): IterationReport {
  const { report, explained } = during('iterating', 0, 0.5, start);
  const pruning = during('iterating', 0.5, 1, () => prune(sweep, limits, explained));
  return { ...report, iterations: report.iterations + pruning.iterations };
}

export const SEARCHES = {
  /** AOS-ELM */
  adaptive: (sweep: Sweep, limits: SearchLimits): IterationReport =>
    growThenPrune(sweep, limits, () => alternate(sweep, limits)),
  /** OFS-ELM */
  forward: (sweep: Sweep, limits: SearchLimits): IterationReport => grow(sweep, limits).report,
  /** OBE-ELM. Growing to the whole pool leaves out only the nodes that depend on others. */
  backward: (sweep: Sweep, limits: SearchLimits): IterationReport =>
    growThenPrune(sweep, limits, () => grow(sweep, { ...limits, minNodes: Infinity })),
};
