export type { TableLike } from './data/in-memory.js';
export { readBatches, readTable } from './data/read.js';
export { readIdx } from './data/read-idx.js';
export type { ReadOptions } from './data/read-options.js';
export type { Table } from './data/table.js';
export { type ErrorCode, UlmusError } from './errors.js';
export type { AnomalyDetector } from './estimator/anomaly-detector.js';
export type { AsyncFitOptions, AsyncOptions } from './estimator/call-options.js';
export type { Classifier } from './estimator/classifier.js';
export type { Estimator } from './estimator/estimator.js';
export type { Regressor } from './estimator/regressor.js';
export type { StreamOptions, StreamProgress } from './estimator/stream/fit-stream.js';
export type { Batch, BatchSource } from './estimator/stream/source.js';
export type { Transformer } from './estimator/transformer.js';
export type { MatrixLike } from './linalg/input.js';
export { Matrix } from './linalg/matrix.js';
export type { Progress } from './linalg/progress.js';
export * as linalg from './linalg/public.js';
export { type Info, info, setThreads } from './linalg/runtime.js';
export * from './methods/index.js';
export type { Propagation } from './methods/representation/label-propagation.js';
export * as metrics from './metrics/public.js';
export type { FitOptions } from './rows/fit-options.js';
export type { Label } from './rows/targets.js';
export { loadModel } from './workflow/load-model.js';
export { type OnnxOptions, toOnnx } from './workflow/onnx/export.js';
export { Pipeline } from './workflow/pipeline.js';
export {
  crossValidate,
  type Validation,
  type ValidationOptions,
} from './workflow/selection/cross-validate.js';
export {
  gridSearch,
  type RandomSearchOptions,
  randomSearch,
  type Search,
} from './workflow/selection/search.js';
export { type SplitOptions, trainTestSplit } from './workflow/selection/split.js';
export { fitShard, mergeShards, planShards } from './workflow/shards/shards.js';
