#pragma once

#include <cblas.h>

#include <mutex>

namespace ulmus {

// Makes BLAS calls from this thread single-threaded. Threaded OpenBLAS deadlocks if the process
// forks during a call, as child_process does, and its rounding depends on its thread count.
inline void confineBlasToThisThread() {
  static std::once_flag once;
  std::call_once(once, [] { openblas_set_num_threads(1); });
  // An OpenMP build keeps the setting for each thread.
  if (openblas_get_parallel() == OPENBLAS_OPENMP) openblas_set_num_threads(1);
}

} // namespace ulmus
