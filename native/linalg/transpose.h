#pragma once

#include "linalg/view.h"

namespace ulmus {

namespace detail {

constexpr size_t kTransposeTile = 256;

// Eight rows at a time: each write fills a cache line, and the reads stay within the cache's ways.
template <class T> void transposeTile(In<T> from, View<T> to) {
  for (size_t first = 0; first < from.rows; first += 8) {
    const size_t last = std::min(first + 8, from.rows);
    for (size_t j = 0; j < from.cols; ++j) {
      for (size_t i = first; i < last; ++i) to[j][i] = from[i][j];
    }
  }
}

} // namespace detail

template <class T> void transpose(In<T> from, View<T> to) {
  if (from.empty()) return;
  const size_t step = std::max(detail::kTransposeTile, rowTiling(from.rows, from.cols).step);
  parallelFor(Tiling{from.rows, step},
              [&](Range i) { detail::transposeTile(from.rowRange(i), to.colRange(i)); });
}

enum class Triangle { Lower, Upper };

// Makes `a` symmetric by copying its `source` triangle over the other.
template <class T> void mirror(View<T> a, Triangle source) {
  parallelForLowerTiles({a.rows, detail::kTransposeTile}, [&](Range i, Range j) {
    if (source == Triangle::Upper) std::swap(i, j);
    if (i.begin != j.begin) return detail::transposeTile(a.block(i, j), a.block(j, i));
    for (size_t row = i.begin; row < i.end(); ++row) {
      for (size_t col = i.begin; col < row; ++col) {
        a[row][col] = a[col][row] = source == Triangle::Lower ? a[row][col] : a[col][row];
      }
    }
  });
}

} // namespace ulmus
