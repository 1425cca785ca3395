// Lets the compiler vectorise a plain loop for the processor that runs it.
#pragma once

#include "runtime/cpu.h"

namespace ulmus {

#if defined(__x86_64__)
namespace detail {

template <class Loop> __attribute__((target("avx2"), flatten)) void runWithAvx2(Loop loop) {
  loop();
}

template <class Loop>
__attribute__((target("avx512f,avx512bw,avx512dq,avx512vl"), flatten)) void
runWithAvx512(Loop loop) {
  loop();
}

} // namespace detail
#endif

// Runs loop(), which should capture by value: the compiler must see that no store changes its
// bounds. Sums are never regrouped or fused, so every version gives the same bits.
template <class Loop> void vectorised(Loop loop) {
#if defined(__x86_64__)
  const size_t bytes = instructionSet().vectorBytes;
  if (bytes == 64) return detail::runWithAvx512(loop);
  if (bytes == 32) return detail::runWithAvx2(loop);
#endif
  loop();
}

} // namespace ulmus
