// Generated from the option rules by `node scripts/option-types.js`. Do not edit.

/** The options of `AosElmClassifier`. */
export type AosElmClassifierOptions = {
  /** The pool of random nodes to choose from. Must be a whole number of at least 1. Default: 80. */
  nodes?: number | undefined;
  /**
   * The function of each node. Must be one of 'tanh', 'sigmoid', 'relu', 'sine', 'hardlim', 'rbf',
   * 'multiquadric', 'linear'. Default: 'tanh'.
   */
  activation?:
    | 'hardlim'
    | 'linear'
    | 'multiquadric'
    | 'rbf'
    | 'relu'
    | 'sigmoid'
    | 'sine'
    | 'tanh'
    | undefined;
  /**
   * How input weights are drawn. Must be one of 'gaussian', 'uniform', 'sign', 'orthogonal',
   * 'positive'. Default: 'gaussian'.
   */
  weights?: 'gaussian' | 'orthogonal' | 'positive' | 'sign' | 'uniform' | undefined;
  /**
   * How biases are drawn: uniform is from -1 to 1, and positive from 0 to 1; unset, gaussian. Must
   * be one of 'gaussian', 'uniform', 'positive'. Default: unset.
   */
  biases?: 'gaussian' | 'positive' | 'uniform' | undefined;
  /**
   * Input weights have deviation gain / sqrt(inputs); unset, it suits scale. Must be a number above
   * 0. Default: unset.
   */
  gain?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * Adds and removes nodes (AOS-ELM), only adds (OFS-ELM) or only removes (OBE-ELM). Must be one of
   * 'adaptive', 'forward', 'backward'. Default: 'adaptive'.
   */
  search?: 'adaptive' | 'backward' | 'forward' | undefined;
  /**
   * A node must explain more than this share of what all explain; unset, it suits the data. Must be
   * a number of at least 0. Default: unset.
   */
  threshold?: number | undefined;
  /**
   * The threshold applies only above this many nodes. Must be a whole number of at least 1.
   * Default: 5.
   */
  minNodes?: number | undefined;
  /**
   * The share of its gains that the adaptive search may undo. Must be a number between 0 and 1.
   * Default: 0.5.
   */
  removalBudget?: number | undefined;
  /**
   * The penalty on output weights, added to the Gram matrix; auto chooses it on rows that are left
   * out. Must be a number of at least 0 or 'auto'. Default: 'auto'.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * balanced gives all classes one total weight; labels that an object leaves out get 1. Must be
   * 'balanced' or an object or Map that gives labels a weight of at least 0. Default: unset.
   */
  classWeight?:
    | 'balanced'
    | ReadonlyMap<string | number | boolean, number>
    | { readonly [key: string]: number }
    | undefined;
};

/** The options of `AosElmRegressor`. */
export type AosElmRegressorOptions = {
  /** The pool of random nodes to choose from. Must be a whole number of at least 1. Default: 80. */
  nodes?: number | undefined;
  /**
   * The function of each node. Must be one of 'tanh', 'sigmoid', 'relu', 'sine', 'hardlim', 'rbf',
   * 'multiquadric', 'linear'. Default: 'tanh'.
   */
  activation?:
    | 'hardlim'
    | 'linear'
    | 'multiquadric'
    | 'rbf'
    | 'relu'
    | 'sigmoid'
    | 'sine'
    | 'tanh'
    | undefined;
  /**
   * How input weights are drawn. Must be one of 'gaussian', 'uniform', 'sign', 'orthogonal',
   * 'positive'. Default: 'gaussian'.
   */
  weights?: 'gaussian' | 'orthogonal' | 'positive' | 'sign' | 'uniform' | undefined;
  /**
   * How biases are drawn: uniform is from -1 to 1, and positive from 0 to 1; unset, gaussian. Must
   * be one of 'gaussian', 'uniform', 'positive'. Default: unset.
   */
  biases?: 'gaussian' | 'positive' | 'uniform' | undefined;
  /**
   * Input weights have deviation gain / sqrt(inputs); unset, it suits scale. Must be a number above
   * 0. Default: unset.
   */
  gain?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * Adds and removes nodes (AOS-ELM), only adds (OFS-ELM) or only removes (OBE-ELM). Must be one of
   * 'adaptive', 'forward', 'backward'. Default: 'adaptive'.
   */
  search?: 'adaptive' | 'backward' | 'forward' | undefined;
  /**
   * A node must explain more than this share of what all explain; unset, it suits the data. Must be
   * a number of at least 0. Default: unset.
   */
  threshold?: number | undefined;
  /**
   * The threshold applies only above this many nodes. Must be a whole number of at least 1.
   * Default: 5.
   */
  minNodes?: number | undefined;
  /**
   * The share of its gains that the adaptive search may undo. Must be a number between 0 and 1.
   * Default: 0.5.
   */
  removalBudget?: number | undefined;
  /**
   * The penalty on output weights, added to the Gram matrix; auto chooses it on rows that are left
   * out. Must be a number of at least 0 or 'auto'. Default: 'auto'.
   */
  ridge?: number | 'auto' | undefined;
};

/** The options of `ApproxKernelElmClassifier`. */
export type ApproxKernelElmClassifierOptions = {
  /**
   * Landmarks; fewer if there are fewer distinct rows. Must be a whole number of at least 1.
   * Default: 1000.
   */
  nodes?: number | undefined;
  /**
   * exp(-gamma |x - z|^2), x . z, (gamma x . z + 1)^degree, or exp(-gamma |x - z|). Must be one of
   * 'rbf', 'linear', 'polynomial', 'laplace'. Default: 'rbf'.
   */
  kernel?: 'laplace' | 'linear' | 'polynomial' | 'rbf' | undefined;
  /**
   * The factor in the kernel; unset, it suits the spread of the rows. Must be a number above 0.
   * Default: unset.
   */
  gamma?: number | undefined;
  /** The power of the polynomial kernel. Must be a whole number from 1 to 100. Default: 3. */
  degree?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /**
   * Weighs each input by how much the targets depend on it; for 'rbf' and 'laplace'. Must be true
   * or false. Default: false.
   */
  learnMetric?: boolean | undefined;
  /**
   * norm is RAKELM and none AKELM; variance adds that of the outputs (MVAKELM), and class-variance
   * that within classes (MCVAKELM). Must be one of 'norm', 'none', 'variance', 'class-variance'.
   * Default: 'norm'.
   */
  penalty?: 'class-variance' | 'none' | 'norm' | 'variance' | undefined;
  /**
   * The penalty on the function's norm in kernel space; auto chooses by leave-one-out. Must be a
   * number of at least 0 or 'auto'. Default: 'auto'.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * Adds a free constant; unset, all but an rbf classifier have one. Must be true or false.
   * Default: unset.
   */
  intercept?: boolean | undefined;
  /** The weight of a variance penalty. Must be a number from 0 to 1000000. Default: 1. */
  varianceWeight?: number | undefined;
  /**
   * The arithmetic of the hidden layer. Must be one of 'float64', 'float32', 'int8'. Default:
   * 'float64'.
   */
  precision?: 'float32' | 'float64' | 'int8' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * balanced gives all classes one total weight; labels that an object leaves out get 1. Must be
   * 'balanced' or an object or Map that gives labels a weight of at least 0. Default: unset.
   */
  classWeight?:
    | 'balanced'
    | ReadonlyMap<string | number | boolean, number>
    | { readonly [key: string]: number }
    | undefined;
};

/** The options of `ApproxKernelElmRegressor`. */
export type ApproxKernelElmRegressorOptions = {
  /**
   * Landmarks; fewer if there are fewer distinct rows. Must be a whole number of at least 1.
   * Default: 1000.
   */
  nodes?: number | undefined;
  /**
   * exp(-gamma |x - z|^2), x . z, (gamma x . z + 1)^degree, or exp(-gamma |x - z|). Must be one of
   * 'rbf', 'linear', 'polynomial', 'laplace'. Default: 'rbf'.
   */
  kernel?: 'laplace' | 'linear' | 'polynomial' | 'rbf' | undefined;
  /**
   * The factor in the kernel; unset, it suits the spread of the rows. Must be a number above 0.
   * Default: unset.
   */
  gamma?: number | undefined;
  /** The power of the polynomial kernel. Must be a whole number from 1 to 100. Default: 3. */
  degree?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /**
   * Weighs each input by how much the targets depend on it; for 'rbf' and 'laplace'. Must be true
   * or false. Default: false.
   */
  learnMetric?: boolean | undefined;
  /**
   * norm is RAKELM and none AKELM; variance adds that of the outputs (MVAKELM). Must be one of
   * 'norm', 'none', 'variance'. Default: 'norm'.
   */
  penalty?: 'none' | 'norm' | 'variance' | undefined;
  /**
   * The penalty on the function's norm in kernel space; auto chooses by leave-one-out. Must be a
   * number of at least 0 or 'auto'. Default: 'auto'.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * Adds a free constant; unset, all but an rbf classifier have one. Must be true or false.
   * Default: unset.
   */
  intercept?: boolean | undefined;
  /** The weight of a variance penalty. Must be a number from 0 to 1000000. Default: 1. */
  varianceWeight?: number | undefined;
  /**
   * The arithmetic of the hidden layer. Must be one of 'float64', 'float32', 'int8'. Default:
   * 'float64'.
   */
  precision?: 'float32' | 'float64' | 'int8' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
};

/** The options of `AutoElmClassifier`. */
export type AutoElmClassifierOptions = {
  /**
   * Trades time for accuracy; fast is a single network and no kernel. Must be one of 'fast',
   * 'balanced', 'thorough'. Default: 'balanced'.
   */
  effort?: 'balanced' | 'fast' | 'thorough' | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'robust'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * balanced gives all classes one total weight; labels that an object leaves out get 1. Must be
   * 'balanced' or an object or Map that gives labels a weight of at least 0. Default: unset.
   */
  classWeight?:
    | 'balanced'
    | ReadonlyMap<string | number | boolean, number>
    | { readonly [key: string]: number }
    | undefined;
};

/** The options of `AutoElmRegressor`. */
export type AutoElmRegressorOptions = {
  /**
   * Trades time for accuracy; fast is a single network and no kernel. Must be one of 'fast',
   * 'balanced', 'thorough'. Default: 'balanced'.
   */
  effort?: 'balanced' | 'fast' | 'thorough' | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'robust'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
};

/** The options of `BlbElmClassifier`. */
export type BlbElmClassifierOptions = {
  /** Hidden nodes of each member. Must be a whole number of at least 1. Default: 500. */
  nodes?: number | undefined;
  /**
   * The function of each node. Must be one of 'tanh', 'sigmoid', 'relu', 'sine', 'hardlim', 'rbf',
   * 'multiquadric', 'linear'. Default: 'tanh'.
   */
  activation?:
    | 'hardlim'
    | 'linear'
    | 'multiquadric'
    | 'rbf'
    | 'relu'
    | 'sigmoid'
    | 'sine'
    | 'tanh'
    | undefined;
  /**
   * How input weights are drawn. Must be one of 'gaussian', 'uniform', 'sign', 'orthogonal',
   * 'positive'. Default: 'gaussian'.
   */
  weights?: 'gaussian' | 'orthogonal' | 'positive' | 'sign' | 'uniform' | undefined;
  /**
   * How biases are drawn: uniform is from -1 to 1, and positive from 0 to 1; unset, gaussian. Must
   * be one of 'gaussian', 'uniform', 'positive'. Default: unset.
   */
  biases?: 'gaussian' | 'positive' | 'uniform' | undefined;
  /**
   * Input weights have deviation gain / sqrt(inputs); unset, it suits scale. Must be a number above
   * 0. Default: unset.
   */
  gain?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /**
   * The arithmetic of the hidden layer. Must be one of 'float64', 'float32', 'int8'. Default:
   * 'float64'.
   */
  precision?: 'float32' | 'float64' | 'int8' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * The penalty on each member; auto suits it to the first and to the size of the vote. Must be a
   * number of at least 0 or 'auto'. Default: 'auto'.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * A subset has N^exponent rows, and 1 is bagging; unset, N^0.7 or 4 for each node if more. Must
   * be a number above 0 and at most 1. Default: unset.
   */
  exponent?: number | undefined;
  /** Subsets of the rows. Must be a whole number of at least 1. Default: 20. */
  subsets?: number | undefined;
  /** Members for each subset. Must be a whole number of at least 1. Default: 1. */
  resamples?: number | undefined;
  /**
   * balanced gives all classes one total weight; labels that an object leaves out get 1. Must be
   * 'balanced' or an object or Map that gives labels a weight of at least 0. Default: unset.
   */
  classWeight?:
    | 'balanced'
    | ReadonlyMap<string | number | boolean, number>
    | { readonly [key: string]: number }
    | undefined;
};

/** The options of `BpSrElmClassifier`. */
export type BpSrElmClassifierOptions = {
  /** Hidden nodes. Must be a whole number of at least 1. Default: 1000. */
  nodes?: number | undefined;
  /**
   * The function of each node. Must be one of 'tanh', 'sigmoid', 'relu', 'sine', 'hardlim', 'rbf',
   * 'multiquadric', 'linear'. Default: 'tanh'.
   */
  activation?:
    | 'hardlim'
    | 'linear'
    | 'multiquadric'
    | 'rbf'
    | 'relu'
    | 'sigmoid'
    | 'sine'
    | 'tanh'
    | undefined;
  /**
   * How input weights are drawn. Must be one of 'gaussian', 'uniform', 'sign', 'orthogonal',
   * 'positive'. Default: 'gaussian'.
   */
  weights?: 'gaussian' | 'orthogonal' | 'positive' | 'sign' | 'uniform' | undefined;
  /**
   * How biases are drawn: uniform is from -1 to 1, and positive from 0 to 1; unset, gaussian. Must
   * be one of 'gaussian', 'uniform', 'positive'. Default: unset.
   */
  biases?: 'gaussian' | 'positive' | 'uniform' | undefined;
  /**
   * Input weights have deviation gain / sqrt(inputs); unset, it suits scale. Must be a number above
   * 0. Default: unset.
   */
  gain?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /**
   * The arithmetic of the hidden layer. Must be one of 'float64', 'float32', 'int8'. Default:
   * 'float64'.
   */
  precision?: 'float32' | 'float64' | 'int8' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /** The penalty on output weights. Must be a number above 0. Default: 1. */
  ridge?: number | undefined;
  /**
   * Groups of nodes; unset, 10 or as many as leave 20 nodes in each. Must be a whole number of at
   * least 1. Default: unset.
   */
  blocks?: number | undefined;
  /**
   * Rows that are solved for exactly; unset, twice the nodes. Must be a whole number of at least 1.
   * Default: unset.
   */
  initialRows?: number | undefined;
};

/** The options of `BpSrElmRegressor`. */
export type BpSrElmRegressorOptions = {
  /** Hidden nodes. Must be a whole number of at least 1. Default: 1000. */
  nodes?: number | undefined;
  /**
   * The function of each node. Must be one of 'tanh', 'sigmoid', 'relu', 'sine', 'hardlim', 'rbf',
   * 'multiquadric', 'linear'. Default: 'tanh'.
   */
  activation?:
    | 'hardlim'
    | 'linear'
    | 'multiquadric'
    | 'rbf'
    | 'relu'
    | 'sigmoid'
    | 'sine'
    | 'tanh'
    | undefined;
  /**
   * How input weights are drawn. Must be one of 'gaussian', 'uniform', 'sign', 'orthogonal',
   * 'positive'. Default: 'gaussian'.
   */
  weights?: 'gaussian' | 'orthogonal' | 'positive' | 'sign' | 'uniform' | undefined;
  /**
   * How biases are drawn: uniform is from -1 to 1, and positive from 0 to 1; unset, gaussian. Must
   * be one of 'gaussian', 'uniform', 'positive'. Default: unset.
   */
  biases?: 'gaussian' | 'positive' | 'uniform' | undefined;
  /**
   * Input weights have deviation gain / sqrt(inputs); unset, it suits scale. Must be a number above
   * 0. Default: unset.
   */
  gain?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /**
   * The arithmetic of the hidden layer. Must be one of 'float64', 'float32', 'int8'. Default:
   * 'float64'.
   */
  precision?: 'float32' | 'float64' | 'int8' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /** The penalty on output weights. Must be a number above 0. Default: 1. */
  ridge?: number | undefined;
  /**
   * Groups of nodes; unset, 10 or as many as leave 20 nodes in each. Must be a whole number of at
   * least 1. Default: unset.
   */
  blocks?: number | undefined;
  /**
   * Rows that are solved for exactly; unset, twice the nodes. Must be a whole number of at least 1.
   * Default: unset.
   */
  initialRows?: number | undefined;
};

/** The options of `BroadLearningClassifier`. */
export type BroadLearningClassifierOptions = {
  /** Groups of feature nodes. Must be a whole number of at least 1. Default: 10. */
  groups?: number | undefined;
  /** Feature nodes in each group. Must be a whole number of at least 1. Default: 10. */
  groupSize?: number | undefined;
  /** Enhancement nodes. Must be a whole number of at least 1. Default: 1000. */
  nodes?: number | undefined;
  /**
   * The penalty on output weights; auto chooses it anew at each solve, which is slower. Must be a
   * number above 0 or 'auto'. Default: 0.001.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
};

/** The options of `BroadLearningRegressor`. */
export type BroadLearningRegressorOptions = {
  /** Groups of feature nodes. Must be a whole number of at least 1. Default: 10. */
  groups?: number | undefined;
  /** Feature nodes in each group. Must be a whole number of at least 1. Default: 10. */
  groupSize?: number | undefined;
  /** Enhancement nodes. Must be a whole number of at least 1. Default: 1000. */
  nodes?: number | undefined;
  /**
   * The penalty on output weights; auto chooses it anew at each solve, which is slower. Must be a
   * number above 0 or 'auto'. Default: 0.001.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
};

/** The options of `CrfsSelector`. */
export type CrfsSelectorOptions = {
  /**
   * Features to keep; unset, the fewest with 99% of the total score. Must be a whole number of at
   * least 1. Default: unset.
   */
  components?: number | undefined;
  /**
   * The loss of a row's error; exact allows no error. Must be one of 'correntropy', 'l21',
   * 'squared', 'exact'. Default: 'correntropy'.
   */
  loss?: 'correntropy' | 'exact' | 'l21' | 'squared' | undefined;
  /**
   * Correntropy weighs a row by exp(-error^2 / (2 bandwidth^2)). Must be a number above 0. Default:
   * 0.7071067811865476.
   */
  bandwidth?: number | undefined;
  /**
   * The penalty on a feature's weights; l21 makes them sparse. Must be one of 'l21', 'squared'.
   * Default: 'l21'.
   */
  penalty?: 'l21' | 'squared' | undefined;
  /**
   * The weight of the penalty; auto is a small share of the one that leaves no feature. Must be a
   * number above 0 or 'auto'. Default: 'auto'.
   */
  penaltyWeight?: number | 'auto' | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /** The most iterations. Must be a whole number of at least 1. Default: 200. */
  maxIterations?: number | undefined;
  /**
   * Iteration ends when the relative fall of the objective is at most this. Must be a number of at
   * least 0. Default: 0.00001.
   */
  tolerance?: number | undefined;
};

/** The options of `CsrgElmClassifier`. */
export type CsrgElmClassifierOptions = {
  /** Hidden nodes. Must be a whole number of at least 1. Default: 500. */
  nodes?: number | undefined;
  /**
   * The function of each node. Must be one of 'tanh', 'sigmoid', 'relu', 'sine', 'hardlim', 'rbf',
   * 'multiquadric', 'linear'. Default: 'tanh'.
   */
  activation?:
    | 'hardlim'
    | 'linear'
    | 'multiquadric'
    | 'rbf'
    | 'relu'
    | 'sigmoid'
    | 'sine'
    | 'tanh'
    | undefined;
  /**
   * How input weights are drawn. Must be one of 'gaussian', 'uniform', 'sign', 'orthogonal',
   * 'positive'. Default: 'gaussian'.
   */
  weights?: 'gaussian' | 'orthogonal' | 'positive' | 'sign' | 'uniform' | undefined;
  /**
   * How biases are drawn: uniform is from -1 to 1, and positive from 0 to 1; unset, gaussian. Must
   * be one of 'gaussian', 'uniform', 'positive'. Default: unset.
   */
  biases?: 'gaussian' | 'positive' | 'uniform' | undefined;
  /**
   * Input weights have deviation gain / sqrt(inputs); unset, it suits scale. Must be a number above
   * 0. Default: unset.
   */
  gain?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * The loss of a row's error. Must be one of 'correntropy', 'l21', 'squared'. Default:
   * 'correntropy'.
   */
  loss?: 'correntropy' | 'l21' | 'squared' | undefined;
  /**
   * Correntropy weighs a row by exp(-error^2 / (2 bandwidth^2)). Must be a number above 0. Default:
   * 0.7071067811865476.
   */
  bandwidth?: number | undefined;
  /**
   * The penalty on a feature's weights; l21 makes them sparse. Must be one of 'l21', 'squared'.
   * Default: 'l21'.
   */
  penalty?: 'l21' | 'squared' | undefined;
  /**
   * The weight of the penalty; auto follows the ridge that leave-one-out chooses. Must be a number
   * above 0 or 'auto'. Default: 'auto'.
   */
  penaltyWeight?: number | 'auto' | undefined;
  /**
   * The weight of the scores' scatter within classes. Must be a number of at least 0. Default:
   * 0.005.
   */
  graphWeight?: number | undefined;
  /** The most iterations. Must be a whole number of at least 1. Default: 100. */
  maxIterations?: number | undefined;
  /**
   * Iteration ends when the relative fall of the objective is at most this. Must be a number of at
   * least 0. Default: 0.0001.
   */
  tolerance?: number | undefined;
  /**
   * balanced gives all classes one total weight; labels that an object leaves out get 1. Must be
   * 'balanced' or an object or Map that gives labels a weight of at least 0. Default: unset.
   */
  classWeight?:
    | 'balanced'
    | ReadonlyMap<string | number | boolean, number>
    | { readonly [key: string]: number }
    | undefined;
};

/** The options of `DlsrClassifier`. */
export type DlsrClassifierOptions = {
  /**
   * Hidden nodes; unset, the scaled inputs are the features. Must be a whole number of at least 1.
   * Default: unset.
   */
  nodes?: number | undefined;
  /**
   * The function of each node. Must be one of 'tanh', 'sigmoid', 'relu', 'sine', 'hardlim', 'rbf',
   * 'multiquadric', 'linear'. Default: 'tanh'.
   */
  activation?:
    | 'hardlim'
    | 'linear'
    | 'multiquadric'
    | 'rbf'
    | 'relu'
    | 'sigmoid'
    | 'sine'
    | 'tanh'
    | undefined;
  /**
   * How input weights are drawn. Must be one of 'gaussian', 'uniform', 'sign', 'orthogonal',
   * 'positive'. Default: 'gaussian'.
   */
  weights?: 'gaussian' | 'orthogonal' | 'positive' | 'sign' | 'uniform' | undefined;
  /**
   * How biases are drawn: uniform is from -1 to 1, and positive from 0 to 1; unset, gaussian. Must
   * be one of 'gaussian', 'uniform', 'positive'. Default: unset.
   */
  biases?: 'gaussian' | 'positive' | 'uniform' | undefined;
  /**
   * Input weights have deviation gain / sqrt(inputs); unset, it suits scale. Must be a number above
   * 0. Default: unset.
   */
  gain?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /**
   * The arithmetic of the hidden layer. Must be one of 'float64', 'float32', 'int8'. Default:
   * 'float64'.
   */
  precision?: 'float32' | 'float64' | 'int8' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * The penalty on output weights; auto chooses by leave-one-out on the first targets. Must be a
   * number above 0 or 'auto'. Default: 'auto'.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * A row takes the class of its largest output, or of the training row with the nearest outputs.
   * Must be one of 'largest', 'nearest'. Default: 'largest'.
   */
  decision?: 'largest' | 'nearest' | undefined;
  /** The most iterations. Must be a whole number of at least 1. Default: 1000. */
  maxIterations?: number | undefined;
  /**
   * Iteration ends when the relative change of the targets is at most this. Must be a number of at
   * least 0. Default: 0.00001.
   */
  tolerance?: number | undefined;
  /**
   * Extrapolates the targets: the same optimum in fewer iterations. Must be true or false. Default:
   * true.
   */
  momentum?: boolean | undefined;
  /**
   * balanced gives all classes one total weight; labels that an object leaves out get 1. Must be
   * 'balanced' or an object or Map that gives labels a weight of at least 0. Default: unset.
   */
  classWeight?:
    | 'balanced'
    | ReadonlyMap<string | number | boolean, number>
    | { readonly [key: string]: number }
    | undefined;
};

/** The options of `ElmClassifier`. */
export type ElmClassifierOptions = {
  /** Hidden nodes. Must be a whole number of at least 1. Default: 1000. */
  nodes?: number | undefined;
  /**
   * The function of each node. Must be one of 'tanh', 'sigmoid', 'relu', 'sine', 'hardlim', 'rbf',
   * 'multiquadric', 'linear'. Default: 'tanh'.
   */
  activation?:
    | 'hardlim'
    | 'linear'
    | 'multiquadric'
    | 'rbf'
    | 'relu'
    | 'sigmoid'
    | 'sine'
    | 'tanh'
    | undefined;
  /**
   * How input weights are drawn; ciw sums rows of one class, constrained subtracts rows of two.
   * Must be one of 'gaussian', 'uniform', 'sign', 'orthogonal', 'positive', 'ciw', 'constrained'.
   * Default: 'gaussian'.
   */
  weights?:
    | 'ciw'
    | 'constrained'
    | 'gaussian'
    | 'orthogonal'
    | 'positive'
    | 'sign'
    | 'uniform'
    | undefined;
  /**
   * How biases are drawn: uniform is from -1 to 1, and positive from 0 to 1; unset, gaussian. Must
   * be one of 'gaussian', 'uniform', 'positive'. Default: unset.
   */
  biases?: 'gaussian' | 'positive' | 'uniform' | undefined;
  /**
   * Input weights have deviation gain / sqrt(inputs); unset, it suits scale. Must be a number above
   * 0. Default: unset.
   */
  gain?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /**
   * The arithmetic of the hidden layer. Must be one of 'float64', 'float32', 'int8'. Default:
   * 'float64'.
   */
  precision?: 'float32' | 'float64' | 'int8' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * Each node sees a random rectangle of an image. Must be an object with width and height, and
   * perhaps channels, border and minArea. Default: unset.
   */
  receptiveField?:
    | {
        readonly width: number;
        readonly height: number;
        /** Numbers for each pixel; 1 if unset. */
        readonly channels?: number | undefined;
        /** Pixels along each edge that no rectangle covers; 0 if unset. */
        readonly border?: number | undefined;
        /** The fewest pixels in a rectangle. If unset, 10 or as many as there is room for. */
        readonly minArea?: number | undefined;
      }
    | undefined;
  /**
   * Sizes the arguments of the nodes: by their median (AT-ELM1), or for uniform outputs (AT-ELM2).
   * Must be one of 'median', 'uniform'. Default: unset.
   */
  affine?: 'median' | 'uniform' | undefined;
  /**
   * Rounds of backpropagation into the input weights. Must be a whole number of at least 0.
   * Default: 0.
   */
  fineTune?: number | undefined;
  /**
   * Puts the inputs beside the nodes (RVFL), so that linear trends extrapolate. Must be true or
   * false. Default: false.
   */
  directLinks?: boolean | undefined;
  /**
   * The penalty on output weights, added to the Gram matrix; auto chooses it on rows that are left
   * out. Must be a number of at least 0 or 'auto'. Default: 'auto'.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * How the output weights are solved for. Must be one of 'cholesky', 'qr', 'svd', 'rank-aware'.
   * Default: 'cholesky'.
   */
  solver?: 'cholesky' | 'qr' | 'rank-aware' | 'svd' | undefined;
  /**
   * The rank-aware solver's floor, over the largest eigenvalue. Must be a number between 0 and 1.
   * Default: 1e-12.
   */
  rankTolerance?: number | undefined;
  /**
   * balanced gives all classes one total weight; labels that an object leaves out get 1. Must be
   * 'balanced' or an object or Map that gives labels a weight of at least 0. Default: unset.
   */
  classWeight?:
    | 'balanced'
    | ReadonlyMap<string | number | boolean, number>
    | { readonly [key: string]: number }
    | undefined;
};

/** The options of `ElmRegressor`. */
export type ElmRegressorOptions = {
  /** Hidden nodes. Must be a whole number of at least 1. Default: 1000. */
  nodes?: number | undefined;
  /**
   * The function of each node. Must be one of 'tanh', 'sigmoid', 'relu', 'sine', 'hardlim', 'rbf',
   * 'multiquadric', 'linear'. Default: 'tanh'.
   */
  activation?:
    | 'hardlim'
    | 'linear'
    | 'multiquadric'
    | 'rbf'
    | 'relu'
    | 'sigmoid'
    | 'sine'
    | 'tanh'
    | undefined;
  /**
   * How input weights are drawn. Must be one of 'gaussian', 'uniform', 'sign', 'orthogonal',
   * 'positive'. Default: 'gaussian'.
   */
  weights?: 'gaussian' | 'orthogonal' | 'positive' | 'sign' | 'uniform' | undefined;
  /**
   * How biases are drawn: uniform is from -1 to 1, and positive from 0 to 1; unset, gaussian. Must
   * be one of 'gaussian', 'uniform', 'positive'. Default: unset.
   */
  biases?: 'gaussian' | 'positive' | 'uniform' | undefined;
  /**
   * Input weights have deviation gain / sqrt(inputs); unset, it suits scale. Must be a number above
   * 0. Default: unset.
   */
  gain?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /**
   * The arithmetic of the hidden layer. Must be one of 'float64', 'float32', 'int8'. Default:
   * 'float64'.
   */
  precision?: 'float32' | 'float64' | 'int8' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * Each node sees a random rectangle of an image. Must be an object with width and height, and
   * perhaps channels, border and minArea. Default: unset.
   */
  receptiveField?:
    | {
        readonly width: number;
        readonly height: number;
        /** Numbers for each pixel; 1 if unset. */
        readonly channels?: number | undefined;
        /** Pixels along each edge that no rectangle covers; 0 if unset. */
        readonly border?: number | undefined;
        /** The fewest pixels in a rectangle. If unset, 10 or as many as there is room for. */
        readonly minArea?: number | undefined;
      }
    | undefined;
  /**
   * Sizes the arguments of the nodes: by their median (AT-ELM1), or for uniform outputs (AT-ELM2).
   * Must be one of 'median', 'uniform'. Default: unset.
   */
  affine?: 'median' | 'uniform' | undefined;
  /**
   * Rounds of backpropagation into the input weights. Must be a whole number of at least 0.
   * Default: 0.
   */
  fineTune?: number | undefined;
  /**
   * Puts the inputs beside the nodes (RVFL), so that linear trends extrapolate. Must be true or
   * false. Default: false.
   */
  directLinks?: boolean | undefined;
  /**
   * The penalty on output weights, added to the Gram matrix; auto chooses it on rows that are left
   * out. Must be a number of at least 0 or 'auto'. Default: 'auto'.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * How the output weights are solved for. Must be one of 'cholesky', 'qr', 'svd', 'rank-aware'.
   * Default: 'cholesky'.
   */
  solver?: 'cholesky' | 'qr' | 'rank-aware' | 'svd' | undefined;
  /**
   * The rank-aware solver's floor, over the largest eigenvalue. Must be a number between 0 and 1.
   * Default: 1e-12.
   */
  rankTolerance?: number | undefined;
};

/** The options of `EpsilonElmRegressor`. */
export type EpsilonElmRegressorOptions = {
  /** Hidden nodes. Must be a whole number of at least 1. Default: 500. */
  nodes?: number | undefined;
  /**
   * The function of each node. Must be one of 'tanh', 'sigmoid', 'relu', 'sine', 'hardlim', 'rbf',
   * 'multiquadric', 'linear'. Default: 'tanh'.
   */
  activation?:
    | 'hardlim'
    | 'linear'
    | 'multiquadric'
    | 'rbf'
    | 'relu'
    | 'sigmoid'
    | 'sine'
    | 'tanh'
    | undefined;
  /**
   * How input weights are drawn. Must be one of 'gaussian', 'uniform', 'sign', 'orthogonal',
   * 'positive'. Default: 'gaussian'.
   */
  weights?: 'gaussian' | 'orthogonal' | 'positive' | 'sign' | 'uniform' | undefined;
  /**
   * How biases are drawn: uniform is from -1 to 1, and positive from 0 to 1; unset, gaussian. Must
   * be one of 'gaussian', 'uniform', 'positive'. Default: unset.
   */
  biases?: 'gaussian' | 'positive' | 'uniform' | undefined;
  /**
   * Input weights have deviation gain / sqrt(inputs); unset, it suits scale. Must be a number above
   * 0. Default: unset.
   */
  gain?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * The penalty on output weights, added to the Gram matrix; auto chooses it on rows that are left
   * out. Must be a number of at least 0 or 'auto'. Default: 'auto'.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * Errors up to this cost nothing; unset, half the root mean squared error of the ridge fit. Must
   * be a number of at least 0. Default: unset.
   */
  epsilon?: number | undefined;
  /**
   * Smooths the tube by a softplus this sharp, in units of 1 / y. Must be a number above 0.
   * Default: unset.
   */
  sharpness?: number | undefined;
  /** The most iterations. Must be a whole number of at least 1. Default: 200. */
  maxIterations?: number | undefined;
  /**
   * Iteration ends when the relative fall that a Newton step promises is at most this. Must be a
   * number of at least 0. Default: 1e-12.
   */
  tolerance?: number | undefined;
};

/** The options of `GrelsrClassifier`. */
export type GrelsrClassifierOptions = {
  /**
   * Hidden nodes; unset, the scaled inputs are the features. Must be a whole number of at least 1.
   * Default: unset.
   */
  nodes?: number | undefined;
  /**
   * The function of each node. Must be one of 'tanh', 'sigmoid', 'relu', 'sine', 'hardlim', 'rbf',
   * 'multiquadric', 'linear'. Default: 'tanh'.
   */
  activation?:
    | 'hardlim'
    | 'linear'
    | 'multiquadric'
    | 'rbf'
    | 'relu'
    | 'sigmoid'
    | 'sine'
    | 'tanh'
    | undefined;
  /**
   * How input weights are drawn. Must be one of 'gaussian', 'uniform', 'sign', 'orthogonal',
   * 'positive'. Default: 'gaussian'.
   */
  weights?: 'gaussian' | 'orthogonal' | 'positive' | 'sign' | 'uniform' | undefined;
  /**
   * How biases are drawn: uniform is from -1 to 1, and positive from 0 to 1; unset, gaussian. Must
   * be one of 'gaussian', 'uniform', 'positive'. Default: unset.
   */
  biases?: 'gaussian' | 'positive' | 'uniform' | undefined;
  /**
   * Input weights have deviation gain / sqrt(inputs); unset, it suits scale. Must be a number above
   * 0. Default: unset.
   */
  gain?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /**
   * The arithmetic of the hidden layer. Must be one of 'float64', 'float32', 'int8'. Default:
   * 'float64'.
   */
  precision?: 'float32' | 'float64' | 'int8' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * The penalty on output weights; auto chooses by leave-one-out on the first targets. Must be a
   * number above 0 or 'auto'. Default: 'auto'.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * A row takes the class of its largest output, or of the training row with the nearest outputs.
   * Must be one of 'largest', 'nearest'. Default: 'largest'.
   */
  decision?: 'largest' | 'nearest' | undefined;
  /** The most iterations. Must be a whole number of at least 1. Default: 1000. */
  maxIterations?: number | undefined;
  /**
   * Iteration ends when the relative change of the targets is at most this. Must be a number of at
   * least 0. Default: 0.00001.
   */
  tolerance?: number | undefined;
  /**
   * Extrapolates the targets: the same optimum in fewer iterations. Must be true or false. Default:
   * true.
   */
  momentum?: boolean | undefined;
  /**
   * balanced gives all classes one total weight; labels that an object leaves out get 1. Must be
   * 'balanced' or an object or Map that gives labels a weight of at least 0. Default: unset.
   */
  classWeight?:
    | 'balanced'
    | ReadonlyMap<string | number | boolean, number>
    | { readonly [key: string]: number }
    | undefined;
  /**
   * Pulls each row's shift to its class's mean; 0 is ReLSR. Must be a number of at least 0.
   * Default: 1.
   */
  groupWeight?: number | undefined;
};

/** The options of `HlsOneClass`. */
export type HlsOneClassOptions = {
  /**
   * The share of the training rows that lies past the threshold. Must be a number between 0 and 1.
   * Default: 0.1.
   */
  outlierShare?: number | undefined;
  /** The width of each layer. Must be a whole number of at least 1. Default: 100. */
  nodes?: number | undefined;
  /** Stacked autoencoders. Must be a whole number from 1 to 100. Default: 1. */
  layers?: number | undefined;
  /**
   * What is kept small: the codes' scatter within classes (WSI-AE), or the weights (ELM-AE). Must
   * be one of 'scatter', 'norm'. Default: 'scatter'.
   */
  penalty?: 'norm' | 'scatter' | undefined;
  /**
   * The weight of the penalty against the reconstruction. Must be a number of at least 0. Default:
   * 1.
   */
  penaltyWeight?: number | undefined;
  /**
   * The function of each node. Must be one of 'tanh', 'sigmoid', 'relu', 'sine', 'hardlim',
   * 'linear'. Default: 'sigmoid'.
   */
  activation?: 'hardlim' | 'linear' | 'relu' | 'sigmoid' | 'sine' | 'tanh' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * The penalty on output weights; auto is 1. Must be a number above 0 or 'auto'. Default: 'auto'.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * Input scaling: offset keeps the normal rows away from the origin, which the method needs. Must
   * be 'offset' or one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'. Default: 'offset'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'offset' | 'robust' | 'standard' | undefined;
};

/** The options of `ImageElmClassifier`. */
export type ImageElmClassifierOptions = {
  /**
   * Pixels in a line; if unset it follows from the height, or images are square. Must be a whole
   * number of at least 1. Default: unset.
   */
  width?: number | undefined;
  /**
   * Lines; if unset it follows from the width, or images are square. Must be a whole number of at
   * least 1. Default: unset.
   */
  height?: number | undefined;
  /**
   * Numbers for each pixel, which lie together: 3 for RGB, 4 for RGBA. Must be a whole number of at
   * least 1. Default: 1.
   */
  channels?: number | undefined;
  /**
   * The number of filters; each gives two nodes for every window. Must be a whole number of at
   * least 1. Default: 96.
   */
  filters?: number | undefined;
  /**
   * The side of a filter; if unset it follows the size of the images. Must be a whole number from 2
   * to 16. Default: unset.
   */
  patch?: number | undefined;
  /**
   * Pooling windows along each side; very small images get fewer. Must be a whole number of at
   * least 1. Default: 4.
   */
  grid?: number | undefined;
  /**
   * Averages squares of this side first; if unset, images come down to about 64 x 64 or less. Must
   * be a whole number of at least 1. Default: unset.
   */
  shrink?: number | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * The penalty on output weights; if unset it is auto, which chooses by leave-one-out, but 0.5
   * with margin steps and online. Must be a number above 0 or 'auto'. Default: unset.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * Keeps the sums of a fit, so that it can learn and forget further rows; a first partialFit
   * implies it. Must be true or false. Default: false.
   */
  online?: boolean | undefined;
  /**
   * Steps of DLSR after the ridge solve; a long stream and an online model take none. Must be a
   * whole number of at least 0. Default: 8.
   */
  marginSteps?: number | undefined;
  /**
   * balanced gives all classes one total weight; labels that an object leaves out get 1. Must be
   * 'balanced' or an object or Map that gives labels a weight of at least 0. Default: unset.
   */
  classWeight?:
    | 'balanced'
    | ReadonlyMap<string | number | boolean, number>
    | { readonly [key: string]: number }
    | undefined;
};

/** The options of `ImageElmRegressor`. */
export type ImageElmRegressorOptions = {
  /**
   * Pixels in a line; if unset it follows from the height, or images are square. Must be a whole
   * number of at least 1. Default: unset.
   */
  width?: number | undefined;
  /**
   * Lines; if unset it follows from the width, or images are square. Must be a whole number of at
   * least 1. Default: unset.
   */
  height?: number | undefined;
  /**
   * Numbers for each pixel, which lie together: 3 for RGB, 4 for RGBA. Must be a whole number of at
   * least 1. Default: 1.
   */
  channels?: number | undefined;
  /**
   * The number of filters; each gives two nodes for every window. Must be a whole number of at
   * least 1. Default: 96.
   */
  filters?: number | undefined;
  /**
   * The side of a filter; if unset it follows the size of the images. Must be a whole number from 2
   * to 16. Default: unset.
   */
  patch?: number | undefined;
  /**
   * Pooling windows along each side; very small images get fewer. Must be a whole number of at
   * least 1. Default: 4.
   */
  grid?: number | undefined;
  /**
   * Averages squares of this side first; if unset, images come down to about 64 x 64 or less. Must
   * be a whole number of at least 1. Default: unset.
   */
  shrink?: number | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * The penalty on output weights; if unset it is auto, which chooses by leave-one-out, but 0.5
   * with margin steps and online. Must be a number above 0 or 'auto'. Default: unset.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * Keeps the sums of a fit, so that it can learn and forget further rows; a first partialFit
   * implies it. Must be true or false. Default: false.
   */
  online?: boolean | undefined;
};

/** The options of `IosElmClassifier`. */
export type IosElmClassifierOptions = {
  /** Hidden nodes to start with. Must be a whole number of at least 1. Default: 20. */
  nodes?: number | undefined;
  /**
   * The function of each node. Must be one of 'tanh', 'sigmoid', 'relu', 'sine', 'hardlim', 'rbf',
   * 'multiquadric', 'linear'. Default: 'tanh'.
   */
  activation?:
    | 'hardlim'
    | 'linear'
    | 'multiquadric'
    | 'rbf'
    | 'relu'
    | 'sigmoid'
    | 'sine'
    | 'tanh'
    | undefined;
  /**
   * How input weights are drawn. Must be one of 'gaussian', 'uniform', 'sign', 'orthogonal',
   * 'positive'. Default: 'gaussian'.
   */
  weights?: 'gaussian' | 'orthogonal' | 'positive' | 'sign' | 'uniform' | undefined;
  /**
   * How biases are drawn: uniform is from -1 to 1, and positive from 0 to 1; unset, gaussian. Must
   * be one of 'gaussian', 'uniform', 'positive'. Default: unset.
   */
  biases?: 'gaussian' | 'positive' | 'uniform' | undefined;
  /**
   * Input weights have deviation gain / sqrt(inputs); unset, it suits scale. Must be a number above
   * 0. Default: unset.
   */
  gain?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * The most hidden nodes; unset, up to 50 more than nodes for each class after the first. Must be
   * a whole number of at least 1. Default: unset.
   */
  maxNodes?: number | undefined;
  /**
   * Growth stops when the G-mean of the first rows reaches this. Must be a number from 0 to 1.
   * Default: 0.99.
   */
  targetGMean?: number | undefined;
  /**
   * The penalty on output weights; each class has a total weight of 100. Must be a number above 0.
   * Default: 1.
   */
  ridge?: number | undefined;
};

/** The options of `KernelElmClassifier`. */
export type KernelElmClassifierOptions = {
  /**
   * exp(-gamma |x - z|^2), x . z, (gamma x . z + 1)^degree, or exp(-gamma |x - z|). Must be one of
   * 'rbf', 'linear', 'polynomial', 'laplace'. Default: 'rbf'.
   */
  kernel?: 'laplace' | 'linear' | 'polynomial' | 'rbf' | undefined;
  /**
   * The factor in the kernel; unset, it suits the spread of the rows. Must be a number above 0.
   * Default: unset.
   */
  gamma?: number | undefined;
  /** The power of the polynomial kernel. Must be a whole number from 1 to 100. Default: 3. */
  degree?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /**
   * Weighs each input by how much the targets depend on it; for 'rbf' and 'laplace'. Must be true
   * or false. Default: false.
   */
  learnMetric?: boolean | undefined;
  /**
   * The penalty on the function's norm in kernel space; auto chooses by leave-one-out. Must be a
   * number of at least 0 or 'auto'. Default: 'auto'.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * Adds a free constant; unset, all but an rbf classifier have one. Must be true or false.
   * Default: unset.
   */
  intercept?: boolean | undefined;
  /**
   * balanced gives all classes one total weight; labels that an object leaves out get 1. Must be
   * 'balanced' or an object or Map that gives labels a weight of at least 0. Default: unset.
   */
  classWeight?:
    | 'balanced'
    | ReadonlyMap<string | number | boolean, number>
    | { readonly [key: string]: number }
    | undefined;
};

/** The options of `KernelElmRegressor`. */
export type KernelElmRegressorOptions = {
  /**
   * exp(-gamma |x - z|^2), x . z, (gamma x . z + 1)^degree, or exp(-gamma |x - z|). Must be one of
   * 'rbf', 'linear', 'polynomial', 'laplace'. Default: 'rbf'.
   */
  kernel?: 'laplace' | 'linear' | 'polynomial' | 'rbf' | undefined;
  /**
   * The factor in the kernel; unset, it suits the spread of the rows. Must be a number above 0.
   * Default: unset.
   */
  gamma?: number | undefined;
  /** The power of the polynomial kernel. Must be a whole number from 1 to 100. Default: 3. */
  degree?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /**
   * Weighs each input by how much the targets depend on it; for 'rbf' and 'laplace'. Must be true
   * or false. Default: false.
   */
  learnMetric?: boolean | undefined;
  /**
   * The penalty on the function's norm in kernel space; auto chooses by leave-one-out. Must be a
   * number of at least 0 or 'auto'. Default: 'auto'.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * Adds a free constant; unset, all but an rbf classifier have one. Must be true or false.
   * Default: unset.
   */
  intercept?: boolean | undefined;
};

/** The options of `KernelOneClass`. */
export type KernelOneClassOptions = {
  /**
   * The share of new normal rows that lies past the threshold. Must be a number between 0 and 1.
   * Default: 0.1.
   */
  outlierShare?: number | undefined;
  /**
   * Landmarks; with no more distinct rows than this, the fit is exact. Must be a whole number of at
   * least 1. Default: 1000.
   */
  nodes?: number | undefined;
  /**
   * The factor in the kernel; unset, it suits the spread of the rows. Must be a number above 0.
   * Default: unset.
   */
  gamma?: number | undefined;
  /** The noise variance of a row of weight 1. Must be a number above 0. Default: 0.1. */
  ridge?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
};

/** The options of `LabelRelaxationClassifier`. */
export type LabelRelaxationClassifierOptions = {
  /**
   * Hidden nodes; unset, the scaled inputs are the features. Must be a whole number of at least 1.
   * Default: unset.
   */
  nodes?: number | undefined;
  /**
   * The function of each node. Must be one of 'tanh', 'sigmoid', 'relu', 'sine', 'hardlim', 'rbf',
   * 'multiquadric', 'linear'. Default: 'tanh'.
   */
  activation?:
    | 'hardlim'
    | 'linear'
    | 'multiquadric'
    | 'rbf'
    | 'relu'
    | 'sigmoid'
    | 'sine'
    | 'tanh'
    | undefined;
  /**
   * How input weights are drawn. Must be one of 'gaussian', 'uniform', 'sign', 'orthogonal',
   * 'positive'. Default: 'gaussian'.
   */
  weights?: 'gaussian' | 'orthogonal' | 'positive' | 'sign' | 'uniform' | undefined;
  /**
   * How biases are drawn: uniform is from -1 to 1, and positive from 0 to 1; unset, gaussian. Must
   * be one of 'gaussian', 'uniform', 'positive'. Default: unset.
   */
  biases?: 'gaussian' | 'positive' | 'uniform' | undefined;
  /**
   * Input weights have deviation gain / sqrt(inputs); unset, it suits scale. Must be a number above
   * 0. Default: unset.
   */
  gain?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /**
   * The arithmetic of the hidden layer. Must be one of 'float64', 'float32', 'int8'. Default:
   * 'float64'.
   */
  precision?: 'float32' | 'float64' | 'int8' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * The penalty on output weights; auto chooses by leave-one-out on the first targets. Must be a
   * number above 0 or 'auto'. Default: 'auto'.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * A row takes the class of its largest output, or of the training row with the nearest outputs.
   * Must be one of 'largest', 'nearest'. Default: 'largest'.
   */
  decision?: 'largest' | 'nearest' | undefined;
  /** The most iterations. Must be a whole number of at least 1. Default: 1000. */
  maxIterations?: number | undefined;
  /**
   * Iteration ends when the relative change of the targets is at most this. Must be a number of at
   * least 0. Default: 0.00001.
   */
  tolerance?: number | undefined;
  /**
   * Extrapolates the targets: the same optimum in fewer iterations. Must be true or false. Default:
   * true.
   */
  momentum?: boolean | undefined;
  /**
   * balanced gives all classes one total weight; labels that an object leaves out get 1. Must be
   * 'balanced' or an object or Map that gives labels a weight of at least 0. Default: unset.
   */
  classWeight?:
    | 'balanced'
    | ReadonlyMap<string | number | boolean, number>
    | { readonly [key: string]: number }
    | undefined;
  /**
   * Does not square the loss of a row, so wrong labels weigh less. Must be true or false. Default:
   * false.
   */
  robust?: boolean | undefined;
  /**
   * Pulls the outputs of a class together; unset, it suits the size of the classes. Must be a
   * number of at least 0. Default: unset.
   */
  compactness?: number | undefined;
  /**
   * Rows of a class are joined by exp(-squared distance / graphWidth). Must be a number above 0 or
   * one of 'auto', 'infinite'. Default: 'auto'.
   */
  graphWidth?: number | 'auto' | 'infinite' | undefined;
  /**
   * exp(-gamma |x - z|^2), x . z, (gamma x . z + 1)^degree, or exp(-gamma |x - z|); unset, there is
   * none. Must be one of 'rbf', 'linear', 'polynomial', 'laplace'. Default: unset.
   */
  kernel?: 'laplace' | 'linear' | 'polynomial' | 'rbf' | undefined;
  /**
   * The factor in the kernel; unset, it suits the spread of the rows. Must be a number above 0.
   * Default: unset.
   */
  gamma?: number | undefined;
  /** The power of the polynomial kernel. Must be a whole number from 1 to 100. Default: 3. */
  degree?: number | undefined;
};

/** The options of `LrdlsrClassifier`. */
export type LrdlsrClassifierOptions = {
  /**
   * Hidden nodes; unset, the scaled inputs are the features. Must be a whole number of at least 1.
   * Default: unset.
   */
  nodes?: number | undefined;
  /**
   * The function of each node. Must be one of 'tanh', 'sigmoid', 'relu', 'sine', 'hardlim', 'rbf',
   * 'multiquadric', 'linear'. Default: 'tanh'.
   */
  activation?:
    | 'hardlim'
    | 'linear'
    | 'multiquadric'
    | 'rbf'
    | 'relu'
    | 'sigmoid'
    | 'sine'
    | 'tanh'
    | undefined;
  /**
   * How input weights are drawn. Must be one of 'gaussian', 'uniform', 'sign', 'orthogonal',
   * 'positive'. Default: 'gaussian'.
   */
  weights?: 'gaussian' | 'orthogonal' | 'positive' | 'sign' | 'uniform' | undefined;
  /**
   * How biases are drawn: uniform is from -1 to 1, and positive from 0 to 1; unset, gaussian. Must
   * be one of 'gaussian', 'uniform', 'positive'. Default: unset.
   */
  biases?: 'gaussian' | 'positive' | 'uniform' | undefined;
  /**
   * Input weights have deviation gain / sqrt(inputs); unset, it suits scale. Must be a number above
   * 0. Default: unset.
   */
  gain?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /**
   * The arithmetic of the hidden layer. Must be one of 'float64', 'float32', 'int8'. Default:
   * 'float64'.
   */
  precision?: 'float32' | 'float64' | 'int8' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * The penalty on output weights; auto chooses by leave-one-out on the first targets. Must be a
   * number above 0 or 'auto'. Default: 'auto'.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * A row takes the class of its largest output, or of the training row with the nearest outputs.
   * Must be one of 'largest', 'nearest'. Default: 'nearest'.
   */
  decision?: 'largest' | 'nearest' | undefined;
  /** The most iterations. Must be a whole number of at least 1. Default: 1000. */
  maxIterations?: number | undefined;
  /**
   * Iteration ends when the relative change of the targets is at most this. Must be a number of at
   * least 0. Default: 0.00001.
   */
  tolerance?: number | undefined;
  /**
   * Extrapolates the targets: the same optimum in fewer iterations. Must be true or false. Default:
   * true.
   */
  momentum?: boolean | undefined;
  /**
   * balanced gives all classes one total weight; labels that an object leaves out get 1. Must be
   * 'balanced' or an object or Map that gives labels a weight of at least 0. Default: unset.
   */
  classWeight?:
    | 'balanced'
    | ReadonlyMap<string | number | boolean, number>
    | { readonly [key: string]: number }
    | undefined;
  /** Pulls the targets to the dragged labels (alpha). Must be a number above 0. Default: 0.1. */
  dragWeight?: number | undefined;
  /**
   * Lowers the rank of each class's targets (beta). Must be a number of at least 0. Default: 0.01.
   */
  lowRankWeight?: number | undefined;
  /** Pulls the targets to 0 (gamma). Must be a number of at least 0. Default: 0.01. */
  shrinkWeight?: number | undefined;
};

/** The options of `OsElmClassifier`. */
export type OsElmClassifierOptions = {
  /** Hidden nodes. Must be a whole number of at least 1. Default: 1000. */
  nodes?: number | undefined;
  /**
   * The function of each node. Must be one of 'tanh', 'sigmoid', 'relu', 'sine', 'hardlim', 'rbf',
   * 'multiquadric', 'linear'. Default: 'tanh'.
   */
  activation?:
    | 'hardlim'
    | 'linear'
    | 'multiquadric'
    | 'rbf'
    | 'relu'
    | 'sigmoid'
    | 'sine'
    | 'tanh'
    | undefined;
  /**
   * How input weights are drawn. Must be one of 'gaussian', 'uniform', 'sign', 'orthogonal',
   * 'positive'. Default: 'gaussian'.
   */
  weights?: 'gaussian' | 'orthogonal' | 'positive' | 'sign' | 'uniform' | undefined;
  /**
   * How biases are drawn: uniform is from -1 to 1, and positive from 0 to 1; unset, gaussian. Must
   * be one of 'gaussian', 'uniform', 'positive'. Default: unset.
   */
  biases?: 'gaussian' | 'positive' | 'uniform' | undefined;
  /**
   * Input weights have deviation gain / sqrt(inputs); unset, it suits scale. Must be a number above
   * 0. Default: unset.
   */
  gain?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /**
   * The arithmetic of the hidden layer. Must be one of 'float64', 'float32', 'int8'. Default:
   * 'float64'.
   */
  precision?: 'float32' | 'float64' | 'int8' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * Puts the inputs beside the nodes (RVFL), so that linear trends extrapolate. Must be true or
   * false. Default: false.
   */
  directLinks?: boolean | undefined;
  /**
   * The penalty on output weights; auto chooses it anew at each solve, which is slower. Must be a
   * number of at least 0 or 'auto'. Default: 1.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * Each new row multiplies the weight of all earlier ones by this. Must be a number above 0 and at
   * most 1. Default: 1.
   */
  forgettingFactor?: number | undefined;
};

/** The options of `OsElmRegressor`. */
export type OsElmRegressorOptions = {
  /** Hidden nodes. Must be a whole number of at least 1. Default: 1000. */
  nodes?: number | undefined;
  /**
   * The function of each node. Must be one of 'tanh', 'sigmoid', 'relu', 'sine', 'hardlim', 'rbf',
   * 'multiquadric', 'linear'. Default: 'tanh'.
   */
  activation?:
    | 'hardlim'
    | 'linear'
    | 'multiquadric'
    | 'rbf'
    | 'relu'
    | 'sigmoid'
    | 'sine'
    | 'tanh'
    | undefined;
  /**
   * How input weights are drawn. Must be one of 'gaussian', 'uniform', 'sign', 'orthogonal',
   * 'positive'. Default: 'gaussian'.
   */
  weights?: 'gaussian' | 'orthogonal' | 'positive' | 'sign' | 'uniform' | undefined;
  /**
   * How biases are drawn: uniform is from -1 to 1, and positive from 0 to 1; unset, gaussian. Must
   * be one of 'gaussian', 'uniform', 'positive'. Default: unset.
   */
  biases?: 'gaussian' | 'positive' | 'uniform' | undefined;
  /**
   * Input weights have deviation gain / sqrt(inputs); unset, it suits scale. Must be a number above
   * 0. Default: unset.
   */
  gain?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /**
   * The arithmetic of the hidden layer. Must be one of 'float64', 'float32', 'int8'. Default:
   * 'float64'.
   */
  precision?: 'float32' | 'float64' | 'int8' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * Puts the inputs beside the nodes (RVFL), so that linear trends extrapolate. Must be true or
   * false. Default: false.
   */
  directLinks?: boolean | undefined;
  /**
   * The penalty on output weights; auto chooses it anew at each solve, which is slower. Must be a
   * number of at least 0 or 'auto'. Default: 1.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * Each new row multiplies the weight of all earlier ones by this. Must be a number above 0 and at
   * most 1. Default: 1.
   */
  forgettingFactor?: number | undefined;
};

/** The options of `Osspp`. */
export type OssppOptions = {
  /**
   * The output width; unset, 30 or as many as the rows allow. Must be a whole number of at least 1.
   * Default: unset.
   */
  components?: number | undefined;
  /**
   * Favours the directions of large variance (alpha). Must be a number of at least 0. Default: 1.
   */
  varianceWeight?: number | undefined;
  /**
   * Favours near rows, and thins the graph (beta). Must be a number of at least 0. Default: 0.1.
   */
  localityWeight?: number | undefined;
  /**
   * Of each row in the graph that the fit starts from. Must be a whole number of at least 1.
   * Default: 5.
   */
  neighbours?: number | undefined;
  /**
   * The share of the variance that the principal components keep beforehand. Must be a number above
   * 0 and at most 1. Default: 0.98.
   */
  energy?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /** The most iterations. Must be a whole number of at least 1. Default: 30. */
  maxIterations?: number | undefined;
  /**
   * Iteration ends when the relative fall of the objective is at most this. Must be a number of at
   * least 0. Default: 0.001.
   */
  tolerance?: number | undefined;
};

/** The options of `PcaAilRegressor`. */
export type PcaAilRegressorOptions = {
  /** The most hidden nodes. Must be a whole number of at least 1. Default: 100. */
  nodes?: number | undefined;
  /**
   * The most nodes that a round adds; 1 is PCA-AIL-1. Must be a whole number of at least 1.
   * Default: unset.
   */
  components?: number | undefined;
  /**
   * A round adds nodes for this share of the residuals' variance. Must be a number above 0 and at
   * most 1. Default: 0.9.
   */
  energy?: number | undefined;
  /**
   * The penalty on input weights; auto chooses by leave-one-out for a linear fit. Must be a number
   * above 0 or 'auto'. Default: 'auto'.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'minmax'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /** The most iterations. Must be a whole number of at least 1. Default: 100. */
  maxIterations?: number | undefined;
  /**
   * Iteration ends when the relative fall of the residuals is at most this. Must be a number of at
   * least 0. Default: 0.001.
   */
  tolerance?: number | undefined;
};

/** The options of `ProductElmClassifier`. */
export type ProductElmClassifierOptions = {
  /** The parts into which the rows are dealt. Must be a whole number from 2 to 100. Default: 10. */
  folds?: number | undefined;
  /**
   * Networks to average, each fitted without one fold; unset, from 10 for few rows to 2 for many.
   * Must be a whole number from 1 to 100. Default: unset.
   */
  networks?: number | undefined;
  /**
   * The most ramps in a node; each level adds 8 nodes to a member. Unset, it grows with the rows.
   * Must be a whole number from 1 to 16. Default: unset.
   */
  levels?: number | undefined;
  /**
   * The share of its step that each member takes; unset, it grows with the rows. Must be a number
   * above 0 and at most 1. Default: unset.
   */
  learningRate?: number | undefined;
  /**
   * The penalty on each member's weights; unset, it suits the task. Must be a number above 0.
   * Default: unset.
   */
  ridge?: number | undefined;
  /**
   * The share of rows on which each member's nodes are searched for. Must be a number above 0 and
   * at most 1. Default: 0.8.
   */
  subsample?: number | undefined;
  /** The most iterations. Must be a whole number of at least 1. Default: 500. */
  maxIterations?: number | undefined;
  /**
   * Iteration ends when the relative fall of the out-of-fold loss is at most this. Must be a number
   * of at least 0. Default: 0.0001.
   */
  tolerance?: number | undefined;
  /**
   * The rounds over which that loss must fall; a round adds 4 members to each network. Must be a
   * whole number of at least 1. Default: 4.
   */
  patience?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'robust'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * balanced gives all classes one total weight; labels that an object leaves out get 1. Must be
   * 'balanced' or an object or Map that gives labels a weight of at least 0. Default: unset.
   */
  classWeight?:
    | 'balanced'
    | ReadonlyMap<string | number | boolean, number>
    | { readonly [key: string]: number }
    | undefined;
};

/** The options of `ProductElmRegressor`. */
export type ProductElmRegressorOptions = {
  /** The parts into which the rows are dealt. Must be a whole number from 2 to 100. Default: 10. */
  folds?: number | undefined;
  /**
   * Networks to average, each fitted without one fold; unset, from 10 for few rows to 2 for many.
   * Must be a whole number from 1 to 100. Default: unset.
   */
  networks?: number | undefined;
  /**
   * The most ramps in a node; each level adds 8 nodes to a member. Unset, it grows with the rows.
   * Must be a whole number from 1 to 16. Default: unset.
   */
  levels?: number | undefined;
  /**
   * The share of its step that each member takes; unset, it grows with the rows. Must be a number
   * above 0 and at most 1. Default: unset.
   */
  learningRate?: number | undefined;
  /**
   * The penalty on each member's weights; unset, it suits the task. Must be a number above 0.
   * Default: unset.
   */
  ridge?: number | undefined;
  /**
   * The share of rows on which each member's nodes are searched for. Must be a number above 0 and
   * at most 1. Default: 0.8.
   */
  subsample?: number | undefined;
  /** The most iterations. Must be a whole number of at least 1. Default: 500. */
  maxIterations?: number | undefined;
  /**
   * Iteration ends when the relative fall of the out-of-fold loss is at most this. Must be a number
   * of at least 0. Default: 0.0001.
   */
  tolerance?: number | undefined;
  /**
   * The rounds over which that loss must fall; a round adds 4 members to each network. Must be a
   * whole number of at least 1. Default: 4.
   */
  patience?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'robust'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
};

/** The options of `RelsrClassifier`. */
export type RelsrClassifierOptions = {
  /**
   * Hidden nodes; unset, the scaled inputs are the features. Must be a whole number of at least 1.
   * Default: unset.
   */
  nodes?: number | undefined;
  /**
   * The function of each node. Must be one of 'tanh', 'sigmoid', 'relu', 'sine', 'hardlim', 'rbf',
   * 'multiquadric', 'linear'. Default: 'tanh'.
   */
  activation?:
    | 'hardlim'
    | 'linear'
    | 'multiquadric'
    | 'rbf'
    | 'relu'
    | 'sigmoid'
    | 'sine'
    | 'tanh'
    | undefined;
  /**
   * How input weights are drawn. Must be one of 'gaussian', 'uniform', 'sign', 'orthogonal',
   * 'positive'. Default: 'gaussian'.
   */
  weights?: 'gaussian' | 'orthogonal' | 'positive' | 'sign' | 'uniform' | undefined;
  /**
   * How biases are drawn: uniform is from -1 to 1, and positive from 0 to 1; unset, gaussian. Must
   * be one of 'gaussian', 'uniform', 'positive'. Default: unset.
   */
  biases?: 'gaussian' | 'positive' | 'uniform' | undefined;
  /**
   * Input weights have deviation gain / sqrt(inputs); unset, it suits scale. Must be a number above
   * 0. Default: unset.
   */
  gain?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /**
   * The arithmetic of the hidden layer. Must be one of 'float64', 'float32', 'int8'. Default:
   * 'float64'.
   */
  precision?: 'float32' | 'float64' | 'int8' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * The penalty on output weights; auto chooses by leave-one-out on the first targets. Must be a
   * number above 0 or 'auto'. Default: 'auto'.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * A row takes the class of its largest output, or of the training row with the nearest outputs.
   * Must be one of 'largest', 'nearest'. Default: 'largest'.
   */
  decision?: 'largest' | 'nearest' | undefined;
  /** The most iterations. Must be a whole number of at least 1. Default: 1000. */
  maxIterations?: number | undefined;
  /**
   * Iteration ends when the relative change of the targets is at most this. Must be a number of at
   * least 0. Default: 0.00001.
   */
  tolerance?: number | undefined;
  /**
   * Extrapolates the targets: the same optimum in fewer iterations. Must be true or false. Default:
   * true.
   */
  momentum?: boolean | undefined;
  /**
   * balanced gives all classes one total weight; labels that an object leaves out get 1. Must be
   * 'balanced' or an object or Map that gives labels a weight of at least 0. Default: unset.
   */
  classWeight?:
    | 'balanced'
    | ReadonlyMap<string | number | boolean, number>
    | { readonly [key: string]: number }
    | undefined;
};

/** The options of `SeriesElmClassifier`. */
export type SeriesElmClassifierOptions = {
  /**
   * Signals that were recorded together, and share a row. Must be a whole number of at least 1.
   * Default: 1.
   */
  channels?: number | undefined;
  /**
   * A row has the channels of each moment together, rather than one whole channel after another.
   * Must be true or false. Default: true.
   */
  interleaved?: boolean | undefined;
  /**
   * Rounded down to a multiple of 84; if unset 9996, or 2016 in an online model. Must be a whole
   * number of at least 84. Default: unset.
   */
  nodes?: number | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * The penalty on output weights; if unset it is auto, which chooses by leave-one-out, but 0.5
   * with margin steps and online. Must be a number above 0 or 'auto'. Default: unset.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * Keeps the sums of a fit, so that it can learn and forget further rows; a first partialFit
   * implies it. Must be true or false. Default: false.
   */
  online?: boolean | undefined;
  /**
   * Steps of DLSR after the ridge solve; a long stream and an online model take none. Must be a
   * whole number of at least 0. Default: 0.
   */
  marginSteps?: number | undefined;
  /**
   * balanced gives all classes one total weight; labels that an object leaves out get 1. Must be
   * 'balanced' or an object or Map that gives labels a weight of at least 0. Default: unset.
   */
  classWeight?:
    | 'balanced'
    | ReadonlyMap<string | number | boolean, number>
    | { readonly [key: string]: number }
    | undefined;
};

/** The options of `SeriesElmRegressor`. */
export type SeriesElmRegressorOptions = {
  /**
   * Signals that were recorded together, and share a row. Must be a whole number of at least 1.
   * Default: 1.
   */
  channels?: number | undefined;
  /**
   * A row has the channels of each moment together, rather than one whole channel after another.
   * Must be true or false. Default: true.
   */
  interleaved?: boolean | undefined;
  /**
   * Rounded down to a multiple of 84; if unset 9996, or 2016 in an online model. Must be a whole
   * number of at least 84. Default: unset.
   */
  nodes?: number | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * The penalty on output weights; if unset it is auto, which chooses by leave-one-out, but 0.5
   * with margin steps and online. Must be a number above 0 or 'auto'. Default: unset.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * Keeps the sums of a fit, so that it can learn and forget further rows; a first partialFit
   * implies it. Must be true or false. Default: false.
   */
  online?: boolean | undefined;
};

/** The options of `SgbElmClassifier`. */
export type SgbElmClassifierOptions = {
  /** Hidden nodes of each member. Must be a whole number of at least 1. Default: 100. */
  nodes?: number | undefined;
  /**
   * The function of each node. Must be one of 'tanh', 'sigmoid', 'relu', 'sine', 'hardlim', 'rbf',
   * 'multiquadric', 'linear'. Default: 'tanh'.
   */
  activation?:
    | 'hardlim'
    | 'linear'
    | 'multiquadric'
    | 'rbf'
    | 'relu'
    | 'sigmoid'
    | 'sine'
    | 'tanh'
    | undefined;
  /**
   * How input weights are drawn. Must be one of 'gaussian', 'uniform', 'sign', 'orthogonal',
   * 'positive'. Default: 'gaussian'.
   */
  weights?: 'gaussian' | 'orthogonal' | 'positive' | 'sign' | 'uniform' | undefined;
  /**
   * How biases are drawn: uniform is from -1 to 1, and positive from 0 to 1; unset, gaussian. Must
   * be one of 'gaussian', 'uniform', 'positive'. Default: unset.
   */
  biases?: 'gaussian' | 'positive' | 'uniform' | undefined;
  /**
   * Input weights have deviation gain / sqrt(inputs); unset, it suits scale. Must be a number above
   * 0. Default: unset.
   */
  gain?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /**
   * The arithmetic of the hidden layer. Must be one of 'float64', 'float32', 'int8'. Default:
   * 'float64'.
   */
  precision?: 'float32' | 'float64' | 'int8' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * The penalty on each member; auto chooses it on the first. Must be a number of at least 0 or
   * 'auto'. Default: 'auto'.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * The share of its step that each member takes. Must be a number above 0 and at most 1. Default:
   * 0.1.
   */
  learningRate?: number | undefined;
  /**
   * The share of rows that each member is fitted to. Must be a number above 0 and at most 1.
   * Default: 0.5.
   */
  subsample?: number | undefined;
  /**
   * What the rounds start from; averaged is an unpenalised ELM with a tenth of the gain. Must be
   * one of 'constant', 'averaged'. Default: 'constant'.
   */
  base?: 'averaged' | 'constant' | undefined;
  /**
   * Coordinate sweeps that take a member from least squares towards its ridge; unset, it is exact.
   * Must be a whole number from 1 to 10000. Default: unset.
   */
  sweeps?: number | undefined;
  /** The most iterations. Must be a whole number of at least 1. Default: 100. */
  maxIterations?: number | undefined;
  /**
   * Iteration ends when the relative fall of the validation loss is at most this. Must be a number
   * of at least 0. Default: 0.0001.
   */
  tolerance?: number | undefined;
  /**
   * The share of rows set aside to stop early; unset, none. Must be a number between 0 and 1.
   * Default: unset.
   */
  validationFraction?: number | undefined;
  /**
   * The rounds over which the loss of those rows must fall. Must be a whole number of at least 1.
   * Default: 10.
   */
  patience?: number | undefined;
  /** The loss of the class scores. Must be one of 'squared', 'logistic'. Default: 'squared'. */
  loss?: 'logistic' | 'squared' | undefined;
  /**
   * balanced gives all classes one total weight; labels that an object leaves out get 1. Must be
   * 'balanced' or an object or Map that gives labels a weight of at least 0. Default: unset.
   */
  classWeight?:
    | 'balanced'
    | ReadonlyMap<string | number | boolean, number>
    | { readonly [key: string]: number }
    | undefined;
};

/** The options of `SgbElmRegressor`. */
export type SgbElmRegressorOptions = {
  /** Hidden nodes of each member. Must be a whole number of at least 1. Default: 100. */
  nodes?: number | undefined;
  /**
   * The function of each node. Must be one of 'tanh', 'sigmoid', 'relu', 'sine', 'hardlim', 'rbf',
   * 'multiquadric', 'linear'. Default: 'tanh'.
   */
  activation?:
    | 'hardlim'
    | 'linear'
    | 'multiquadric'
    | 'rbf'
    | 'relu'
    | 'sigmoid'
    | 'sine'
    | 'tanh'
    | undefined;
  /**
   * How input weights are drawn. Must be one of 'gaussian', 'uniform', 'sign', 'orthogonal',
   * 'positive'. Default: 'gaussian'.
   */
  weights?: 'gaussian' | 'orthogonal' | 'positive' | 'sign' | 'uniform' | undefined;
  /**
   * How biases are drawn: uniform is from -1 to 1, and positive from 0 to 1; unset, gaussian. Must
   * be one of 'gaussian', 'uniform', 'positive'. Default: unset.
   */
  biases?: 'gaussian' | 'positive' | 'uniform' | undefined;
  /**
   * Input weights have deviation gain / sqrt(inputs); unset, it suits scale. Must be a number above
   * 0. Default: unset.
   */
  gain?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /**
   * The arithmetic of the hidden layer. Must be one of 'float64', 'float32', 'int8'. Default:
   * 'float64'.
   */
  precision?: 'float32' | 'float64' | 'int8' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * The penalty on each member; auto chooses it on the first. Must be a number of at least 0 or
   * 'auto'. Default: 'auto'.
   */
  ridge?: number | 'auto' | undefined;
  /**
   * The share of its step that each member takes. Must be a number above 0 and at most 1. Default:
   * 0.1.
   */
  learningRate?: number | undefined;
  /**
   * The share of rows that each member is fitted to. Must be a number above 0 and at most 1.
   * Default: 0.5.
   */
  subsample?: number | undefined;
  /**
   * What the rounds start from; averaged is an unpenalised ELM with a tenth of the gain. Must be
   * one of 'constant', 'averaged'. Default: 'constant'.
   */
  base?: 'averaged' | 'constant' | undefined;
  /**
   * Coordinate sweeps that take a member from least squares towards its ridge; unset, it is exact.
   * Must be a whole number from 1 to 10000. Default: unset.
   */
  sweeps?: number | undefined;
  /** The most iterations. Must be a whole number of at least 1. Default: 100. */
  maxIterations?: number | undefined;
  /**
   * Iteration ends when the relative fall of the validation loss is at most this. Must be a number
   * of at least 0. Default: 0.0001.
   */
  tolerance?: number | undefined;
  /**
   * The share of rows set aside to stop early; unset, none. Must be a number between 0 and 1.
   * Default: unset.
   */
  validationFraction?: number | undefined;
  /**
   * The rounds over which the loss of those rows must fall. Must be a whole number of at least 1.
   * Default: 10.
   */
  patience?: number | undefined;
  /** huber resists outliers in y. Must be one of 'squared', 'huber'. Default: 'squared'. */
  loss?: 'huber' | 'squared' | undefined;
};

/** The options of `SparseFisherfaces`. */
export type SparseFisherfacesOptions = {
  /**
   * Principal axes of the class scores to keep; unset, the scores themselves. Must be a whole
   * number of at least 1. Default: unset.
   */
  components?: number | undefined;
  /**
   * The loss of a row's error; exact allows no error. Must be one of 'correntropy', 'l21',
   * 'squared', 'exact'. Default: 'correntropy'.
   */
  loss?: 'correntropy' | 'exact' | 'l21' | 'squared' | undefined;
  /**
   * Correntropy weighs a row by exp(-error^2 / (2 bandwidth^2)). Must be a number above 0. Default:
   * 0.7071067811865476.
   */
  bandwidth?: number | undefined;
  /**
   * The penalty on a feature's weights; l21 makes them sparse. Must be one of 'l21', 'squared'.
   * Default: 'l21'.
   */
  penalty?: 'l21' | 'squared' | undefined;
  /**
   * The weight of the penalty; auto is a small share of the one that leaves no feature. Must be a
   * number above 0 or 'auto'. Default: 'auto'.
   */
  penaltyWeight?: number | 'auto' | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /** The most iterations. Must be a whole number of at least 1. Default: 200. */
  maxIterations?: number | undefined;
  /**
   * Iteration ends when the relative fall of the objective is at most this. Must be a number of at
   * least 0. Default: 0.00001.
   */
  tolerance?: number | undefined;
};

/** The options of `SparseKernelEmbedding`. */
export type SparseKernelEmbeddingOptions = {
  /**
   * The output width; unset, 30 or as many as the rows allow. Must be a whole number of at least 1.
   * Default: unset.
   */
  components?: number | undefined;
  /** The rows from which each row is rebuilt. Must be a whole number of at least 1. Default: 4. */
  neighbours?: number | undefined;
  /**
   * The L1 penalty of each component, over the one that would leave it no loading. Must be a number
   * of at least 0 and below 1. Default: 0.1.
   */
  sparsity?: number | undefined;
  /**
   * The penalty on squared loadings; auto is 1% of the mean diagonal of the Gram matrix. Must be a
   * number above 0 or 'auto'. Default: 'auto'.
   */
  ridge?: number | 'auto' | undefined;
  /** The most iterations. Must be a whole number of at least 1. Default: 200. */
  maxIterations?: number | undefined;
  /**
   * Iteration ends when the relative fall of the objective is at most this. Must be a number of at
   * least 0. Default: 0.01.
   */
  tolerance?: number | undefined;
  /**
   * exp(-gamma |x - z|^2), x . z, (gamma x . z + 1)^degree, or exp(-gamma |x - z|). Must be one of
   * 'rbf', 'linear', 'polynomial', 'laplace'. Default: 'rbf'.
   */
  kernel?: 'laplace' | 'linear' | 'polynomial' | 'rbf' | undefined;
  /**
   * The factor in the kernel; unset, it suits the spread of the rows. Must be a number above 0.
   * Default: unset.
   */
  gamma?: number | undefined;
  /** The power of the polynomial kernel. Must be a whole number from 1 to 100. Default: 3. */
  degree?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
};

/** The options of `SparseLinearEmbedding`. */
export type SparseLinearEmbeddingOptions = {
  /**
   * The output width; unset, 30 or as many as the rows allow. Must be a whole number of at least 1.
   * Default: unset.
   */
  components?: number | undefined;
  /** The rows from which each row is rebuilt. Must be a whole number of at least 1. Default: 4. */
  neighbours?: number | undefined;
  /**
   * The L1 penalty of each component, over the one that would leave it no loading. Must be a number
   * of at least 0 and below 1. Default: 0.1.
   */
  sparsity?: number | undefined;
  /**
   * The penalty on squared loadings; auto is 1% of the mean diagonal of the Gram matrix. Must be a
   * number above 0 or 'auto'. Default: 'auto'.
   */
  ridge?: number | 'auto' | undefined;
  /** The most iterations. Must be a whole number of at least 1. Default: 200. */
  maxIterations?: number | undefined;
  /**
   * Iteration ends when the relative fall of the objective is at most this. Must be a number of at
   * least 0. Default: 0.001.
   */
  tolerance?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
};

/** The options of `TextClassifier`. */
export type TextClassifierOptions = {
  /**
   * The share of texts like the training texts that may get the answer null, for none of the
   * classes. Must be a number between 0 and 1. Default: unset.
   */
  refusalShare?: number | undefined;
  /** The penalty on the weights of the n-grams. Must be a number above 0. Default: 0.5. */
  ridge?: number | undefined;
  /**
   * The most n-grams that are kept, commonest first. Must be a whole number of at least 1. Default:
   * 500000.
   */
  maxNgrams?: number | undefined;
  /** The most iterations. Must be a whole number of at least 1. Default: 200. */
  maxIterations?: number | undefined;
  /**
   * Iteration ends when the relative change of the scores is at most this. Must be a number of at
   * least 0. Default: 0.03.
   */
  tolerance?: number | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * balanced gives all classes one total weight; labels that an object leaves out get 1. Must be
   * 'balanced' or an object or Map that gives labels a weight of at least 0. Default: unset.
   */
  classWeight?:
    | 'balanced'
    | ReadonlyMap<string | number | boolean, number>
    | { readonly [key: string]: number }
    | undefined;
};

/** The options of `TwoLayerElmClassifier`. */
export type TwoLayerElmClassifierOptions = {
  /**
   * Hidden nodes in each of the two branches. Must be a whole number of at least 1. Default: 1000.
   */
  nodes?: number | undefined;
  /**
   * Hidden nodes of the network that joins the branches. Must be a whole number of at least 1.
   * Default: 500.
   */
  topNodes?: number | undefined;
  /**
   * The function of each node. Must be one of 'tanh', 'sigmoid', 'relu', 'sine', 'hardlim', 'rbf',
   * 'multiquadric', 'linear'. Default: 'tanh'.
   */
  activation?:
    | 'hardlim'
    | 'linear'
    | 'multiquadric'
    | 'rbf'
    | 'relu'
    | 'sigmoid'
    | 'sine'
    | 'tanh'
    | undefined;
  /**
   * Input weights have deviation gain / sqrt(inputs); unset, it suits scale. Must be a number above
   * 0. Default: unset.
   */
  gain?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /**
   * The arithmetic of the hidden layer. Must be one of 'float64', 'float32', 'int8'. Default:
   * 'float64'.
   */
  precision?: 'float32' | 'float64' | 'int8' | undefined;
  /**
   * Each node sees a random rectangle of an image. Must be an object with width and height, and
   * perhaps channels, border and minArea. Default: unset.
   */
  receptiveField?:
    | {
        readonly width: number;
        readonly height: number;
        /** Numbers for each pixel; 1 if unset. */
        readonly channels?: number | undefined;
        /** Pixels along each edge that no rectangle covers; 0 if unset. */
        readonly border?: number | undefined;
        /** The fewest pixels in a rectangle. If unset, 10 or as many as there is room for. */
        readonly minArea?: number | undefined;
      }
    | undefined;
  /**
   * Rounds of backpropagation into the input weights. Must be a whole number of at least 0.
   * Default: 0.
   */
  fineTune?: number | undefined;
  /**
   * The penalty on output weights, added to the Gram matrix; auto chooses it on rows that are left
   * out. Must be a number of at least 0 or 'auto'. Default: 'auto'.
   */
  ridge?: number | 'auto' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * balanced gives all classes one total weight; labels that an object leaves out get 1. Must be
   * 'balanced' or an object or Map that gives labels a weight of at least 0. Default: unset.
   */
  classWeight?:
    | 'balanced'
    | ReadonlyMap<string | number | boolean, number>
    | { readonly [key: string]: number }
    | undefined;
};

/** The options of `VbElmClassifier`. */
export type VbElmClassifierOptions = {
  /** Hidden nodes. Must be a whole number of at least 1. Default: 500. */
  nodes?: number | undefined;
  /**
   * The function of each node. Must be one of 'tanh', 'sigmoid', 'relu', 'sine', 'hardlim', 'rbf',
   * 'multiquadric', 'linear'. Default: 'tanh'.
   */
  activation?:
    | 'hardlim'
    | 'linear'
    | 'multiquadric'
    | 'rbf'
    | 'relu'
    | 'sigmoid'
    | 'sine'
    | 'tanh'
    | undefined;
  /**
   * How input weights are drawn. Must be one of 'gaussian', 'uniform', 'sign', 'orthogonal',
   * 'positive'. Default: 'gaussian'.
   */
  weights?: 'gaussian' | 'orthogonal' | 'positive' | 'sign' | 'uniform' | undefined;
  /**
   * How biases are drawn: uniform is from -1 to 1, and positive from 0 to 1; unset, gaussian. Must
   * be one of 'gaussian', 'uniform', 'positive'. Default: unset.
   */
  biases?: 'gaussian' | 'positive' | 'uniform' | undefined;
  /**
   * Input weights have deviation gain / sqrt(inputs); unset, it suits scale. Must be a number above
   * 0. Default: unset.
   */
  gain?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * The standard deviation of the noise in y; unset, it is learned. Must be a number above 0.
   * Default: unset.
   */
  noise?: number | undefined;
  /**
   * Drops nodes and refits until each has this relevance, from 0 to 1. Must be a number between 0
   * and 1. Default: unset.
   */
  prune?: number | undefined;
  /**
   * pooled keeps the nodes' penalties near a common size; sparse needs many rows for each node.
   * Must be one of 'pooled', 'sparse'. Default: 'pooled'.
   */
  prior?: 'pooled' | 'sparse' | undefined;
  /**
   * variational never lowers the evidence bound, but takes about ten times the iterations. Must be
   * one of 'mackay', 'variational'. Default: 'mackay'.
   */
  update?: 'mackay' | 'variational' | undefined;
  /** The most iterations. Must be a whole number of at least 1. Default: 300. */
  maxIterations?: number | undefined;
  /**
   * Iteration ends when the change of the evidence bound for each target value is at most this.
   * Must be a number of at least 0. Default: 0.000001.
   */
  tolerance?: number | undefined;
  /**
   * balanced gives all classes one total weight; labels that an object leaves out get 1. Must be
   * 'balanced' or an object or Map that gives labels a weight of at least 0. Default: unset.
   */
  classWeight?:
    | 'balanced'
    | ReadonlyMap<string | number | boolean, number>
    | { readonly [key: string]: number }
    | undefined;
};

/** The options of `VbElmRegressor`. */
export type VbElmRegressorOptions = {
  /** Hidden nodes. Must be a whole number of at least 1. Default: 500. */
  nodes?: number | undefined;
  /**
   * The function of each node. Must be one of 'tanh', 'sigmoid', 'relu', 'sine', 'hardlim', 'rbf',
   * 'multiquadric', 'linear'. Default: 'tanh'.
   */
  activation?:
    | 'hardlim'
    | 'linear'
    | 'multiquadric'
    | 'rbf'
    | 'relu'
    | 'sigmoid'
    | 'sine'
    | 'tanh'
    | undefined;
  /**
   * How input weights are drawn. Must be one of 'gaussian', 'uniform', 'sign', 'orthogonal',
   * 'positive'. Default: 'gaussian'.
   */
  weights?: 'gaussian' | 'orthogonal' | 'positive' | 'sign' | 'uniform' | undefined;
  /**
   * How biases are drawn: uniform is from -1 to 1, and positive from 0 to 1; unset, gaussian. Must
   * be one of 'gaussian', 'uniform', 'positive'. Default: unset.
   */
  biases?: 'gaussian' | 'positive' | 'uniform' | undefined;
  /**
   * Input weights have deviation gain / sqrt(inputs); unset, it suits scale. Must be a number above
   * 0. Default: unset.
   */
  gain?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * The standard deviation of the noise in y; unset, it is learned. Must be a number above 0.
   * Default: unset.
   */
  noise?: number | undefined;
  /**
   * Drops nodes and refits until each has this relevance, from 0 to 1. Must be a number between 0
   * and 1. Default: unset.
   */
  prune?: number | undefined;
  /**
   * pooled keeps the nodes' penalties near a common size; sparse needs many rows for each node.
   * Must be one of 'pooled', 'sparse'. Default: 'pooled'.
   */
  prior?: 'pooled' | 'sparse' | undefined;
  /**
   * variational never lowers the evidence bound, but takes about ten times the iterations. Must be
   * one of 'mackay', 'variational'. Default: 'mackay'.
   */
  update?: 'mackay' | 'variational' | undefined;
  /** The most iterations. Must be a whole number of at least 1. Default: 300. */
  maxIterations?: number | undefined;
  /**
   * Iteration ends when the change of the evidence bound for each target value is at most this.
   * Must be a number of at least 0. Default: 0.000001.
   */
  tolerance?: number | undefined;
};

/** The options of `WsiAutoencoder`. */
export type WsiAutoencoderOptions = {
  /**
   * The width of the code, and of the hidden layer. Must be a whole number of at least 1. Default:
   * 100.
   */
  components?: number | undefined;
  /**
   * What is kept small: the codes' scatter within classes (WSI-AE), or the weights (ELM-AE). Must
   * be one of 'scatter', 'norm'. Default: 'scatter'.
   */
  penalty?: 'norm' | 'scatter' | undefined;
  /**
   * The weight of the penalty against the reconstruction. Must be a number of at least 0. Default:
   * 1.
   */
  penaltyWeight?: number | undefined;
  /**
   * The function of each node. Must be one of 'tanh', 'sigmoid', 'relu', 'sine', 'hardlim',
   * 'linear'. Default: 'sigmoid'.
   */
  activation?: 'hardlim' | 'linear' | 'relu' | 'sigmoid' | 'sine' | 'tanh' | undefined;
  /** The same seed gives the same model. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /**
   * standard is to unit variance, minmax to -1..1, max by the largest magnitude of all columns;
   * robust also pulls in tails and keeps 0/1 columns, and auto, the default in a pipeline, pulls in
   * only heavy tails. Must be one of 'standard', 'minmax', 'max', 'none', 'robust', 'auto'.
   * Default: 'standard'.
   */
  scale?: 'auto' | 'max' | 'minmax' | 'none' | 'robust' | 'standard' | undefined;
};

/** The options of `Pipeline`. */
export type PipelineOptions = {
  /** Columns to leave out. Must be an array of column names or positions. Default: []. */
  ignore?: readonly (string | number)[] | undefined;
  /**
   * Columns to take as categories, whatever they hold. Must be an array of column names or
   * positions. Default: [].
   */
  categorical?: readonly (string | number)[] | undefined;
  /**
   * Columns of free text to learn from. Must be an array of column names or positions. Default:
   * unset.
   */
  text?: readonly (string | number)[] | undefined;
  /**
   * Further values that stand for a missing one. Must be an array of words or numbers. Default: [].
   */
  missing?: readonly (string | number)[] | undefined;
  /**
   * The commonest categories of a column that get a feature. Must be a whole number of at least 1.
   * Default: 100.
   */
  maxCategories?: number | undefined;
  /**
   * Words such as NA to keep as classes and categories. Must be an array of words. Default: unset.
   */
  notMissing?: readonly (string | number)[] | undefined;
  /**
   * Read the stray cells of a column of numbers as missing. Must be true or false. Default: unset.
   */
  coerce?: boolean | undefined;
  /**
   * The order of day, month and year in 01/02/03. Must be one of 'dmy', 'mdy', 'ymd'. Default:
   * unset.
   */
  dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
};

/** The options of `trainTestSplit`. */
export type SplitOptions = {
  /** The share of the rows to hold out. Must be a number between 0 and 1. Default: 0.25. */
  testFraction?: number | undefined;
  /**
   * Whether rows with the same y are split in that share too. Must be true or false. Default: true.
   */
  stratify?: boolean | undefined;
  /** The same seed holds out the same rows. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
};

/** The options of `crossValidate`. */
export type ValidationOptions = {
  /** Row weights. Must be an array of numbers. Default: unset. */
  sampleWeight?: ArrayLike<number> | undefined;
  /**
   * How many folds, or the fold of each row. Must be a whole number of at least 2 or an array that
   * names the fold of each row. Default: 5.
   */
  folds?: number | ArrayLike<string | number | boolean> | undefined;
  /**
   * What to score by; unset, accuracy or r2. Must be one of 'accuracy', 'f1', 'gMean', 'auc',
   * 'logLoss', 'r2', 'rmse', 'mae'. Default: unset.
   */
  metric?: 'accuracy' | 'auc' | 'f1' | 'gMean' | 'logLoss' | 'mae' | 'r2' | 'rmse' | undefined;
  /**
   * Whether folds may share one scaler, layer and set of sums. Must be true or false. Default:
   * true.
   */
  subtract?: boolean | undefined;
  /** The same seed holds out the same rows. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
};

/** The options of `randomSearch`. */
export type RandomSearchOptions = {
  /** Row weights. Must be an array of numbers. Default: unset. */
  sampleWeight?: ArrayLike<number> | undefined;
  /**
   * How many folds, or the fold of each row. Must be a whole number of at least 2 or an array that
   * names the fold of each row. Default: 5.
   */
  folds?: number | ArrayLike<string | number | boolean> | undefined;
  /**
   * What to score by; unset, accuracy or r2. Must be one of 'accuracy', 'f1', 'gMean', 'auc',
   * 'logLoss', 'r2', 'rmse', 'mae'. Default: unset.
   */
  metric?: 'accuracy' | 'auc' | 'f1' | 'gMean' | 'logLoss' | 'mae' | 'r2' | 'rmse' | undefined;
  /**
   * Whether folds may share one scaler, layer and set of sums. Must be true or false. Default:
   * true.
   */
  subtract?: boolean | undefined;
  /** The same seed holds out the same rows. Must be a whole number of at least 0. Default: 0. */
  seed?: number | undefined;
  /** How many settings to draw. Must be a whole number from 1 to 100000. Default: 20. */
  trials?: number | undefined;
};

/** The options of `readTable`. */
export type ReadOptions = {
  /**
   * The file format; csv covers all delimited text. Must be one of 'csv', 'jsonl', 'json',
   * 'libsvm', 'arff', 'npy', 'idx', 'parquet', 'xlsx'. Default: unset.
   */
  format?:
    | 'arff'
    | 'csv'
    | 'idx'
    | 'json'
    | 'jsonl'
    | 'libsvm'
    | 'npy'
    | 'parquet'
    | 'xlsx'
    | undefined;
  /**
   * The text encoding. Must be an encoding such as utf-8, windows-1251, gbk or shift_jis. Default:
   * unset.
   */
  encoding?: string | undefined;
  /**
   * What separates cells; space means any run of blanks. Must be one ASCII character other than a
   * quote, 'tab' or 'space'. Default: unset.
   */
  delimiter?: string | undefined;
  /** The decimal mark. Must be one of '.', ','. Default: unset. */
  decimal?: ',' | '.' | undefined;
  /** Whether the first row names the columns. Must be true or false. Default: unset. */
  header?: boolean | undefined;
  /** Lines to skip before the table. Must be a whole number of at least 0. Default: unset. */
  skip?: number | undefined;
  /**
   * The sheet of a workbook, or its position; by default the first that holds a table. Must be a
   * sheet's name or a whole number of at least 1. Default: unset.
   */
  sheet?: string | number | undefined;
  /** Stops the call. Must be an AbortSignal. Default: unset. */
  signal?: AbortSignal | undefined;
};

/** The options of `toOnnx`. */
export type OnnxOptions = {
  /**
   * The type of the input, the arithmetic and the outputs. Must be one of 'float64', 'float32'.
   * Default: 'float64'.
   */
  precision?: 'float32' | 'float64' | undefined;
};
