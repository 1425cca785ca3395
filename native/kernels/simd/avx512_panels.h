// The floating-point product over packed panels, for avx512.cpp.
#pragma once

#include "kernels/simd/vector_math.h"

namespace ulmus {
namespace {

struct Avx512 {
  using Sum = Simd<float>::Bits;
  static constexpr size_t kByteProducts = 64;
  static __m512d multiplyAdd(__m512d a, __m512d b, __m512d c) { return _mm512_fmadd_pd(a, b, c); }
  static __m512 multiplyAdd(__m512 a, __m512 b, __m512 c) { return _mm512_fmadd_ps(a, b, c); }
  // Each lane of c gains four products of a's unsigned bytes with b's signed ones.
  static Sum multiplyAdd(Sum a, Sum b, Sum c) {
    return Sum(_mm512_dpbusd_epi32(__m512i(c), __m512i(a), __m512i(b)));
  }
};

// kTileHeight rows of one panel's columns, held in 16 registers.
template <class T> struct FloatTile {
  using S = Simd<T>;
  static constexpr size_t kWidth = FloatPanels<T>::kWidth, kAhead = 16;
  typename S::Vector sum[kTileHeight][2] = {};

  __attribute__((always_inline)) void add(const T* const* rows, size_t step, const T* panel,
                                          Range depths) {
    const T* b = panel + depths.begin * kWidth;
    for (size_t k = depths.begin; k < depths.end(); ++k, b += kWidth) {
      // Both operands come from the second-level cache. Asking beyond their ends is harmless.
      __builtin_prefetch(b + kAhead * kWidth);
      __builtin_prefetch(b + kAhead * kWidth + S::kLanes);
      __builtin_prefetch(rows[0] + (k + kAhead) * step);
      const auto low = S::load(b), high = S::load(b + S::kLanes);
      ULMUS_UNROLL
      for (size_t i = 0; i < kTileHeight; ++i) {
        const auto factor = S::splat(rows[i][k * step]);
        sum[i][0] = Avx512::multiplyAdd(factor, low, sum[i][0]);
        sum[i][1] = Avx512::multiplyAdd(factor, high, sum[i][1]);
      }
    }
  }

  __attribute__((always_inline)) void store(T* to) const {
    ULMUS_UNROLL
    for (size_t index = 0; index < 2 * kTileHeight; ++index) {
      S::store(to + index * S::kLanes, sum[index / 2][index % 2]);
    }
  }
};

template <class T, class Out>
void multiplyPanels(double alpha, StridedRows<T> a, FloatPanels<T> b, View<Out> c, size_t reach) {
  constexpr size_t kWidth = FloatPanels<T>::kWidth;
  // Missing rows repeat the last one, and their sums are dropped.
  const T* rows[kTileHeight];
  for (size_t i = 0; i < kTileHeight; ++i) rows[i] = a.data + std::min(i, c.rows - 1) * a.rowStep;
  const Out scale = Out(alpha);
  for (size_t j = 0; j < std::min(c.cols, reach + c.rows - 1); j += kWidth) {
    // Fetching all of c's rows at once would hold up the operands, so they are spread over the
    // first half of the sum.
    FloatTile<T> tile;
    const size_t part = b.depth / (2 * kTileHeight);
    for (size_t i = 0; i < c.rows; ++i) {
      for (size_t w = 0; w < kWidth && j + w < c.cols; w += 64 / sizeof(Out))
        __builtin_prefetch(c[i] + j + w, 1, 2);
      const size_t begin = i * part;
      tile.add(rows, a.depthStep, b.at(j), {begin, i + 1 < c.rows ? part : b.depth - begin});
    }
    alignas(64) T sums[kTileHeight][kWidth];
    tile.store(sums[0]);
    for (size_t i = 0; i < c.rows; ++i) {
      Out* const out = c[i] + j;
      const auto addSums = [&](size_t count) {
        for (size_t w = 0; w < count; ++w) out[w] += scale * Out(sums[i][w]);
      };
      // A constant count becomes whole vectors.
      const size_t end = std::min(c.cols, reach + i);
      j + kWidth <= end ? addSums(kWidth) : addSums(end - std::min(j, end));
    }
  }
}

constexpr PanelKernels kPanelKernels{
    {multiplyPanels<float, float>, multiplyPanels<float, double>, multiplyPanels<double, double>}};

} // namespace
} // namespace ulmus
