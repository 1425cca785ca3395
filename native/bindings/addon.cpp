#include <dlfcn.h>

#include "bindings/exports.h"
#include "runtime/blas_runtime.h"

namespace {

// Node unloads an addon when the last worker that uses it ends, but the pool's threads outlive it.
void stayLoaded() {
  static const bool pinned = [] {
    Dl_info self;
    return dladdr(reinterpret_cast<void*>(&stayLoaded), &self) != 0 &&
           dlopen(self.dli_fname, RTLD_NOW | RTLD_NODELETE) != nullptr;
  }();
  static_cast<void>(pinned);
}

Napi::Object initialise(Napi::Env env, Napi::Object object) {
  stayLoaded();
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
