// Multiply-adds that never leave the registers: the rate that no real kernel can pass.
#pragma once

#include "kernels/simd/vector_math.h"

namespace ulmus {
namespace {

template <class Arithmetic, class Vector> double spinOn(size_t rounds, size_t products) {
  constexpr size_t kSums = 12;
  Vector sums[kSums] = {}, operand = {};
  for (size_t round = 0; round < rounds; ++round) {
    ULMUS_UNROLL
    for (size_t i = 0; i < kSums; ++i) {
      // The compiler must not know these values, or it would drop or merge the steps.
      asm volatile("" : "+v"(operand));
      sums[i] = Arithmetic::multiplyAdd(operand, operand, sums[i]);
      asm volatile("" : "+v"(sums[i]));
    }
  }
  return 2.0 * double(rounds * kSums * products);
}

// Arithmetic has a multiplyAdd for each kind of vector. That of integers does kByteProducts.
template <class Arithmetic> double spin(Precision precision, size_t rounds) {
  using Doubles = Simd<double>;
  using Floats = Simd<float>;
  if (precision == Precision::Float64)
    return spinOn<Arithmetic, Doubles::Vector>(rounds, Doubles::kLanes);
  if (precision == Precision::Float32)
    return spinOn<Arithmetic, Floats::Vector>(rounds, Floats::kLanes);
  return spinOn<Arithmetic, Floats::Bits>(rounds, Arithmetic::kByteProducts);
}

} // namespace
} // namespace ulmus
