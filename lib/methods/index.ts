// Every estimator, and nothing else. Model files, worker threads, the command line and the
// conformance tests all find the estimators here.
export { ElmClassifier, ElmRegressor } from './batch/elm.js';
export { TwoLayerElmClassifier } from './batch/two-layer-elm.js';
export { BlbElmClassifier } from './ensemble/blb-elm.js';
export { SgbElmClassifier, SgbElmRegressor } from './ensemble/sgb-elm.js';
export { VbElmClassifier, VbElmRegressor } from './ensemble/vb-elm.js';
export { ApproxKernelElmClassifier, ApproxKernelElmRegressor } from './kernel/approx-kernel-elm.js';
export { KernelElmClassifier, KernelElmRegressor } from './kernel/kernel-elm.js';
export { KernelOneClass } from './kernel/kernel-one-class.js';
export { DlsrClassifier } from './margin/dlsr.js';
export { LabelRelaxationClassifier } from './margin/label-relaxation.js';
export { LrdlsrClassifier } from './margin/lrdlsr.js';
export { GrelsrClassifier, RelsrClassifier } from './margin/relsr.js';
export { BpSrElmClassifier, BpSrElmRegressor } from './online/bp-srelm.js';
export { BroadLearningClassifier, BroadLearningRegressor } from './online/broad-learning.js';
export { IosElmClassifier } from './online/ios-elm.js';
export { OsElmClassifier, OsElmRegressor } from './online/os-elm.js';
export { HlsOneClass } from './representation/hls-one-class.js';
export { Osspp } from './representation/osspp.js';
export { SparseKernelEmbedding, SparseLinearEmbedding } from './representation/sparse-embedding.js';
export { WsiAutoencoder } from './representation/wsi-autoencoder.js';
export { CrfsSelector } from './robust/crfs-selector.js';
export { CsrgElmClassifier } from './robust/csrg-elm.js';
export { EpsilonElmRegressor } from './robust/epsilon-elm.js';
export { SparseFisherfaces } from './robust/sparse-fisherfaces.js';
export { AosElmClassifier, AosElmRegressor } from './structure/aos-elm.js';
export { PcaAilRegressor } from './structure/pca-ail.js';
