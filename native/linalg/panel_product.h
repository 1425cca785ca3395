// A general product on our own register tile: packs the operands for the cache, then multiplies.
#pragma once

#include "runtime/buffer.h"
#include "runtime/vectorised.h"

namespace ulmus {

enum class Op { Plain, Transposed };

constexpr Op flip(Op op) { return op == Op::Plain ? Op::Transposed : Op::Plain; }

// The rows `rows` and columns `cols` of op(a), as stored.
template <class T> View<T> operand(View<T> a, Op op, Range rows, Range cols) {
  return op == Op::Plain ? a.block(rows, cols) : a.block(cols, rows);
}

// Sized so that a pass over kPanelColumns of b stays in the second-level cache.
template <class T> constexpr size_t kPanelDepth = 2048 / sizeof(T);
constexpr size_t kPanelColumns = 256;

// Writes value(k, j), for `rows` depths from `firstRow` on and `cols` columns, padded with zeros.
template <class T, class Value>
void fillPanels(FloatPanels<T> panels, size_t firstRow, size_t rows, size_t cols, Value value) {
  constexpr size_t kWidth = FloatPanels<T>::kWidth;
  vectorised([=] {
    for (size_t k = 0; k < rows; ++k) {
      for (size_t j = 0; j < cols; j += kWidth) {
        T row[kWidth];
        if (j + kWidth <= cols) {
          for (size_t w = 0; w < kWidth; ++w) row[w] = value(k, j + w);
        } else {
          std::fill_n(row, kWidth, T{0});
          for (size_t w = 0; w < cols - j; ++w) row[w] = value(k, j + w);
        }
        std::copy_n(row, kWidth, panels.at(j) + (firstRow + k) * kWidth);
      }
    }
  });
}

// Writes the rows of `b` as the columns of `panels`. Padding repeats the last one.
template <class T> void packTransposed(In<T> b, FloatPanels<T> panels) {
  constexpr size_t kWidth = FloatPanels<T>::kWidth;
  const size_t depth = b.cols, cols = b.rows;
  // Eight rows at a time stay within the ways of the cache, whatever the stride.
  for (size_t j = 0; j < roundUp(cols, kWidth); j += 8) {
    T* const to = panels.at(j - j % kWidth) + j % kWidth;
    const T* from[8];
    for (size_t w = 0; w < 8; ++w) from[w] = b[std::min(j + w, cols - 1)];
    for (size_t k = 0; k < depth; ++k) {
      for (size_t w = 0; w < 8; ++w) to[k * kWidth + w] = from[w][k];
    }
  }
}

namespace detail {

// op(b) as panels.
template <class T> FloatPanels<T> packPanels(View<const T> b, Op op, Buffer<T>& buffer) {
  if (op == Op::Transposed) {
    const auto panels = reserveFloatPanels(buffer, b.cols, b.rows);
    packTransposed(b, panels);
    return panels;
  }
  const auto panels = reserveFloatPanels(buffer, b.rows, b.cols);
  fillPanels(panels, 0, b.rows, b.cols, [b](size_t k, size_t j) { return b[k][j]; });
  return panels;
}

} // namespace detail

// c += alpha a'b for packed a and b; with `lower`, only on and below the diagonal.
template <class T, class Out>
void addPanelProduct(const PanelKernels& kernels, double alpha, FloatPanels<T> a, FloatPanels<T> b,
                     View<Out> c, bool lower, size_t firstRow = 0) {
  constexpr size_t kWidth = FloatPanels<T>::kWidth;
  const Tiling tiles{c.rows, kTileHeight};
  for (size_t tile = 0; tile < tiles.count(); ++tile) {
    const Range i = tiles[tile];
    const StridedRows<T> rows{a.at(i.begin - i.begin % kWidth) + i.begin % kWidth, 1, kWidth};
    kernels.multiply(alpha, rows, b, c.rowRange(i), lower ? firstRow + i.begin + 1 : c.cols);
  }
}

// c += alpha op(a) op(b); with `lower`, only on and below the diagonal.
template <class T>
void addPackedProduct(const PanelKernels& kernels, double alpha, In<T> a, Op opA, In<T> b, Op opB,
                      View<T> c, bool lower) {
  thread_local Buffer<T> left, right;
  const Tiling passes{opA == Op::Plain ? a.cols : a.rows, kPanelDepth<T>};
  const Tiling strips{c.cols, kPanelColumns};
  for (size_t index = 0; index < passes.count() * strips.count(); ++index) {
    const Range k = passes[index % passes.count()], j = strips[index / passes.count()];
    const FloatPanels<T> panels = detail::packPanels(operand(b, opB, k, j), opB, right);
    const size_t top = lower ? j.begin : 0;
    const Tiling bands{c.rows - top, opA == Op::Plain ? kTileHeight : 8 * kTileHeight};
    for (size_t band = 0; band < bands.count(); ++band) {
      const Range i{top + bands[band].begin, bands[band].size};
      if (opA == Op::Transposed) {
        addPanelProduct(kernels, alpha, detail::packPanels(a.block(k, i), Op::Plain, left), panels,
                        c.block(i, j), lower, i.begin - top);
        continue;
      }
      // The copy's odd stride keeps its rows in different cache sets.
      constexpr size_t kStride = kPanelDepth<T> + 16;
      const View<T> rows(left.reserve(kTileHeight * kStride), i.size, k.size, kStride);
      copy(a.block(i, k), rows);
      kernels.multiply(alpha, StridedRows<T>{rows.data, rows.stride, 1}, panels, c.block(i, j),
                       lower ? i.begin - top + 1 : j.size);
    }
  }
}

} // namespace ulmus
