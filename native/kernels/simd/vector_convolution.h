// The convolution of 16-bit pixels, for one instruction set. It is exact, so all give the same.
#pragma once

#include "kernels/simd/vector_math.h"

namespace ulmus {
namespace {

// Sums are unsigned, so that those of a forged filter wrap round instead of being undefined.
using Words = Simd<float>::Bits;

// Each word holds two signed 16-bit numbers, and gives the sum of their products.
Words pairProducts(Words a, Words b) {
#if defined(ULMUS_PAIR_PRODUCTS)
  return Words(ULMUS_PAIR_PRODUCTS(a, b));
#else
  const auto high = [](Words pairs) { return Words(SignedWords(pairs) >> 16); };
  return high(a << 16) * high(b << 16) + high(a) * high(b);
#endif
}

// The responses of a few vectors of filters at the four places of a cell, held in registers.
struct CellTile {
  static constexpr size_t kLanes = Simd<float>::kLanes, kPlaces = 4;
  static constexpr size_t kVectors = std::min<size_t>(2, kFilterGroup / kLanes);
  Words sum[kPlaces][kVectors] = {};

  __attribute__((always_inline)) void add(const uint32_t* taps, PixelLines pixels) {
    Words filters[kVectors];
    ULMUS_UNROLL
    for (size_t v = 0; v < kVectors; ++v)
      std::memcpy(&filters[v], taps + v * kLanes, sizeof(Words));
    ULMUS_UNROLL
    for (size_t place = 0; place < kPlaces; ++place) {
      uint32_t pair;
      std::memcpy(&pair, pixels.at(place / 2, place % 2), sizeof pair);
      ULMUS_UNROLL
      for (size_t v = 0; v < kVectors; ++v)
        sum[place][v] += pairProducts(pair + Words{}, filters[v]);
    }
  }

  // max(r - t, 0) = max(r, t) - t, and max(-r - t, 0) = -t - min(r, -t)
  __attribute__((always_inline)) void rectify(const int32_t* thresholds, float* cell) const {
    ULMUS_UNROLL
    for (size_t v = 0; v < kVectors; ++v) {
      SignedWords high;
      std::memcpy(&high, thresholds + v * kLanes, sizeof high);
      const SignedWords low = SignedWords(-Words(high));
      Words above = Words(low) * uint32_t{kPlaces}, below = above;
      ULMUS_UNROLL
      for (size_t place = 0; place < kPlaces; ++place) {
        const SignedWords response = SignedWords(sum[place][v]);
        above += Words(response > high ? response : high);
        below -= Words(response < low ? response : low);
      }
      Simd<float>::store(cell + v * kLanes, signedToFloat(above));
      Simd<float>::store(cell + kFilterGroup + v * kLanes, signedToFloat(below));
    }
  }
};

void rectifyCells(FilterGroup group, PixelLines pixels, View<float> cells) {
  for (size_t cell = 0; cell < cells.rows; ++cell) {
    for (size_t f = 0; f < kFilterGroup; f += CellTile::kVectors * CellTile::kLanes) {
      CellTile tile;
      const uint32_t* taps = group.words + f;
      for (size_t line = 0; line < group.lines; ++line) {
        PixelLines from{pixels.at(line, 2 * cell), pixels.lineStep, pixels.pixelStep};
        for (size_t pair = 0; pair < group.pairs; ++pair, taps += kFilterGroup, from.data += 2)
          tile.add(taps, from);
      }
      tile.rectify(group.thresholds + f, cells[cell] + f);
    }
  }
}

} // namespace
} // namespace ulmus
