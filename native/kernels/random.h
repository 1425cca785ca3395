// Counter-based random numbers: an entry depends on the key and its place alone, so any thread
// may draw it, and a larger matrix begins with the entries of a smaller one.
#pragma once

#include <cmath>
#include <cstdint>

#include "linalg/view.h"
#include "runtime/buffer.h"

namespace ulmus {

// The SplitMix64 generator's step: a bijection in which every input bit affects every output bit.
constexpr uint64_t mix(uint64_t x) {
  x += 0x9e3779b97f4a7c15;
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

// In [0, 1).
constexpr double toUnit(uint64_t bits) { return double(bits >> 11) * 0x1p-53; }

// In the order of DISTRIBUTIONS in lib/linalg/random.ts. Each has mean 0 and variance 1.
enum class Distribution { Gaussian, Uniform, Sign, Count };

struct Pair {
  double first, second;
};

inline Pair drawPair(Distribution distribution, uint64_t state) {
  for (;;) {
    const double u = 2 * toUnit(state = mix(state)) - 1, v = 2 * toUnit(state = mix(state)) - 1;
    if (distribution == Distribution::Uniform) return {std::sqrt(3.0) * u, std::sqrt(3.0) * v};
    if (distribution == Distribution::Sign) return {std::copysign(1.0, u), std::copysign(1.0, v)};
    // Marsaglia's polar method.
    const double square = u * u + v * v;
    if (square > 0 && square < 1) {
      const double scale = std::sqrt(-2 * std::log(square) / square);
      return {scale * u, scale * v};
    }
  }
}

inline void fillRandom(View<double> out, Distribution distribution, uint64_t key) {
  preferHugePages(out.data, sizeof(double) * out.rows * out.cols);
  parallelFor(rowTiling(out.rows, out.cols), [&](Range rows) {
    for (size_t i = rows.begin; i < rows.end(); ++i) {
      const uint64_t rowKey = mix(mix(key) + i);
      for (size_t j = 0; j < out.cols; j += 2) {
        const Pair pair = drawPair(distribution, rowKey + j);
        out[i][j] = pair.first;
        if (j + 1 < out.cols) out[i][j + 1] = pair.second;
      }
    }
  });
}

} // namespace ulmus
