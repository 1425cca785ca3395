// Kernels for any processor, on the 128-bit vectors that the compiler can always provide.
#include "kernels/simd/target.h"

#define ULMUS_VECTOR_BYTES 16
#include "kernels/simd/vector_kernels.h"

namespace ulmus {
namespace {

constexpr size_t kQuadsPerPass = 64, kDepth = kQuadsPerPass * kQuad;

// Lays each column of a panel out as a row of 16-bit numbers: compilers vectorise their dot
// product.
void widen(const uint32_t* panel, size_t quads, int16_t* columns) {
  std::fill_n(columns, kPanel * kDepth, int16_t{0});
  for (size_t quad = 0; quad < quads; ++quad) {
    for (size_t j = 0; j < kPanel; ++j) {
      for (size_t k = 0; k < kQuad; ++k) {
        columns[j * kDepth + quad * kQuad + k] = int8_t(panel[quad * kPanel + j] >> (8 * k));
      }
    }
  }
}

void multiplyBytes(BytePanels a, BytePanels b, View<int32_t> c) {
  thread_local Buffer<int16_t> buffer;
  int16_t* const right = buffer.reserve((c.cols + kPanel) * kDepth);
  int16_t* const left = right + c.cols * kDepth;
  for (size_t first = 0; first < a.quads; first += kQuadsPerPass) {
    const size_t quads = std::min(kQuadsPerPass, a.quads - first);
    for (size_t j = 0; j < c.cols; j += kPanel) widen(b.at(j, first), quads, right + j * kDepth);
    for (size_t i = 0; i < c.rows; ++i) {
      if (i % kPanel == 0) widen(a.at(i, first), quads, left);
      const int16_t* const column = left + i % kPanel * kDepth;
      for (size_t j = 0; j < c.cols; j += 4) {
        int32_t sum[4] = {};
        for (size_t k = 0; k < kDepth; ++k) {
          for (size_t w = 0; w < 4; ++w) sum[w] += column[k] * right[(j + w) * kDepth + k];
        }
        for (size_t w = 0; w < 4; ++w) c[i][j + w] += sum[w];
      }
    }
  }
}

} // namespace

const InstructionSet kPortable{
    "portable",    16,          kFloatKernels<float>, kFloatKernels<double>,
    multiplyBytes, nullptr,     packLevels,           nullptr,
    nullptr,       rectifyCells};

} // namespace ulmus
