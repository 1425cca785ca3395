// Reads the truth and a model's answers, as callers give them, into what the metrics compute on.
import { invalidInput, UlmusError } from '../errors.js';
import { isList } from '../linalg/input.js';
import { Matrix, type Matrix64 } from '../linalg/matrix.js';
import { compareLabels, isLabel, type Label, readValues, readWeights } from '../rows/targets.js';
import { runBlocking } from '../slices.js';

interface Outcome<Actual, Answer> {
  readonly actual: Actual;
  readonly predicted: Answer;
  readonly weights: Float64Array | null;
}

/** Indices into `classes`, which has the labels of both sides in ascending order. */
export interface LabelOutcome extends Outcome<Int32Array, Int32Array> {
  readonly classes: Label[];
}

/** A score for each class. A label that has no column gets the index after the last. */
export type ScoreOutcome = Outcome<Int32Array, Matrix64>;

export type ValueOutcome = Outcome<Matrix64, Matrix64>;

function rowsIn(name: string, values: unknown): number {
  const rows = values instanceof Matrix ? values.rows : isList(values) ? values.length : 0;
  if (rows > 0) return rows;
  throw invalidInput(name, 'an array with an entry for each of one or more rows', values);
}

/** Checks that all arguments have as many rows as `actual`, and reads the weights. */
function weightsFor(actual: unknown, others: Record<string, unknown>): Float64Array | null {
  const rows = rowsIn('actual', actual);
  for (const [name, values] of Object.entries(others)) {
    if (values === undefined && name === 'sampleWeight') continue;
    if (rowsIn(name, values) === rows) continue;
    const message = `${name} has ${rowsIn(name, values)} rows, but actual has ${rows}`;
    throw new UlmusError('INVALID_INPUT', message);
  }
  const weights = runBlocking(readWeights(others.sampleWeight, rows));
  if (!weights || weights.some((weight) => weight > 0)) return weights;
  throw new UlmusError('INVALID_INPUT', 'Every row has weight 0 in sampleWeight');
}

/** 1 and '1' would count as a miss in silence, so all labels must have the type of `first`. */
function readLabels(name: string, list: unknown, first?: Label): Label[] {
  if (!isList(list)) throw invalidInput(name, 'an array of labels', list);
  const type = typeof (first ?? list[0]);
  return Array.from(list, (label, i) => {
    if (isLabel(label) && typeof label === type) return label;
    const expected = isLabel(label)
      ? `a ${type}, as at row 0 of actual`
      : 'a string, finite number or boolean';
    throw invalidInput(`${name} at row ${i}`, expected, label);
  });
}

function distinct(labels: readonly Label[]): Label[] {
  return [...new Set(labels)].sort(compareLabels);
}

/** The place of each label in `classes`, or the place after the last. */
function indicesIn(classes: readonly Label[], labels: ArrayLike<Label>): Int32Array {
  const places = new Map(classes.map((label, place) => [label, place]));
  return Int32Array.from(labels, (label) => places.get(label) ?? classes.length);
}

export function labelOutcome(
  actual: unknown,
  predicted: unknown,
  sampleWeight?: unknown,
): LabelOutcome {
  const weights = weightsFor(actual, { predicted, sampleWeight });
  const truth = readLabels('actual', actual);
  const answers = readLabels('predicted', predicted, truth[0]);
  const classes = distinct(truth.concat(answers));
  return {
    classes,
    actual: indicesIn(classes, truth),
    predicted: indicesIn(classes, answers),
    weights,
  };
}

/** One number for each row is the score of the second of two classes. */
export function scoreOutcome(
  actual: unknown,
  scores: unknown,
  { classes: given, sampleWeight }: { classes?: unknown; sampleWeight?: unknown },
  name: 'scores' | 'probabilities',
): ScoreOutcome {
  const weights = weightsFor(actual, { [name]: scores, sampleWeight });
  const truth = readLabels('actual', actual);
  const classes = given === undefined ? distinct(truth) : readLabels('classes', given, truth[0]);
  if (new Set(classes).size < classes.length) throw invalidInput('classes', 'distinct', given);
  const { values, vector } = runBlocking(readValues(name, scores, truth.length));
  const predicted = vector ? withComplement(values.data, name) : values;
  if (predicted.cols === classes.length)
    return { actual: indicesIn(classes, truth), predicted, weights };
  const known = given === undefined ? 'actual' : 'option classes';
  const remedy = given === undefined ? '. Pass { classes: model.classes }' : '';
  const message = `The ${name} are for ${predicted.cols} classes, but ${known} has ${classes.length}`;
  throw new UlmusError('INVALID_INPUT', message + remedy);
}

/** Scores are negated: taking them from 1 would round the small ones to a tie. */
function withComplement(values: Float64Array, name: string): Matrix64 {
  const total = name === 'probabilities' ? 1 : 0;
  const pairs = new Float64Array(2 * values.length);
  values.forEach((value, i) => {
    pairs[2 * i] = total - value;
    pairs[2 * i + 1] = value;
  });
  return new Matrix(values.length, 2, pairs);
}

export function valueOutcome(
  actual: unknown,
  predicted: unknown,
  sampleWeight?: unknown,
): ValueOutcome {
  const weights = weightsFor(actual, { predicted, sampleWeight });
  const rows = rowsIn('actual', actual);
  const truth = runBlocking(readValues('actual', actual, rows)).values;
  const answers = runBlocking(readValues('predicted', predicted, rows)).values;
  if (truth.cols === answers.cols) return { actual: truth, predicted: answers, weights };
  const message = `predicted has ${answers.cols} columns, but actual has ${truth.cols}`;
  throw new UlmusError('INVALID_INPUT', message);
}
