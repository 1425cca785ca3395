// Eight floats at a time. The compiler gives them the widest registers that `vectorised` allows,
// and nothing is fused or regrouped, so every instruction set gives the same bits.
#pragma once

#include "kernels/simd/target.h"
#include "runtime/vectorised.h"

#define ULMUS_VECTOR_BYTES 32
#include "kernels/simd/vector_math.h"

namespace ulmus {
namespace {

using Floats = Simd<float>;
using Lanes = Floats::Vector;

inline Lanes larger(Lanes a, Lanes b) { return a > b ? a : b; }
inline Lanes smaller(Lanes a, Lanes b) { return a < b ? a : b; }

inline double totalOf(Lanes values) {
  double total = 0;
  for (size_t lane = 0; lane < Floats::kLanes; ++lane) total += double{values[lane]};
  return total;
}

// Lanes in cache-aligned memory, which a standard container does not promise without AVX.
class LaneBuffer {
public:
  Lanes* reserve(size_t count) {
    return static_cast<Lanes*>(static_cast<void*>(floats_.reserve(count * Floats::kLanes)));
  }
  Lanes* zeros(size_t count) { return std::fill_n(reserve(count), count, Lanes{}) - count; }

private:
  Buffer<float> floats_;
};

} // namespace
} // namespace ulmus
