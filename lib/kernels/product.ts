// Product networks, as native/kernels/product/network.h describes them.

import { addon } from '../linalg/addon.js';
import { shaped } from '../linalg/bindings.js';
import { addToRows } from '../linalg/elementwise.js';
import type { Matrix64 } from '../linalg/matrix.js';
import { Matrix, row, rowRange, zeros } from '../linalg/matrix.js';
import { allocate } from '../linalg/memory.js';

/** As in native/kernels/product. */
export const BLOCK = 8;
export const SPLITS_PER_LEVEL = 4;
export const MOST_LEVELS = 16;
export const MOST_TERMS = 4;
const [MOST_BINS, VARIABLE_FIELDS] = [256, 3];
const LINKS = ['identity', 'logistic', 'softmax'] as const;
export type Link = (typeof LINKS)[number];

type Singles = Matrix<Float32Array>;

function singles(rows: number, cols: number): Singles {
  return new Matrix(rows, cols, allocate(Float32Array, rows * cols));
}

/** Members one after another. Ramp r has the terms from starts[r] up to starts[r + 1]. */
export interface Members {
  /** Of each member. */
  readonly splits: number;
  readonly parents: Int32Array;
  readonly offsets: Float32Array;
  readonly starts: Int32Array;
  readonly inputs: Int32Array;
  readonly slopes: Float32Array;
  /** A row for each split, and a column for each output. */
  readonly weights: Singles;
  readonly intercept: Float64Array;
}

/** Of scaled rows. */
export function memberOutputs(members: Members, X: Matrix64): Matrix64 {
  const { splits, weights, inputs, slopes, starts, parents, offsets, intercept } = members;
  const outputs = addToRows(zeros(X.rows, weights.cols), intercept);
  addon().addProductOutputs(
    splits,
    ...shaped(weights),
    inputs,
    slopes,
    starts,
    parents,
    offsets,
    ...shaped(X),
    ...shaped(outputs),
  );
  return outputs;
}

/** Rows by columns, in whole blocks. */
export interface ProductRows {
  readonly columns: Singles;
  readonly targets: Singles;
  readonly weights: Float32Array;
  readonly link: Link;
}

export interface MemberShape {
  readonly levels: number;
  /** The variables that each level searches, and the random mixtures of inputs beside them. */
  readonly variables: number;
  readonly mixtures: number;
  /** Drawn on each of those. */
  readonly ramps: number;
  readonly bins: number;
  readonly subsample: number;
  readonly ridge: number;
  readonly learningRate: number;
}

/** The members that one round has added to all networks. */
export interface Round {
  /** A row for each split: its parent, its offset, the number of its terms, their inputs and their slopes. */
  readonly splits: Matrix64;
  /** For each member, a row for the constant and then one for each split. */
  readonly weights: Singles;
  /** The outputs of the held-out rows, each from the network that was not fitted to it. */
  readonly heldOut: Matrix64;
}

/** Networks that grow side by side. Network n is not fitted to the blocks from folds[n] up to folds[n + 1]. */
export class GrowingNetworks {
  /** For each network and input, the fall of the loss that the input's ramps have promised. */
  readonly gains: Matrix64;
  readonly #rows: ProductRows;
  readonly #shape: MemberShape;
  readonly #folds: Int32Array;
  readonly #binned: { bins: Matrix<Uint8Array>; centres: Singles; variables: Int32Array };
  readonly #outputs: Singles;
  readonly #uses: Matrix64;

  constructor(rows: ProductRows, shape: MemberShape, folds: Int32Array, start: Float64Array) {
    const [{ columns, weights }, networks] = [rows, folds.length - 1];
    const bins = new Matrix(columns.rows, columns.cols, allocate(Uint8Array, columns.data.length));
    const [centres, variables] = [
      singles(columns.rows, MOST_BINS),
      new Int32Array(VARIABLE_FIELDS * columns.rows),
    ];
    const count = addon().binColumns(
      ...shaped(columns),
      weights,
      shape.bins,
      variables,
      ...shaped(bins),
      ...shaped(centres),
    );
    this.#binned = {
      bins: rowRange(bins, 0, count),
      centres: rowRange(centres, 0, count),
      variables: variables.subarray(0, VARIABLE_FIELDS * count),
    };
    this.#outputs = singles(networks * start.length, columns.cols);
    for (let i = 0; i < this.#outputs.rows; i++)
      row(this.#outputs, i).fill(start[i % start.length]);
    this.gains = zeros(networks, columns.rows);
    this.#uses = zeros(networks, count);
    this.#rows = rows;
    this.#shape = shape;
    this.#folds = folds;
  }

  grow(members: number, seed: number): Round {
    const { columns, targets, weights: rowWeights, link } = this.#rows;
    const { levels, variables, mixtures, ramps, subsample, ridge, learningRate } = this.#shape;
    const [networks, size] = [this.#folds.length - 1, levels * SPLITS_PER_LEVEL];
    const splits = zeros(networks * members * size, 3 + 2 * MOST_TERMS);
    const weights = singles(networks * members * (size + 1), targets.rows);
    const heldOut = zeros(BLOCK * this.#folds[networks], targets.rows);
    addon().growNetworks(
      ...shaped(columns),
      ...shaped(targets),
      rowWeights,
      LINKS.indexOf(link),
      ...shaped(this.#binned.bins),
      ...shaped(this.#binned.centres),
      this.#binned.variables,
      levels,
      variables,
      mixtures,
      ramps,
      subsample,
      ridge,
      learningRate,
      networks,
      members,
      seed,
      this.#folds,
      ...shaped(this.#outputs),
      ...shaped(this.gains),
      ...shaped(this.#uses),
      ...shaped(splits),
      ...shaped(weights),
      ...shaped(heldOut),
    );
    return { splits, weights, heldOut };
  }
}

/** The members of these rounds as one network, with their weights times `share`. */
export function joinRounds(
  rounds: readonly Omit<Round, 'heldOut'>[],
  splits: number,
  start: Float64Array,
  share: number,
): Members {
  const count = rounds.reduce((total, round) => total + round.splits.rows, 0);
  const [parents, offsets, starts] = [
    new Int32Array(count),
    new Float32Array(count),
    new Int32Array(count + 1),
  ];
  const [weights, intercept] = [singles(count, start.length), start.slice()];
  const [inputs, slopes]: number[][] = [[], []];
  let next = 0;
  for (const round of rounds) {
    const { data, cols, rows } = round.splits;
    for (let s = 0; s < rows; s++, next++) {
      parents[next] = data[s * cols];
      offsets[next] = data[s * cols + 1];
      for (let t = 0; t < data[s * cols + 2]; t++) {
        inputs.push(data[s * cols + 3 + t]);
        slopes.push(data[s * cols + 3 + MOST_TERMS + t]);
      }
      starts[next + 1] = inputs.length;
    }
    for (let member = 0; member < rows / splits; member++) {
      const own = rowRange(round.weights, member * (splits + 1), (member + 1) * (splits + 1));
      for (let k = 0; k < own.cols; k++) intercept[k] += share * own.data[k];
      weights.data.set(
        own.data.subarray(own.cols).map((value) => share * value),
        (next - rows + member * splits) * own.cols,
      );
    }
  }
  return {
    splits,
    parents,
    offsets,
    starts,
    inputs: new Int32Array(inputs),
    slopes: new Float32Array(slopes),
    weights,
    intercept,
  };
}
