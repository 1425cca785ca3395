// The work of an estimator, as functions of plain data: they run alike on any thread.

import { UlmusError } from '../errors.js';
import type { Warp } from '../features/warp.js';
import { applyWarp, mayWarp, warpRows } from '../features/warp.js';
import { findNonFinite, requireFinite } from '../linalg/input.js';
import type { AnyMatrix, Matrix64 } from '../linalg/matrix.js';
import { during } from '../linalg/progress.js';
import { leftOutScore, type Scored } from '../metrics/left-out.js';
import type { Rules, Settings } from '../options.js';
import { joinRows } from '../rows/row-buffer.js';
import { countPresent, presentRows, type Rows } from '../rows/rows.js';
import { shapeOf } from '../rows/shape.js';
import { type Coding, requireSomeWeight } from '../rows/targets.js';
import type { Calibration } from '../solvers/calibration.js';
import { calibrate, scoreSample, softmax } from '../solvers/calibration.js';
import { learnAdditive, rowsToFixMap, surveyRows, surveySize, warpSurvey } from './additive.js';
import { applyClassWeight, type ClassWeight } from './class-weight.js';
import { columnsToKeep, inputsFor, keepColumns } from './inputs.js';
import type { Learned } from './learned.js';
import { namingSizes } from './memory-refusals.js';
import type { CommonReport, Method } from './method.js';

/** All that a fit produces. It is replaced whole, so a model is never half updated. */
export interface Fitted<State = unknown, Report = CommonReport> extends Partial<Calibration> {
  readonly inputs: number;
  readonly coding: Coding;
  readonly state: State;
  readonly report: Report;
  /** The columns of X that the fit kept, if it left out those of wide sparse rows that were empty. */
  readonly columns?: Int32Array | undefined;
  /** What the columns of X go through before the method sees them. */
  readonly warp?: Warp | undefined;
  /** For a model that can go on learning. Predictions do not read it. */
  readonly online?: UpdateState | undefined;
  /** Set if the model has a scaler and a feature map, but no rows. */
  readonly empty?: boolean | undefined;
}

export interface UpdateState {
  /** The method's own. An update takes it over from the record before. */
  readonly memory: unknown;
  /** The width of y, if it holds values. */
  readonly outputs: number;
  /** All rows so far, while they are too few to fix the scaler, and how many it was fitted to. */
  readonly warmUp?: { readonly rows: Rows; readonly fittedRows: number } | undefined;
  /** Set if the state, report and calibration lag behind the memory. */
  readonly unsolved?: boolean | undefined;
}

/** Multiplies the row weights by the class weights, if the settings have any. */
export function weighRows(settings: Settings<Rules>, given: Rows, { classes }: Coding): Rows {
  const classWeight = settings.classWeight as ClassWeight | undefined;
  const rows = classes && classWeight ? applyClassWeight(given, classes, classWeight) : given;
  requireSomeWeight(rows.weights);
  return rows;
}

export function learn(
  method: Method,
  settings: Settings<Rules>,
  given: Rows,
  coding: Coding,
): Fitted {
  const shape = shapeOf({ rows: given, coding });
  return namingSizes(shape, () => learnInputs(method, settings, given, coding));
}

function learnInputs(
  method: Method,
  settings: Settings<Rules>,
  given: Rows,
  coding: Coding,
): Fitted {
  requireFinite('X', given.X);
  const columns = columnsToKeep(method, given);
  const X = inputsFor(method, keepColumns(given.X, columns));
  const fitted = learnRows(method, settings, weighRows(settings, { ...given, X }, coding), coding);
  return columns ? { ...fitted, inputs: given.X.cols, columns } : fitted;
}

function learnRows(method: Method, settings: Settings<Rules>, rows: Rows, coding: Coding): Fitted {
  if (!mayWarp(settings)) return completeFit(method, method.learn(rows, settings), rows, coding);
  const additive = method.additive?.needsRows?.(settings) ? undefined : method.additive;
  const { warp, survey } = during('preparing', 0, 0, () =>
    warpSurvey(additive, surveyRows(rows, surveySize(additive, settings)), settings),
  );
  const warped = during('preparing', 0, 0, () => warpRows(warp, rows));
  const learned =
    additive && warp
      ? learnAdditive(additive, warped, settings, survey)
      : method.learn(warped, settings);
  return completeFit(method, learned, rows, coding, method.selectsColumns ? {} : { warp });
}

/** @param rows those of the fit, or a sample of them; `applied` tells if they have been through the warp */
export function completeFit(
  method: Method,
  learned: Learned<unknown, object>,
  rows: Rows,
  coding: Coding,
  { warp, applied }: { warp?: Warp | undefined; applied?: boolean } = {},
): Fitted {
  const report = { iterations: 1, converged: true };
  // A warm-up fits the warp anew, which needs the rows as they came.
  const goesOn = learned.memory !== undefined;
  const warmUp = !goesOn || (warp && applied) ? undefined : warmUpOn(rows);
  const online = goesOn ? { memory: null, outputs: rows.targets.width, warmUp } : undefined;
  const fitted = withLearned(
    { inputs: rows.X.cols, coding, state: null, report, online, warp },
    learned,
  );
  if (!coding.classes || learned.heldOut || learned.calibration) return fitted;
  const scored = scoreSample(rows, (X) =>
    method.evaluate(learned.state, applied ? X : applyWarp(warp, X)),
  );
  return { ...fitted, ...calibrate(scored) };
}

function warmUpOn(rows: Rows): UpdateState['warmUp'] {
  const fittedRows = countPresent(rows);
  if (fittedRows >= rowsToFixMap(0)) return undefined;
  return { rows: joinRows([presentRows(rows)]), fittedRows };
}

/** A new record, with what a method has learnt in place of what `fitted` had. */
export function withLearned(fitted: Fitted, learned: Learned<unknown, object>): Fitted {
  const { state, heldOut, memory } = learned;
  const online = fitted.online && { ...fitted.online, memory, unsolved: undefined };
  const leftOut = heldOut ? leftOutScore(heldOut) : undefined;
  const { leftOut: _, ...earlier } = fitted.report as { leftOut?: unknown } & CommonReport;
  const report = { ...earlier, ...learned.report, ...(leftOut && { leftOut }) };
  if (!fitted.coding.classes) return { ...fitted, state, report, online };
  const calibrated = { ...report, calibration: heldOut ? 'held-out' : 'training' };
  const next = { ...fitted, state, report: calibrated, online };
  if (heldOut && !learned.calibration) return calibratedOnFirstUse(next, heldOut);
  const { inverseTemperature, classBias } = learned.calibration ?? fitted;
  return { ...next, inverseTemperature, classBias };
}

/** Labels need no calibration, and it is a fifth of a small fit. Any copy of the record has it done. */
function calibratedOnFirstUse(fitted: Fitted, scored: Scored): Fitted {
  let found: Calibration | undefined;
  const calibration = (): Calibration => {
    found ??= calibrate(scored);
    return found;
  };
  return {
    ...fitted,
    get inverseTemperature() {
      return calibration().inverseTemperature;
    },
    get classBias() {
      return calibration().classBias;
    },
  };
}

/** The record with its state brought up to date, if updates have left that to be done. */
export function solveFit(method: Method, settings: Settings<Rules>, fitted: Fitted): Fitted {
  const { state, report, online } = fitted;
  if (!online?.unsolved || !method.online) return fitted;
  return withLearned(
    fitted,
    method.online.solve({ state, report, memory: online.memory }, settings),
  );
}

export function requireLearnt({ name }: Method, fitted: Fitted): Fitted {
  if (!fitted.empty) return fitted;
  throw new UlmusError('NOT_FITTED', `This ${name} holds no rows. Call partialFit or merge first`);
}

function evaluate(method: Method, fitted: Fitted, X: AnyMatrix): Matrix64 {
  requireLearnt(method, fitted);
  requireFinite('X', X);
  return requireFiniteOutputs(outputsFor(method, fitted, X));
}

/** With no checks. */
export function outputsFor(method: Method, fitted: Fitted, X: AnyMatrix): Matrix64 {
  const { state, columns, warp } = fitted;
  return method.evaluate(state, applyWarp(warp, inputsFor(method, keepColumns(X, columns))));
}

export function requireFiniteOutputs(outputs: Matrix64): Matrix64 {
  const overflow = findNonFinite(outputs);
  if (!overflow) return outputs;
  const message = `X at row ${overflow[0]} is so far from the training rows that its result overflows`;
  throw new UlmusError('NUMERICAL_FAILURE', message);
}

function probabilities(method: Method, fitted: Fitted, X: AnyMatrix): Matrix64 {
  return softmax(evaluate(method, fitted, X), fitted.inverseTemperature ?? 1, fitted.classBias);
}

/** The steps that a worker thread can be asked for. Each takes the method first. */
export const STEPS = { learn, solveFit, evaluate, probabilities };
export type Steps = typeof STEPS;
