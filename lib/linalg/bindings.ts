export type FloatData = Float64Array | Float32Array;
export type MatrixData = FloatData | Uint8Array;

type Shaped<Data> = [data: Data, rows: number, cols: number];
type Input = Shaped<MatrixData>;
type Floats = Shaped<FloatData>;
type Doubles = Shaped<Float64Array>;
type Singles = Shaped<Float32Array>;
type Bytes = Shaped<Uint8Array>;
type Optional = Float64Array | null;
type Targets = [width: number, data: Int32Array | Float64Array];

export type LayerArguments = [
  inputs: number,
  nodes: number,
  activation: number,
  precision: number,
  shift: Float64Array,
  factor: Float64Array,
  weights: FloatData | Int8Array,
  slope: Float64Array,
  bias: Float64Array,
  curvature: Optional,
  degree: number,
];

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

  laplaceSlopes(...args: Doubles): void;
  computeFeatures(...args: [...LayerArguments, ...Input, ...Doubles]): void;
  computeLowerFeatures(...args: [...LayerArguments, ...Input, ...Doubles]): void;
  inverseDiagonal(...args: [...Doubles, Float64Array]): void;
  computeOutputs(
    ...args: [...LayerArguments, ...Input, ...Doubles, Float64Array, ...Doubles]
  ): void;
  multiplyByDerivative(...args: [number, ...Doubles, ...Doubles]): void;
  packedLength(...args: [...LayerArguments, number]): number;
  packNetwork(...args: [...LayerArguments, ...Doubles, Float64Array, Float64Array]): void;
  predictPacked(packed: Float64Array): void;
  accumulate(
    ...args: [...LayerArguments, ...Input, ...Targets, Optional, ...Sums, number, boolean]
  ): void;
}

/** A matrix as the three arguments that the addon takes. */
export function shaped<Data extends MatrixData>(matrix: {
  data: Data;
  rows: number;
  cols: number;
}): Shaped<Data> {
  return [matrix.data, matrix.rows, matrix.cols];
}
