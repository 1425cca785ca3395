// A ridge fit in which every class has the same total weight, however many rows it has so far.
// Each class keeps its own statistics, so a new row reweights the old ones exactly.
import { type FeatureMap, widthOf } from '../../features/feature-map.js';
import { sum } from '../../linalg/elementwise.js';
import { joinRows } from '../../rows/row-buffer.js';
import {
  type Renumbering,
  type Rows,
  renumberRows,
  weighClasses,
  weightByClass,
  weightsOf,
} from '../../rows/rows.js';
import { checkedBlock, requireBounded } from '../../solvers/online/online-ridge.js';
import {
  addGramSums,
  addRows,
  copyGramSums,
  createGramSums,
  emptyLike,
  type GramSums,
  totalWeight,
} from '../../solvers/sums/gram-sums.js';
import { renumberGramSums } from '../../solvers/sums/renumbering.js';
import type { RidgeSums } from '../../solvers/sums/ridge-sums.js';

/** The rows themselves while they are fewer than the nodes, for the dual form. */
export type ClassSums = { readonly rows: Rows } | { readonly classes: readonly GramSums[] };

const WEIGHT_OF_A_CLASS = 100;

function balancing(weight: number): number {
  return weight > 0 ? WEIGHT_OF_A_CLASS / weight : 0;
}

export function balanceRows(rows: Rows): Rows {
  return weighClasses(rows, weightByClass(rows).map(balancing));
}

/** Changes no argument. Every row must have a positive weight. */
export function addToClassSums(held: ClassSums | null, map: FeatureMap, rows: Rows): ClassSums {
  if (held && 'classes' in held) return { classes: addByClass(held.classes, map, rows) };
  if (!held && rows.X.rows >= widthOf(map)) {
    const empty = createGramSums(map, rows);
    return { classes: addByClass(Array(rows.targets.width).fill(empty), map, rows) };
  }
  const all = joinRows(held ? [held.rows, rows] : [rows]);
  if (all.X.rows >= widthOf(map)) return addToClassSums(null, map, all);
  checkedBlock(map, rows);
  return { rows: all };
}

function addByClass(classes: readonly GramSums[], map: FeatureMap, rows: Rows): GramSums[] {
  const added = weightByClass(rows);
  return classes.map((statistics, k) => {
    if (added[k] === 0) return statistics;
    const own = weighClasses(
      rows,
      added.map((_, other) => Number(other === k)),
    );
    return requireBounded(addRows(copyGramSums(statistics), map, own));
  });
}

/** The sums of all classes, each with its balancing weight, in new memory. */
export function balancedSums(classes: readonly GramSums[]): RidgeSums {
  const statistics = classes.reduce(
    (total, part) => addGramSums(total, part, balancing(totalWeight(part))),
    emptyLike(classes[0]),
  );
  return { statistics, float32Sums: false, triangle: null, count: 0 };
}

export function heldWeight(held: ClassSums): number {
  return sum('rows' in held ? weightsOf(held.rows) : Float64Array.from(held.classes, totalWeight));
}

export function renumberClassSums(held: ClassSums, renumbering: Renumbering): ClassSums {
  if ('rows' in held) return { rows: renumberRows(held.rows, renumbering) };
  const old = held.classes.map((statistics) => renumberGramSums(statistics, renumbering));
  const classes = Array.from(
    { length: renumbering.width },
    (_, place) => old[renumbering.places.indexOf(place)] ?? emptyLike(old[0]),
  );
  return { classes };
}
