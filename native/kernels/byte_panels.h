// Packing of byte matrices into the panels that the integer products read.
#pragma once

#include "kernels/simd/instruction_set.h"
#include "runtime/vectorised.h"

namespace ulmus {

inline BytePanels reservePanels(Buffer<uint32_t>& buffer, size_t depth, size_t columns) {
  const size_t quads = divideUp(depth, kQuad);
  return {buffer.reserve(quads * roundUp(columns, kGroup)), quads};
}

// Packs a depth x columns matrix, padded with zeros.
inline BytePanels packColumns(View<const int8_t> matrix, Buffer<uint32_t>& buffer) {
  const BytePanels panels = reservePanels(buffer, matrix.rows, matrix.cols);
  vectorised([=] {
    const size_t wholeRows = matrix.rows - matrix.rows % kQuad,
                 wholeCols = matrix.cols - matrix.cols % kGroup;
    const auto byte = [=](size_t k, size_t j) {
      return uint32_t{uint8_t(matrix[k][j])} << (8 * (k % kQuad));
    };
    for (size_t k = 0; k < matrix.rows; k += kQuad) {
      for (size_t first = 0; first < matrix.cols; first += kGroup) {
        uint32_t words[kGroup] = {};
        if (k < wholeRows && first < wholeCols) {
          for (size_t w = 0, j = first; w < kGroup; ++w, ++j) {
            words[w] = byte(k, j) | byte(k + 1, j) | byte(k + 2, j) | byte(k + 3, j);
          }
        } else {
          for (size_t row = k; row < std::min(k + kQuad, matrix.rows); ++row) {
            for (size_t j = first; j < std::min(first + kGroup, matrix.cols); ++j)
              words[j - first] |= byte(row, j);
          }
        }
        for (size_t w = 0; w < kGroup; w += kPanel)
          std::copy_n(words + w, kPanel, panels.at(first + w, k / kQuad));
      }
    }
  });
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
