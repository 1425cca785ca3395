#include "bindings/exports.h"
#include "runtime/blas_runtime.h"
#include "runtime/library.h"

namespace {

Napi::Object initialise(Napi::Env env, Napi::Object object) {
  // Node unloads an addon when the last worker that uses it ends, but the pool's threads go on.
  ulmus::pinLibrary(reinterpret_cast<void*>(&initialise));
  ulmus::confineBlasToThisThread();
  env.SetInstanceData(new ulmus::AddonState);
  ulmus::Exports exports(object);
  ulmus::exportRuntime(exports);
  ulmus::exportLinalg(exports);
  ulmus::exportTextKernels(exports);
  ulmus::exportMatrixKernels(exports);
  ulmus::exportEnsembleKernels(exports);
  ulmus::exportLayerKernels(exports);
  ulmus::exportSparseKernels(exports);
  ulmus::exportCovariance(exports);
  ulmus::exportKernelMatrix(exports);
  ulmus::exportConvolutionKernels(exports);
  ulmus::exportMarginKernels(exports);
  ulmus::exportGraphKernels(exports);
  ulmus::exportProductKernels(exports);
  return object;
}

} // namespace

NODE_API_MODULE(ulmus, initialise)
