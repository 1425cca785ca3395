import { types } from 'node:util';
import { show, suggestion, UlmusError } from '../errors.js';
import { sum } from '../linalg/elementwise.js';
import { either, isRecord, type Kind, NON_NEGATIVE, oneOf, optional } from '../options.js';
import { type Rows, weighClasses, weightByClass } from '../rows/rows.js';
import type { Label } from '../rows/targets.js';

type WeightPerLabel = Readonly<Record<string, number>>;

/** A Map is read into a record, keyed by the labels as text. */
const WEIGHT_PER_LABEL: Kind<WeightPerLabel | ReadonlyMap<Label, number>> = {
  expected: 'an object or Map that gives labels a weight of at least 0',
  read(value, name) {
    if (!types.isMap(value) && !isRecord(value)) return undefined;
    const entries = types.isMap(value) ? [...value] : Object.entries(value);
    if (entries.some(([, weight]) => NON_NEGATIVE.read(weight, name) === undefined))
      return undefined;
    return Object.freeze(Object.fromEntries(entries));
  },
};

/** A classifier that lists this rule gets its row weights multiplied by the class weights. */
export const CLASS_WEIGHT_RULES = {
  classWeight: optional(
    either(oneOf(['balanced']), WEIGHT_PER_LABEL),
    'balanced gives all classes one total weight; labels that an object leaves out get 1',
  ),
};

export type ClassWeight = 'balanced' | WeightPerLabel;

export function applyClassWeight(
  rows: Rows,
  classes: readonly Label[],
  classWeight: ClassWeight,
): Rows {
  if (classWeight === 'balanced') return weighClasses(rows, balancingFactors(weightByClass(rows)));
  checkClassWeight(classes, classWeight);
  return weighClasses(rows, classFactors(classes, classWeight));
}

/** Keeps the total weight, so that a ridge means the same with and without balancing. */
export function balancingFactors(totals: Float64Array): Float64Array {
  const share = sum(totals) / totals.filter((total) => total > 0).length;
  return totals.map((total) => (total > 0 ? share / total : 0));
}

export function checkClassWeight(classes: readonly Label[], given: WeightPerLabel): void {
  const names = classes.map(String);
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  // A fold may lack a class. But if some class then has no weight either, this is a misspelling.
  if (unknown !== undefined && names.some((name) => !Object.hasOwn(given, name))) {
    const message = `Option classWeight names the label ${show(unknown)}, which y lacks.`;
    throw new UlmusError('INVALID_OPTION', message + suggestion(unknown, names));
  }
}

export function classFactors(classes: readonly Label[], given: WeightPerLabel): Float64Array {
  return Float64Array.from(classes.map(String), (name) =>
    Object.hasOwn(given, name) ? given[name] : 1,
  );
}
