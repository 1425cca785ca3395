// AVX2 kernels. Its byte multiply (vpmaddubsw) saturates, so bytes are widened to 16 bits first.
#if defined(__x86_64__)

#include <immintrin.h>

#include "kernels/simd/target.h"

ULMUS_BEGIN_TARGET("avx2,fma")
#define ULMUS_VECTOR_BYTES 32
#define ULMUS_FUSED_FLOAT64 _mm256_fmadd_pd
#define ULMUS_PAIR_PRODUCTS(a, b) _mm256_madd_epi16(__m256i(a), __m256i(b))
#include "kernels/simd/vector_ceiling.h"
#include "kernels/simd/vector_kernels.h"

namespace ulmus {
namespace {

// A widened panel of each operand fits in the first-level cache.
constexpr size_t kQuadsPerPass = 96, kWidePanel = 2 * kQuadsPerPass * kPanel;
constexpr size_t kTileRows = 4;

__m256i load(const void* from) { return _mm256_loadu_si256(static_cast<const __m256i*>(from)); }
void store(void* to, __m256i value) { _mm256_storeu_si256(static_cast<__m256i*>(to), value); }

// Each word of four bytes becomes two words of two 16-bit numbers: bytes 0 and 2, then 1 and 3.
void widen(const uint32_t* panel, size_t quads, int32_t* wide) {
  for (size_t quad = 0; quad < quads; ++quad, panel += kPanel, wide += 2 * kPanel) {
    for (size_t j = 0; j < kPanel; j += 8) {
      const __m256i bytes = load(panel + j);
      store(wide + j, _mm256_srai_epi16(_mm256_slli_epi16(bytes, 8), 8));
      store(wide + kPanel + j, _mm256_srai_epi16(bytes, 8));
    }
  }
}

using Sum = Simd<float>::Bits;

struct PairTile {
  Sum sum[kTileRows][2] = {};

  // Adds the product of a widened word from each row with a widened line of a panel.
  __attribute__((always_inline)) void add(const int32_t* a, const int32_t* b) {
    const __m256i low = load(b), high = load(b + 8);
    ULMUS_UNROLL
    for (size_t i = 0; i < kTileRows; ++i) {
      const __m256i pair = _mm256_set1_epi32(a[i]);
      sum[i][0] += Sum(_mm256_madd_epi16(pair, low));
      sum[i][1] += Sum(_mm256_madd_epi16(pair, high));
      // Stops the compiler from regrouping the unrolled sums, which spills them to memory.
      asm("" : "+x"(sum[i][0]), "+x"(sum[i][1]));
    }
  }
};

void addTile(const int32_t* a, const int32_t* b, size_t pairs, View<int32_t> c) {
  PairTile tile;
  ULMUS_PRAGMA(GCC unroll 4)
  for (size_t k = 0; k < pairs * kPanel; k += kPanel) tile.add(a + k, b + k);
  ULMUS_UNROLL
  for (size_t i = 0; i < kTileRows; ++i) {
    store(c[i], _mm256_add_epi32(load(c[i]), __m256i(tile.sum[i][0])));
    store(c[i] + 8, _mm256_add_epi32(load(c[i] + 8), __m256i(tile.sum[i][1])));
  }
}

void multiplyBytes(BytePanels a, BytePanels b, View<int32_t> c) {
  thread_local Buffer<int32_t> buffer;
  int32_t* const left = buffer.reserve((1 + c.cols / kPanel) * kWidePanel);
  const auto right = [left](size_t column) { return left + (1 + column / kPanel) * kWidePanel; };
  for (size_t first = 0; first < a.quads; first += kQuadsPerPass) {
    const size_t quads = std::min(kQuadsPerPass, a.quads - first);
    for (size_t j = 0; j < c.cols; j += kPanel) widen(b.at(j, first), quads, right(j));
    for (size_t i = 0; i < c.rows; i += kPanel) {
      widen(a.at(i, first), quads, left);
      for (size_t j = 0; j < c.cols; j += kPanel) {
        for (size_t row = 0; row < kPanel; row += kTileRows) {
          addTile(left + row, right(j), 2 * quads, c.block({i + row, kTileRows}, {j, kPanel}));
        }
      }
    }
  }
}

void multiplyBands(ByteBands a, BytePanels b, const int32_t* first, View<float> c) {
  static_assert(kBand == kTileRows);
  thread_local Buffer<int32_t> leftBuffer, rightBuffer;
  const size_t bands = c.rows / kBand, entries = a.start[bands];
  int32_t* const left = leftBuffer.reserve(2 * kBand * entries);
  int32_t* const right = rightBuffer.reserve(2 * kPanel * b.quads);
  for (size_t k = 0; k < entries; ++k) {
    const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(&a.value[k]));
    store(left + 2 * kBand * k,
          _mm256_set_m128i(_mm_srli_epi16(bytes, 8), _mm_and_si128(bytes, _mm_set1_epi16(0xff))));
  }
  for (size_t j = 0; j < c.cols; j += kPanel) {
    widen(b.at(j), b.quads, right);
    for (size_t band = 0; band < bands; ++band) {
      PairTile tile;
      for (size_t k = a.start[band]; k < a.start[band + 1]; ++k) {
        const int32_t* const words = left + 2 * kBand * k;
        const int32_t* const lines = right + 2 * kPanel * a.column[k];
        tile.add(words, lines);
        tile.add(words + kBand, lines + kPanel);
      }
      ULMUS_UNROLL
      for (size_t index = 0; index < 2 * kBand; ++index) {
        const size_t i = index / 2, column = j + 8 * (index % 2);
        const Sum total = Sum(load(first + column)) + tile.sum[i][index % 2];
        Simd<float>::store(c[band * kBand + i] + column, signedToFloat(total));
      }
    }
  }
}

struct Avx2 {
  static constexpr size_t kByteProducts = 16;
  static __m256d multiplyAdd(__m256d a, __m256d b, __m256d c) { return _mm256_fmadd_pd(a, b, c); }
  static __m256 multiplyAdd(__m256 a, __m256 b, __m256 c) { return _mm256_fmadd_ps(a, b, c); }
  static Sum multiplyAdd(Sum a, Sum b, Sum c) {
    return c + Sum(_mm256_madd_epi16(__m256i(a), __m256i(b)));
  }
};

} // namespace

const InstructionSet kAvx2{
    "avx2",     32,      kFloatKernels<float>, kFloatKernels<double>, multiplyBytes, multiplyBands,
    packLevels, nullptr, spin<Avx2>,           rectifyCells};

} // namespace ulmus
ULMUS_END_TARGET

#endif
