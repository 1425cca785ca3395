// What each way of building OpenBLAS needs, so that many threads can each call it single-threaded.
#pragma once

#include <cblas.h>

#include <mutex>

namespace ulmus {

// "pthreads", "openmp" or "serial".
const char* blasThreading();

// Makes BLAS calls from this thread single-threaded. Threaded OpenBLAS deadlocks if the process
// forks during a call, as child_process does, and its rounding depends on its thread count.
void confineBlasToThisThread();

// A serial build can hand one scratch buffer to two callers, so they take turns. With any other
// build the lock holds nothing.
std::unique_lock<std::mutex> lockSerialBlas();

// Calls a BLAS or LAPACK routine under that lock. Only vector operations use no scratch buffer.
template <class Routine> struct BlasCall {
  Routine routine;
  template <class... Arguments> auto operator()(Arguments... arguments) const {
    const auto lock = lockSerialBlas();
    return routine(arguments...);
  }
};
template <class Routine> BlasCall(Routine) -> BlasCall<Routine>;

} // namespace ulmus
