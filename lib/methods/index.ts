// Every estimator, and nothing else. Model files, worker threads, the command line and the
// conformance tests all find the estimators here.
export { ElmClassifier, ElmRegressor } from './batch/elm.js';
