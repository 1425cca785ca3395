import type { SparseMatrix } from './sparse-matrix.js';

export type FloatData = Float64Array | Float32Array;
export type MatrixData = FloatData | Uint8Array;

type Shaped<Data> = [data: Data, rows: number, cols: number];
type Input = Shaped<MatrixData>;
type Floats = Shaped<FloatData>;
type Doubles = Shaped<Float64Array>;
type Singles = Shaped<Float32Array>;
type Bytes = Shaped<Uint8Array>;
export type Compressed = [
  starts: Int32Array,
  columns: Int32Array,
  values: Float64Array,
  rows: number,
  cols: number,
];
type Optional = Float64Array | null;
type Targets = [width: number, data: Int32Array | Float64Array];

export type LayerArguments = [
  inputs: number,
  nodes: number,
  activation: number,
  precision: number,
  shift: Float64Array,
  factor: Float64Array,
  ...weights: [FloatData | Int8Array] | Compressed,
  slope: Float64Array,
  bias: Float64Array,
  curvature: Optional,
  degree: number,
];

/** A layer and the rows that pass through it. */
export type PassArguments = [...LayerArguments, ...(Input | Compressed)];
export type FrameArguments = [
  ...image: [width: number, height: number, channels: number, shrink: number],
  ...channels: [count: number, kept: Int32Array, shift: Float64Array, factor: Float64Array],
  ...frame: [frameWidth: number, frameHeight: number],
];
export type ImageArguments = [
  ...frame: FrameArguments,
  ...filters: [patch: number, count: number, taps: Int32Array, thresholds: Int32Array],
  ...windows: [...Singles, ...Singles],
];
export type SeriesArguments = [
  ...series: [length: number, channels: number, interleaved: boolean],
  ...scaler: [shift: Float64Array, factor: Float64Array],
  ...dilations: [count: number, dilations: Int32Array, biasCounts: Int32Array],
  ...summed: Bytes,
];
type FeatureRows = [null, null, ...Singles] | [Float32Array, Float32Array, ...Bytes];

type Sums = [Float64Array, Float64Array, ...Doubles, ...Doubles, ...Doubles];

export interface Bindings {
  blasConfiguration(): string;
  blasCore(): string;
  blasThreading(): 'pthreads' | 'openmp' | 'serial';
  instructionSet(): string;
  supportedInstructionSets(): string;
  selectInstructionSet(name: string): void;
  spin(precision: number, tasks: number): number;
  threadBudget(): number;
  setThreadBudget(threads: number): void;
  setControl(control: Optional): void;
  exitAfterInterruption(graceMilliseconds: number): void;
  markUnfinished(path: string, unfinished: boolean): void;

  addProduct(...args: [...Floats, boolean, ...Floats, boolean, ...Floats, number]): void;
  addGram(...args: [...Floats, boolean, ...Floats, number]): void;
  transpose(...args: [...Floats, ...Floats]): void;
  mirror(...args: [...Floats, boolean]): void;
  cholesky(...args: Floats): number;
  solveTriangular(...args: [...Floats, boolean, ...Floats]): void;
  inverseNormEstimate(...args: Floats): number;
  qr(...args: [...Floats, ...Floats, ...Floats]): void;
  updateQr(...args: [...Floats, ...Floats]): void;
  svd(...args: [...Floats, ...Floats, FloatData, ...Floats]): void;
  symmetricEigen(...args: [...Floats, FloatData]): void;
  symmetricProduct(...args: [...Doubles, ...Doubles, ...Doubles]): void;
  absorbRows(
    ...args: [...Doubles, ...Doubles, Float64Array, number, ...Doubles, Float64Array, ...Doubles]
  ): number;

  firstNonFinite(...args: Input): number;
  takeRows(...args: [...Input, Int32Array, ...Input]): void;
  combine(...args: [number, ...Doubles, number, ...Doubles]): void;
  scale(...args: [...Doubles, Optional, Optional]): void;
  addToRows(...args: [...Doubles, Float64Array, number]): void;
  copyLower(...args: [...Doubles, ...Floats]): void;
  scaleInputs(...args: [...Input, Float64Array, Float64Array, ...Doubles]): void;
  warpColumns(...args: [...Input, Float64Array, Float64Array, Int32Array, ...Doubles]): void;
  rowDots(...args: [...Doubles, ...Doubles, Float64Array]): void;
  rowSumNorm(...args: Doubles): number;
  addColumnSums(...args: [...Input, Optional, number, ...Doubles]): number;
  quantizeColumns(...args: [...Doubles, Int8Array, Float64Array]): void;
  fillRandom(...args: [...Doubles, number, number]): void;
  hashRows(...args: [...Input, ...Targets, Float64Array]): void;
  scanLines(
    ...args: [Uint8Array, string, string, number, ...Doubles, Int32Array, Uint8Array]
  ): void;

  hashSparseRows(...args: [...Compressed, ...Targets, Float64Array]): void;
  addSparseColumnSums(...args: [...Compressed, Optional, number, ...Doubles]): number;
  usedColumns(...args: [...Compressed, Optional, Int32Array, Float64Array]): number;
  warpStored(...args: [...Compressed, Float64Array, Float64Array, Int32Array, Float64Array]): void;
  findListed(listed: Int32Array, wanted: Int32Array, places: Int32Array): void;
  addSparseProduct(
    ...args: [...Compressed, ...Doubles, FloatData | Int8Array, Float32Array | null]
  ): void;
  quantizeRows(...args: [...Singles, Int8Array, Float32Array]): void;
  descendDual(
    ...args: [
      ...rows: [...Compressed, ...Targets, Float64Array],
      ...objective: [rule: number, ridge: number, hasIntercept: boolean],
      ...passes: [most: number, enough: number, key: number],
      ...state: [Float64Array, ...Floats, ...Floats],
    ]
  ): number;

  softmax(...args: Doubles): void;
  softmaxMoments(
    ...args: [...Doubles, Float64Array, Optional, ...Doubles, Float64Array, ...Doubles]
  ): number;
  logisticLoss(...args: [...Doubles, ...Targets, Float64Array, Float64Array, ...Doubles]): void;
  tubeLoss(...args: [Float64Array, number, number, Float64Array, Float64Array, Float64Array]): void;
  thinRows(hashes: Float64Array, fraction: number, key: number, weights: Float64Array): void;
  randomSubset(count: number, key: number, subset: Int32Array): void;
  resampleCounts(draws: number, key: number, counts: Float64Array): void;
  ascendingOrder(values: Float64Array, order: Int32Array): void;
  weightedMedian(values: Float64Array, weights: Float64Array): number;
  addVotes(...args: [...Doubles, number, ...Doubles]): void;

  dragTargets(...args: [...Doubles, Int32Array]): void;
  shiftTargets(...args: [...Doubles, Int32Array, number, Float64Array]): void;
  shrinkClassBlocks(...args: [...Doubles, Int32Array, Optional, number]): number;
  clipRows(...args: [...Doubles, number]): void;
  measureStep(...args: [...Doubles, ...Doubles, ...Doubles, Optional, Float64Array]): void;

  nearestNeighbours(...args: [boolean, ...Doubles, number, Int32Array]): void;
  nearestClassScores(...args: [...Doubles, ...Doubles, ...Doubles, Int32Array]): void;
  reconstructionWeights(...args: [boolean, ...Doubles, ...Doubles, Int32Array, number]): void;
  heatWeights(...args: [...Doubles, Float64Array, Float64Array, number]): void;
  graphResiduals(...args: [...Doubles, Int32Array, ...Doubles, ...Doubles]): void;
  addLaplacianProduct(...args: [...Doubles, Int32Array, ...Doubles, ...Doubles]): void;
  nonNegativeCodes(...args: [...Doubles, number, ...Doubles, Int32Array]): void;
  sweepElasticNets(
    ...args: [boolean, ...Doubles, ...Doubles, ...Doubles, Float64Array, number, number]
  ): void;

  binColumns(...args: [...Singles, Float32Array, number, Int32Array, ...Bytes, ...Singles]): number;
  growNetworks(
    ...args: [
      ...rows: [...Singles, ...Singles, Float32Array, number, ...Bytes, ...Singles, Int32Array],
      ...shape: [number, number, number, number, number, number, number],
      ...round: [networks: number, members: number, key: number, folds: Int32Array],
      ...state: [...Singles, ...Doubles, ...Doubles],
      ...results: [...Doubles, ...Singles, ...Doubles],
    ]
  ): void;
  addProductOutputs(
    ...args: [
      number,
      ...Singles,
      Int32Array,
      Float32Array,
      Int32Array,
      Int32Array,
      Float32Array,
      ...Doubles,
      ...Doubles,
    ]
  ): void;

  framePixels(...args: [...FrameArguments, ...Input, ...Singles]): void;
  imageFeatures(...args: [...ImageArguments, ...Input, ...FeatureRows]): void;
  seriesBiases(...args: [...SeriesArguments, ...Input, Int32Array, Float32Array]): void;
  seriesFeatures(...args: [...SeriesArguments, Float32Array, ...Input, ...FeatureRows]): void;
  multiplyLevels(...args: [...Bytes, ...Doubles, boolean, ...Doubles]): void;
  crossLevels(...args: [...Bytes, ...Doubles, boolean, ...Doubles]): void;
  transposeLevels(...args: [...Bytes, ...Bytes]): void;
  accumulateLevels(...args: [...Bytes, ...Targets, Optional, ...Sums, number, boolean]): void;

  laplaceSlopes(...args: Doubles): void;
  computeFeatures(...args: [...PassArguments, ...Doubles]): void;
  computeLowerFeatures(...args: [...PassArguments, ...Doubles]): void;
  inverseDiagonal(...args: [...Doubles, Float64Array]): void;
  computeOutputs(...args: [...PassArguments, ...Doubles, Float64Array, ...Doubles]): void;
  multiplyByDerivative(...args: [number, ...Doubles, ...Doubles]): void;
  packedLength(...args: [...LayerArguments, number]): number;
  packNetwork(...args: [...LayerArguments, ...Doubles, Float64Array, Float64Array]): void;
  predictPacked(packed: Float64Array): void;
  accumulate(...args: [...PassArguments, ...Targets, Optional, ...Sums, number, boolean]): void;
}

/** A matrix as the three arguments that the addon takes. */
export function shaped<Data extends MatrixData>(matrix: {
  data: Data;
  rows: number;
  cols: number;
}): Shaped<Data> {
  return [matrix.data, matrix.rows, matrix.cols];
}

/** A sparse matrix as the five arguments that the addon takes. */
export function compressed({ starts, columns, values, rows, cols }: SparseMatrix): Compressed {
  return [starts, columns, values, rows, cols];
}
