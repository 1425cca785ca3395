// Packing of byte matrices into the panels that the integer products read.
#pragma once

#include "kernels/simd/instruction_set.h"
#include "runtime/buffer.h"

namespace ulmus {

inline BytePanels reservePanels(Buffer<uint32_t>& buffer, size_t depth, size_t columns) {
  const size_t quads = divideUp(depth, kQuad);
  return {buffer.reserve(quads * roundUp(columns, kGroup)), quads};
}

// Packs a depth x columns matrix, padded with zeros.
inline BytePanels packColumns(View<const int8_t> matrix, Buffer<uint32_t>& buffer) {
  const BytePanels panels = reservePanels(buffer, matrix.rows, matrix.cols);
  std::fill_n(panels.words, panels.quads * roundUp(matrix.cols, kGroup), 0);
  for (size_t k = 0; k < matrix.rows; ++k) {
    const unsigned shift = 8 * (k % kQuad);
    for (size_t j = 0; j < matrix.cols; j += kPanel) {
      uint32_t* __restrict const words = panels.at(j, k / kQuad);
      const int8_t* __restrict const bytes = matrix[k] + j;
      const auto merge = [&](size_t count) {
        for (size_t w = 0; w < count; ++w) words[w] |= uint32_t{uint8_t(bytes[w])} << shift;
      };
      // A constant count lets the compiler vectorise whole panels.
      j + kPanel <= matrix.cols ? merge(kPanel) : merge(matrix.cols - j);
    }
  }
  return panels;
}

// Packs `count` rows of unsigned bytes, less 128, as the columns of a depth x count matrix.
template <class RowAt>
BytePanels packRows(size_t count, size_t depth, RowAt rowAt, Buffer<uint32_t>& buffer) {
  const BytePanels panels = reservePanels(buffer, depth, count);
  std::fill_n(panels.words, panels.quads * roundUp(count, kPanel), 0);
  for (size_t i = 0; i < count; ++i) {
    const uint8_t* const row = rowAt(i);
    uint32_t* const words = panels.at(i - i % kPanel) + i % kPanel;
    const auto pack = [&](size_t quad, size_t bytes) {
      uint32_t word = 0;
      for (size_t k = 0; k < bytes; ++k) word |= uint32_t{row[quad * kQuad + k]} << (8 * k);
      words[quad * kPanel] = word ^ (0x80808080 >> (8 * (kQuad - bytes)));
    };
    for (size_t quad = 0; quad < depth / kQuad; ++quad) pack(quad, kQuad);
    if (depth % kQuad != 0) pack(depth / kQuad, depth % kQuad);
  }
  return panels;
}

} // namespace ulmus
