#include "runtime/blas_runtime.h"

#include "runtime/library.h"

namespace ulmus {

const char* blasThreading() {
  const int build = openblas_get_parallel();
  return build == OPENBLAS_SEQUENTIAL ? "serial" : build == OPENBLAS_OPENMP ? "openmp" : "pthreads";
}

void confineBlasToThisThread() {
  static std::once_flag once;
  std::call_once(once, [] { openblas_set_num_threads(1); });
  if (openblas_get_parallel() != OPENBLAS_OPENMP) return;
  // Such a build obeys OpenMP's count, which each thread has for itself.
  static const auto setOpenMpThreads = reinterpret_cast<void (*)(int)>(
      findSymbol(reinterpret_cast<void*>(&openblas_get_parallel), "omp_set_num_threads"));
  (setOpenMpThreads ? setOpenMpThreads : openblas_set_num_threads)(1);
}

std::unique_lock<std::mutex> lockSerialBlas() {
  static const bool serial = openblas_get_parallel() == OPENBLAS_SEQUENTIAL;
  // Never destroyed: helpers may still be computing when the process exits.
  static std::mutex* const turn = new std::mutex;
  return serial ? std::unique_lock(*turn) : std::unique_lock<std::mutex>();
}

} // namespace ulmus
