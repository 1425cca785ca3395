// The calls that online classifiers and regressors share.

import { isDeepStrictEqual } from 'node:util';
import { invalidInput, UlmusError } from '../../errors.js';
import { readOptions } from '../../options.js';
import { FIT_RULES } from '../../rows/fit-options.js';
import { joinRows } from '../../rows/row-buffer.js';
import type { CodedRows } from '../../rows/shape.js';
import { runBlocking } from '../../slices.js';
import { CURRENT, Estimator, FITTED, LATEST, METHOD, READ_BATCH } from '../estimator.js';
import type { Fitted } from '../steps.js';
import { isEmptyBatch } from '../stream/source.js';
import {
  addBatch,
  blankOf,
  learnOnline,
  mergeFits,
  removeBatch,
  requireUpdatable,
} from './updates.js';

/** Undefined for a batch of no rows. */
export function readBatch(
  model: Estimator,
  call: string,
  [X, y, options]: readonly unknown[],
): CodedRows | undefined {
  const { sampleWeight } = readOptions(FIT_RULES, options, call);
  return isEmptyBatch(X, y) ? undefined : runBlocking(model[READ_BATCH]({ X, y, sampleWeight }));
}

function applyBatch(
  model: Estimator,
  earlier: Fitted | undefined,
  given: CodedRows,
  change: (fitted: Fitted, batch: CodedRows) => Fitted,
): void {
  // The caller may reuse the memory of X before a running fit ends.
  const batch = model[CURRENT].isRefitting ? { ...given, rows: joinRows([given.rows]) } : given;
  const fitted = earlier
    ? change(earlier, batch)
    : learnOnline(model[METHOD], model.options, given.rows, given.coding);
  model[CURRENT].update(fitted, (refitted) => change(refitted, batch));
}

export function partialFit<E extends Estimator>(model: E, ...args: unknown[]): E {
  const batch = readBatch(model, 'partialFit', args);
  if (batch)
    applyBatch(model, model[CURRENT].value, batch, (fitted, rows) =>
      addBatch(model[METHOD], model.options, fitted, rows),
    );
  return model;
}

export function forget<E extends Estimator>(model: E, ...args: unknown[]): E {
  const [earlier, batch] = [model[LATEST], readBatch(model, 'forget', args)];
  if (batch)
    applyBatch(model, earlier, batch, (fitted, rows) =>
      removeBatch(model[METHOD], model.options, fitted, rows),
    );
  return model;
}

export function merge<E extends Estimator>(model: E, other: unknown): E {
  const method = model[METHOD];
  if (!(other instanceof Estimator) || other[METHOD] !== method || other === model)
    throw invalidInput('The model to merge', `another ${method.name}`, other);
  if (!other.isFitted) return model;
  const theirs = requireUpdatable(method, other[LATEST]);
  if (!model.isFitted && !isDeepStrictEqual(model.options, other.options)) {
    const message = `An unfitted ${method.name} can merge only one with the same options`;
    throw new UlmusError('INVALID_INPUT', message);
  }
  const mine = model.isFitted ? model[LATEST] : other[FITTED];
  const start = requireUpdatable(method, mine);
  model[CURRENT].update(mergeFits(method, model.isFitted ? start : blankOf(method, start), theirs));
  return model;
}

function copyWith<E extends Estimator>(model: E, fitted: Fitted): E {
  const copy = new (model.constructor as new (options: unknown) => E)(model.options);
  copy[FITTED] = fitted;
  return copy;
}

export function blank<E extends Estimator>(model: E): E {
  const method = model[METHOD];
  return copyWith(model, blankOf(method, requireUpdatable(method, model[FITTED])));
}

export function freeze<E extends Estimator>(model: E): E {
  const { online: _, ...frozen } = model[FITTED];
  return copyWith(model, frozen);
}

export function isWarmingUp(model: Estimator): boolean {
  return !model.isFitted || model[LATEST].online?.warmUp !== undefined;
}
