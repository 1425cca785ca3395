#pragma once

#include <algorithm>
#include <cstddef>
#include <type_traits>

#include "runtime/pool.h"

namespace ulmus {

// A row-major matrix in memory that someone else owns.
template <class T> struct View {
  T* data = nullptr;
  size_t rows = 0;
  size_t cols = 0;
  size_t stride = 0;

  View() = default;
  View(T* first, size_t height, size_t width) : View(first, height, width, width) {}
  View(T* first, size_t height, size_t width, size_t rowStride)
      : data(first), rows(height), cols(width), stride(rowStride) {}
  template <class U, class = std::enable_if_t<std::is_same_v<const U, T>>>
  View(View<U> other) : View(other.data, other.rows, other.cols, other.stride) {}

  T* operator[](size_t row) const { return data + row * stride; }
  bool empty() const { return rows == 0 || cols == 0; }
  View block(Range r, Range c) const {
    return {(*this)[r.begin] + c.begin, r.size, c.size, stride};
  }
  View rowRange(Range r) const { return block(r, {0, cols}); }
  View colRange(Range c) const { return block({0, rows}, c); }
};

// A read-only argument. It takes no part in template deduction, so a View<T> converts to it.
template <class T> using In = View<const std::common_type_t<T>>;

// Copies `from` into the top left of `to`, converting the element type.
template <class From, class To> void copy(View<From> from, View<To> to) {
  for (size_t i = 0; i < from.rows; ++i) std::copy_n(from[i], from.cols, to[i]);
}

template <class T> void fillZero(View<T> view) {
  for (size_t i = 0; i < view.rows; ++i) std::fill_n(view[i], view.cols, T{0});
}

} // namespace ulmus
