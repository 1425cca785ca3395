// Updates of a fitted model. Each gives a new record, and leaves the old one valid if it throws.

import { isDeepStrictEqual } from 'node:util';
import { show, UlmusError } from '../../errors.js';
import { warpRows } from '../../features/warp.js';
import { requireFinite } from '../../linalg/input.js';
import type { AnySettings } from '../../options.js';
import { rowHashes } from '../../rows/distinct.js';
import { joinRows } from '../../rows/row-buffer.js';
import { countPresent, presentRows, type Rows, renumberRows, weightsOf } from '../../rows/rows.js';
import {
  type CodedRows,
  type RowShape,
  recode,
  recodeRows,
  shapeOf,
  uniteShapes,
} from '../../rows/shape.js';
import type { Coding } from '../../rows/targets.js';
import { rowsToFixMap } from '../additive.js';
import type { Method } from '../method.js';
import { type Fitted, learn, type UpdateState, withLearned } from '../steps.js';
import { flatten } from '../tree.js';
import type { Exact, Online, OnlineFit } from './online.js';

type Updatable = Fitted & { readonly online: UpdateState };

export function requireUpdatable({ name, online }: Method, fitted: Fitted): Updatable {
  if (fitted.online) return fitted as Updatable;
  const advice = online?.onRequest ? '. To update a model, fit it with option online' : '';
  const message = `This ${name} is frozen: it can predict, but not be updated${advice}`;
  throw new UlmusError('UNSUPPORTED', message);
}

/** A fit that updates are to follow. */
export function learnOnline(
  method: Method,
  settings: AnySettings,
  rows: Rows,
  coding: Coding,
): Updatable {
  return learn(method, { ...settings, online: true }, rows, coding) as Updatable;
}

export function modelOf({ state, report, online }: Updatable): OnlineFit<unknown, object, unknown> {
  return { state, report, memory: online.memory };
}

function exactOf(method: Method): Exact {
  return method.online?.exact as Exact;
}

function shapeOfFit({ inputs, coding, online }: Updatable): RowShape {
  return { inputs, outputs: coding.classes?.length ?? online.outputs, coding };
}

function recodeFit(method: Method, fitted: Updatable, coding: Coding): Updatable {
  return recode(fitted, fitted.coding, coding, ({ online }, renumbering) => {
    const memory = (method.online as Online).renumber(online.memory, renumbering);
    const { warmUp } = online;
    const rows = warmUp && renumberRows(warmUp.rows, renumbering);
    return {
      ...fitted,
      coding,
      online: { ...online, memory, warmUp: rows && { ...warmUp, rows } },
    };
  });
}

/** The fit, with a place for every label of `later`. An empty model gives up its old labels. */
function widen(method: Method, given: Updatable, later: RowShape): Updatable {
  const isBare = given.empty && given.coding.classes;
  const fitted = isBare ? recodeFit(method, given, { classes: [] }) : given;
  return recodeFit(method, fitted, uniteShapes(shapeOfFit(fitted), later).coding);
}

function withMemory(fitted: Updatable, memory: unknown, warmUp?: UpdateState['warmUp']): Updatable {
  return {
    ...fitted,
    empty: undefined,
    online: { ...fitted.online, memory, warmUp, unsolved: true },
  };
}

export function addBatch(
  method: Method,
  settings: AnySettings,
  earlier: Fitted,
  batch: CodedRows,
): Fitted {
  requireFinite('X', batch.rows.X);
  const fitted = widen(method, requireUpdatable(method, earlier), shapeOf(batch));
  const rows = presentRows(recodeRows(batch, fitted.coding));
  if (rows.X.rows === 0) return earlier;
  const { warmUp } = fitted.online;
  const all = warmUp && joinRows([warmUp.rows, rows]);
  if (all && all.X.rows >= Math.min(2 * warmUp.fittedRows, rowsToFixMap(1)))
    return refit(method, settings, all, fitted.coding);
  const memory = (method.online as Online).add(
    modelOf(fitted),
    warpRows(fitted.warp, rows),
    settings,
  );
  return withMemory(fitted, memory, all && { ...warmUp, rows: all });
}

/** During the warm-up, the scaler and the map are fitted anew each time that the rows double. */
function refit(method: Method, settings: AnySettings, rows: Rows, coding: Coding): Fitted {
  const fitted = learnOnline(method, settings, rows, coding);
  const fittedRows = countPresent(rows);
  const warmUp = fittedRows < rowsToFixMap(1) ? { rows, fittedRows } : undefined;
  return { ...fitted, online: { ...fitted.online, warmUp } };
}

export function removeBatch(
  method: Method,
  settings: AnySettings,
  earlier: Fitted,
  batch: CodedRows,
): Fitted {
  const fitted = requireUpdatable(method, earlier);
  const rows = knownRows(fitted, batch);
  if (rows.X.rows === 0) return earlier;
  const { warmUp } = fitted.online;
  const kept = warmUp && { ...warmUp, rows: without(warmUp.rows, rows) };
  const memory = exactOf(method).remove(modelOf(fitted), warpRows(fitted.warp, rows), settings);
  const left = withMemory(fitted, memory, kept);
  const held = exactOf(method).held(memory);
  if (held.every((weight) => weight === 0)) return emptied(method, left);
  // A fit on the remaining rows would not know a class that has none.
  const classes = fitted.coding.classes?.filter((_, k) => held[k] !== 0);
  return classes ? recodeFit(method, left, { classes }) : left;
}

/** The present rows of a batch that may bring no new label. */
export function knownRows(fitted: Updatable, batch: CodedRows): Rows {
  requireFinite('X', batch.rows.X);
  const layout = shapeOfFit(fitted);
  if (uniteShapes(layout, shapeOf(batch)) === layout)
    return presentRows(recodeRows(batch, fitted.coding));
  const label = batch.coding.classes?.find((given) => !fitted.coding.classes?.includes(given));
  throw new UlmusError('INVALID_INPUT', `y has the label ${show(label)}, which the model lacks`);
}

/** The rows of a warm-up are at hand, so one that was never learnt is always noticed. */
function without(held: Rows, leaving: Rows): Rows {
  const [hashes, weights] = [rowHashes(held), weightsOf(held).slice()];
  rowHashes(leaving).forEach((hash, i) => {
    const whole = leaving.weights?.[i] ?? 1;
    let owed = whole;
    for (let j = hashes.indexOf(hash); j >= 0; j = hashes.indexOf(hash, j + 1)) {
      const taken = Math.min(owed, weights[j]);
      [owed, weights[j]] = [owed - taken, weights[j] - taken];
    }
    if (owed > 1e-9 * whole)
      throw new UlmusError('INVALID_INPUT', 'These rows cannot all have been learnt');
  });
  return presentRows({ ...held, weights });
}

/** The same scaler and feature map for good, with no rows. */
export function blankOf(method: Method, fitted: Updatable): Updatable {
  return emptied(method, { ...fitted, online: { ...fitted.online, warmUp: undefined } });
}

function emptied(method: Method, fitted: Updatable): Updatable {
  const cleared = withLearned(fitted, exactOf(method).clear(modelOf(fitted))) as Updatable;
  return { ...cleared, empty: true };
}

export function mergeFits(method: Method, first: Updatable, second: Updatable): Fitted {
  const [mine, theirs] = [first, second].map(({ state, warp }) =>
    flatten({ ...Object(state), readout: null, warp }),
  );
  if (!isDeepStrictEqual(mine, theirs)) {
    const message = `The models cannot be merged: their scalers or layers differ. Start each from blank() of one fitted model, or give them the same options with scale 'none'`;
    throw new UlmusError('INVALID_INPUT', message);
  }
  if (second.empty) return first;
  const total = widen(method, first, shapeOfFit(second));
  const part = recodeFit(method, second, total.coding);
  return withMemory(total, exactOf(method).merge(modelOf(total), part.online.memory));
}
