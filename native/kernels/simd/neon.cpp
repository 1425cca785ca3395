// Kernels for 64-bit Arm processors with the dot-product extension.
#if defined(__aarch64__)

#include "kernels/simd/target.h"

#if defined(__clang__)
ULMUS_BEGIN_TARGET("dotprod")
#else
ULMUS_BEGIN_TARGET("arch=armv8.2-a+dotprod")
#endif

#include <arm_neon.h>

#define ULMUS_VECTOR_BYTES 16
#include "kernels/simd/vector_kernels.h"

namespace ulmus {
namespace {

// A panel of each operand fits in the first-level cache.
constexpr size_t kQuadsPerPass = 128;
constexpr size_t kLanes = 4, kVectors = kPanel / kLanes;

int8x16_t load(const uint32_t* words) { return vreinterpretq_s8_u32(vld1q_u32(words)); }

// Four rows of c by one panel. Lane i of `left` holds the four bytes of row i.
void addTile(const uint32_t* a, const uint32_t* b, size_t quads, View<int32_t> c) {
  int32x4_t sum[kLanes][kVectors] = {};
  for (size_t word = 0; word < quads * kPanel; word += kPanel) {
    const int8x16_t left = load(a + word);
    ULMUS_UNROLL
    for (size_t v = 0; v < kVectors; ++v) {
      const int8x16_t right = load(b + word + v * kLanes);
      sum[0][v] = vdotq_laneq_s32(sum[0][v], right, left, 0);
      sum[1][v] = vdotq_laneq_s32(sum[1][v], right, left, 1);
      sum[2][v] = vdotq_laneq_s32(sum[2][v], right, left, 2);
      sum[3][v] = vdotq_laneq_s32(sum[3][v], right, left, 3);
    }
  }
  ULMUS_UNROLL
  for (size_t index = 0; index < kLanes * kVectors; ++index) {
    int32_t* const out = c[index / kVectors] + index % kVectors * kLanes;
    vst1q_s32(out, vaddq_s32(vld1q_s32(out), sum[index / kVectors][index % kVectors]));
  }
}

void multiplyBytes(BytePanels a, BytePanels b, View<int32_t> c) {
  for (size_t first = 0; first < a.quads; first += kQuadsPerPass) {
    const size_t quads = std::min(kQuadsPerPass, a.quads - first);
    for (size_t j = 0; j < c.cols; j += kPanel) {
      for (size_t i = 0; i < c.rows; i += kLanes) {
        addTile(a.at(i - i % kPanel, first) + i % kPanel, b.at(j, first), quads,
                c.block({i, kLanes}, {j, kPanel}));
      }
    }
  }
}

} // namespace

const InstructionSet kNeon{"neon-dotprod", 16,          kFloatKernels<float>, kFloatKernels<double>,
                           multiplyBytes,  nullptr,     packLevels,           nullptr,
                           nullptr,        rectifyCells};

} // namespace ulmus
ULMUS_END_TARGET

#endif
