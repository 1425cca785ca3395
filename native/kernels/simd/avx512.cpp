// AVX-512 VNNI kernels. With ULMUS_EMULATE_AVX512, SIMDe stands in for the instructions, so that
// this file can be tested on any x86-64 processor.
#if defined(__x86_64__)

#include "kernels/simd/target.h"

#if defined(ULMUS_EMULATE_AVX512)
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>
// SIMDe 0.7.4 gives this alias the arguments of the masked form.
#undef _mm512_madd_epi16
#define _mm512_madd_epi16 simde_mm512_madd_epi16
ULMUS_BEGIN_TARGET("sse2")
constexpr size_t kVectorBytes = 16;
#else
#include <immintrin.h>
ULMUS_BEGIN_TARGET("avx512f,avx512bw,avx512vnni")
constexpr size_t kVectorBytes = 64;
#endif

#define ULMUS_VECTOR_BYTES 64
#define ULMUS_FUSED_FLOAT64 _mm512_fmadd_pd
#define ULMUS_PAIR_PRODUCTS(a, b) _mm512_madd_epi16(__m512i(a), __m512i(b))
#include "kernels/simd/avx512_panels.h"
#include "kernels/simd/vector_ceiling.h"
#include "kernels/simd/vector_kernels.h"

namespace ulmus {
namespace {

// vpdpbusd takes one operand unsigned, so a'b is computed as (a + 128)'b - 128 columnSums(b).
constexpr uint32_t kOffset = 0x80808080;

// One group of b's columns stays in the first-level cache while a streams past it.
constexpr size_t kQuadsPerPass = 96;
constexpr size_t kTileRows = 4, kTilePanels = kGroup / kPanel;

// The sums use a type of 32-bit lanes: GCC copies an __m512i between registers at every step.
using Sum = Simd<float>::Bits;

template <size_t Rows> struct ByteTile {
  Sum sum[Rows][kTilePanels] = {};

  // Adds the product of `Rows` words with one quad of b's group.
  __attribute__((always_inline)) void addQuad(const uint32_t* words, BytePanels b, size_t quad) {
    __m512i right[kTilePanels];
    ULMUS_UNROLL
    for (size_t p = 0; p < kTilePanels; ++p) right[p] = _mm512_loadu_si512(b.at(p * kPanel, quad));
    ULMUS_UNROLL
    for (size_t i = 0; i < Rows; ++i) {
      const __m512i left = _mm512_set1_epi32(int32_t(words[i]));
      ULMUS_UNROLL
      for (size_t p = 0; p < kTilePanels; ++p)
        sum[i][p] = Avx512::multiplyAdd(Sum(left), Sum(right[p]), sum[i][p]);
    }
  }

  // The same for several quads, whose words are `stride` apart.
  __attribute__((always_inline)) void add(const uint32_t* a, size_t stride, BytePanels b,
                                          size_t quads) {
    for (size_t quad = 0; quad < quads; ++quad) addQuad(a + quad * stride, b, quad);
  }
};

void addTile(const uint32_t* a, BytePanels b, size_t quads, const ByteTile<1>& offset,
             View<int32_t> c) {
  ByteTile<kTileRows> tile;
  tile.add(a, kPanel, b, quads);
  ULMUS_UNROLL
  for (size_t index = 0; index < kTileRows * kTilePanels; ++index) {
    const size_t i = index / kTilePanels, p = index % kTilePanels;
    int32_t* const out = c[i] + p * kPanel;
    const Sum total = Sum(_mm512_loadu_si512(out)) + tile.sum[i][p] - offset.sum[0][p];
    _mm512_storeu_si512(out, __m512i(total));
  }
}

// Walks over `quads` depths of some panels, asking the second-level cache for a few at each step.
class Prefetcher {
public:
  Prefetcher(BytePanels panels, size_t columns, size_t first, size_t quads)
      : panels_(panels), columns_(columns), first_(first), quads_(quads) {}

  void advance() {
    constexpr size_t kQuadsPerStep = 6;
    if (column_ >= columns_) return;
    const size_t end = std::min(quad_ + kQuadsPerStep, quads_);
    for (; quad_ < end; ++quad_) __builtin_prefetch(panels_.at(column_, first_ + quad_), 0, 2);
    if (quad_ == quads_) column_ += kPanel, quad_ = 0;
  }

private:
  BytePanels panels_;
  size_t columns_, first_, quads_;
  size_t column_ = 0, quad_ = 0;
};

void multiplyBytes(BytePanels a, BytePanels b, View<int32_t> c) {
  thread_local Buffer<uint32_t> buffer;
  const BytePanels left{buffer.reserve(c.rows * kQuadsPerPass), kQuadsPerPass};
  const Tiling passes{a.quads, divideUp(a.quads, divideUp(a.quads, kQuadsPerPass))};
  for (size_t pass = 0; pass < passes.count(); ++pass) {
    const auto [first, quads] = passes[pass];
    for (size_t i = 0; i < c.rows; i += kPanel) {
      const uint32_t* const from = a.at(i, first);
      uint32_t* const to = left.at(i);
      for (size_t word = 0; word < quads * kPanel; ++word) to[word] = from[word] ^ kOffset;
    }
    // Long operands come from main memory, so the next pass is fetched a little with each tile.
    const size_t next = first + quads, ahead = std::min(quads, a.quads - next);
    Prefetcher nextA(a, c.rows, next, ahead), nextB(b, c.cols, next, ahead);
    for (size_t j = 0; j < c.cols; j += kGroup) {
      const BytePanels right{b.at(j, first), b.quads};
      ByteTile<1> offset;
      offset.add(&kOffset, 0, right, quads);
      for (size_t i = 0; i < c.rows; i += kTileRows) {
        nextA.advance();
        nextB.advance();
        addTile(left.at(i - i % kPanel) + i % kPanel, right, quads, offset,
                c.block({i, kTileRows}, {j, kGroup}));
      }
    }
  }
}

void multiplyBands(ByteBands a, BytePanels b, const int32_t* first, View<float> c) {
  for (size_t j = 0; j < c.cols; j += kGroup) {
    const BytePanels right = b.from(j);
    for (size_t band = 0; band < c.rows / kBand; ++band) {
      ByteTile<kBand> tile;
      for (size_t k = a.start[band]; k < a.start[band + 1]; ++k)
        tile.addQuad(a.value[k].data(), right, a.column[k]);
      ULMUS_UNROLL
      for (size_t index = 0; index < kBand * kTilePanels; ++index) {
        const size_t i = index / kTilePanels, p = index % kTilePanels, column = j + p * kPanel;
        const Sum total = Sum(_mm512_loadu_si512(first + column)) + tile.sum[i][p];
        Simd<float>::store(c[band * kBand + i] + column, signedToFloat(total));
      }
    }
  }
}

#if defined(ULMUS_EMULATE_AVX512)
constexpr auto kSpin = nullptr;
#else
constexpr auto kSpin = spin<Avx512>;
#endif

} // namespace

const InstructionSet kAvx512Vnni{
    "avx512-vnni", kVectorBytes,  kFloatKernels<float>, kFloatKernels<double>,
    multiplyBytes, multiplyBands, packLevels,           &kPanelKernels,
    kSpin,         rectifyCells};

} // namespace ulmus
ULMUS_END_TARGET

#endif
