#pragma once

#include "linalg/blas.h"

namespace ulmus {

// An edge that cuts `length` into a few tiles: enough to share out, large enough for BLAS.
inline size_t tileEdge(size_t length, size_t largest = 512) {
  return std::clamp<size_t>(roundUp(length / 4, 64), 64, largest);
}

// Whether a product is over before another thread could be woken to share it.
inline bool isSmallProduct(size_t rows, size_t cols, size_t depth) {
  return double(rows) * double(cols) * double(depth) < 2e6;
}

namespace detail {

// Long sums go in passes, so that each task stays short enough to cancel.
inline Tiling depthPasses(size_t depth) { return {depth, 4096}; }

// The tiles of one edge of a product; a small product is a single task.
inline Tiling productTiles(size_t length, size_t otherLength, size_t depth) {
  const bool small = isSmallProduct(length, otherLength, depth);
  return {length, small ? std::max<size_t>(length, 1) : tileEdge(length)};
}

} // namespace detail

// c += alpha op(a) op(b)
template <class T> void addProduct(double alpha, In<T> a, Op opA, In<T> b, Op opB, View<T> c) {
  if (c.empty()) return;
  const size_t depth = opA == Op::Plain ? a.cols : a.rows;
  const Tiling rows = detail::productTiles(c.rows, c.cols, depth);
  const Tiling cols = detail::productTiles(c.cols, c.rows, depth);
  const Tiling passes = detail::depthPasses(depth);
  for (size_t pass = 0; pass < passes.count(); ++pass) {
    parallelFor(rows.count() * cols.count(), [&](size_t tile) {
      const Range i = rows[tile / cols.count()], j = cols[tile % cols.count()], k = passes[pass];
      blas::gemm(alpha, operand(a, opA, i, k), opA, operand(b, opB, k, j), opB, 1, c.block(i, j));
    });
  }
}

// The lower triangle of c += alpha op(a) op(a)'
template <class T> void addGram(double alpha, In<T> a, Op op, View<T> c) {
  const size_t depth = op == Op::Plain ? a.cols : a.rows;
  const Tiling passes = detail::depthPasses(c.empty() ? 0 : depth);
  for (size_t pass = 0; pass < passes.count(); ++pass) {
    parallelForLowerTiles(detail::productTiles(c.rows, c.rows, depth), [&](Range i, Range j) {
      const auto left = operand(a, op, i, passes[pass]);
      const auto right = operand(a, op, j, passes[pass]);
      if (i.begin == j.begin) {
        blas::syrk(alpha, left, op, 1, c.block(i, i));
      } else {
        blas::gemm(alpha, left, op, right, flip(op), 1, c.block(i, j));
      }
    });
  }
}

} // namespace ulmus
