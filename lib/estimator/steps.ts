// The work of an estimator, as functions of plain data: they run alike on any thread.
import { UlmusError } from '../errors.js';
import type { Rows } from '../features/rows.js';
import { findNonFinite, requireFinite } from '../linalg/input.js';
import type { Dense, Matrix } from '../linalg/matrix.js';
import type { Rules, Settings } from '../options.js';
import { fitSharpness, scoreSample, softmax } from '../solvers/calibration.js';
import { applyClassWeight, type ClassWeight } from './class-weight.js';
import type { CommonReport, Method } from './method.js';
import { type Coding, requireSomeWeight } from './targets.js';

/** All that a fit produces. It is replaced whole, so a model is never half updated. */
export interface Fitted<State = unknown, Report = CommonReport> {
  readonly inputs: number;
  readonly coding: Coding;
  readonly state: State;
  readonly report: Report;
  /** For classifiers: what scores are multiplied by before the softmax. */
  readonly sharpness?: number;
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
  requireFinite('X', given.X);
  const rows = weighRows(settings, given, coding);
  const learned = method.learn(rows, settings);
  const report = { iterations: 1, converged: true, ...learned.report };
  const fitted = { inputs: rows.X.cols, coding, state: learned.state, report };
  if (!coding.classes) return fitted;
  const calibration = learned.heldOut ? 'held-out' : 'training';
  const scored = learned.heldOut ?? scoreSample(rows, (X) => method.evaluate(learned.state, X));
  const sharpness = fitSharpness(scored);
  return { ...fitted, report: { ...report, calibration } as CommonReport, sharpness };
}

export function evaluate(method: Method, { state }: Fitted, X: Matrix): Dense {
  requireFinite('X', X);
  return requireFiniteOutputs(method.evaluate(state, X));
}

export function requireFiniteOutputs(outputs: Dense): Dense {
  const overflow = findNonFinite(outputs);
  if (!overflow) return outputs;
  const message = `X at row ${overflow[0]} is so far from the training rows that its result overflows`;
  throw new UlmusError('NUMERICAL_FAILURE', message);
}

export function probabilities(method: Method, fitted: Fitted, X: Matrix): Dense {
  return softmax(evaluate(method, fitted, X), fitted.sharpness ?? 1);
}

/** The steps that a worker thread can be asked for. Each takes the method first. */
export const STEPS = { learn, evaluate, probabilities };
export type Steps = typeof STEPS;
