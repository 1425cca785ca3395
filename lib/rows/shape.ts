// The columns and labels of rows that arrive in parts. A label may first appear in any of them.
import { invalidInput, UlmusError } from '../errors.js';
import { type Renumbering, type Rows, renumberRows } from './rows.js';
import { type Coding, compareLabels } from './targets.js';

export interface RowShape {
  readonly inputs: number;
  readonly outputs: number;
  readonly coding: Coding;
}

/** Checked rows, with the meaning of their targets. */
export interface CodedRows {
  readonly rows: Rows;
  readonly coding: Coding;
}

export function shapeOf({ rows, coding }: CodedRows): RowShape {
  return { inputs: rows.X.cols, outputs: rows.targets.width, coding };
}

function requireColumns(name: string, columns: number, earlier: number): void {
  if (columns === earlier) return;
  const message = `${name} has ${columns} columns, but the earlier rows had ${earlier}`;
  throw new UlmusError('INVALID_INPUT', message);
}

/** The layout of both together, which is `earlier` itself unless `later` brings a new label. */
export function uniteShapes(earlier: RowShape, later: RowShape): RowShape {
  requireColumns('X', later.inputs, earlier.inputs);
  const [known, given] = [earlier.coding.classes, later.coding.classes];
  if (!known || !given) {
    requireColumns('y', later.outputs, earlier.outputs);
    return earlier;
  }
  if (known.length > 0 && typeof given[0] !== typeof known[0])
    throw invalidInput('A label', `a ${typeof known[0]}, as in the earlier rows`, given[0]);
  const labels = new Set([...known, ...given]);
  if (labels.size === known.length) return earlier;
  const classes = [...labels].sort(compareLabels);
  return { inputs: earlier.inputs, outputs: classes.length, coding: { classes } };
}

/** Renumbers the classes in `value`, if the two codings differ. One has all labels of the other. */
export function recode<T>(
  value: T,
  { classes: from }: Coding,
  { classes: to }: Coding,
  renumber: (value: T, renumbering: Renumbering) => T,
): T {
  if (!from || !to || from.length === to.length) return value;
  const indices = new Map(to.map((label, place) => [label, place]));
  const places = new Int32Array(from.map((label) => indices.get(label) ?? -1));
  return renumber(value, { places, width: to.length });
}

export function recodeRows({ rows, coding }: CodedRows, to: Coding): Rows {
  return recode(rows, coding, to, renumberRows);
}
