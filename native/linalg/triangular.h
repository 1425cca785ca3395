#pragma once

#include "linalg/lapack.h"
#include "linalg/product.h"

namespace ulmus {

namespace detail {

// With few rows the time goes into reading the triangle, so the threads share that instead.
template <class T> void solveFewRows(In<T> lower, Op op, View<T> b) {
  const Tiling blocks{lower.rows, kPanelDepth<T>};
  const bool forward = op == Op::Plain;
  for (size_t step = 0; step < blocks.count(); ++step) {
    const Range k = blocks[forward ? step : blocks.count() - 1 - step];
    runAsTask([&] { blas::trsm(lower.block(k, k), flip(op), b.colRange(k)); });
    parallelFor(Tiling{forward ? lower.rows - k.end() : k.begin, 512}, [&](Range strip) {
      if (!forward)
        return blas::gemm(-1, b.colRange(k), Op::Plain, lower.block(k, strip), Op::Plain, 1,
                          b.colRange(strip));
      // Computed transposed, so that the triangle need not be.
      thread_local Buffer<T> buffer;
      const Range i{k.end() + strip.begin, strip.size};
      const View<T> part(buffer.reserve(i.size * b.rows), i.size, b.rows);
      blas::gemm(1, lower.block(i, k), Op::Plain, b.colRange(k), Op::Transposed, 0, part);
      for (size_t row = 0; row < b.rows; ++row) {
        for (size_t j = 0; j < i.size; ++j) b[row][i.begin + j] -= part[j][row];
      }
    });
  }
}

} // namespace detail

// Replaces each row v of `b` by inverse(op(lower)) v.
template <class T> void solveTriangular(In<T> lower, Op op, View<T> b) {
  if (b.empty()) return;
  if (b.rows == 1) return runAsTask([&] { blas::trsv(lower, op, b.data); });
  if (b.rows <= 32 && lower.rows > 2048) return detail::solveFewRows(lower, op, b);
  const Tiling blocks{lower.rows, 256};
  const size_t strip = b.rows >= 512 ? 256 : 128;
  const Tiling rows{b.rows, isSmallProduct(b.rows, b.cols, b.cols / 2) ? b.rows : strip};
  const bool forward = op == Op::Plain;
  for (size_t step = 0; step < blocks.count(); ++step) {
    const Range k = blocks[forward ? step : blocks.count() - 1 - step];
    const Range solved = forward ? Range{0, k.begin} : Range{k.end(), lower.rows - k.end()};
    parallelFor(rows, [&](Range i) {
      if (solved.size > 0) {
        const In<T> coupling = forward ? lower.block(k, solved) : lower.block(solved, k);
        blas::gemm(-1, b.block(i, solved), Op::Plain, coupling, flip(op), 1, b.block(i, k));
      }
      blas::trsm(lower.block(k, k), flip(op), b.block(i, k));
    });
  }
}

// Estimates the 1-norm of inverse(L L') by Hager's method, from a few solves.
template <class T> double inverseNormEstimate(View<const T> lower) {
  if (lower.empty()) return 0;
  const blasint order = blas::dim(lower.rows);
  // Aligned, because the rounding of OpenBLAS's sums depends on where a vector lies.
  Buffer<T> workBuffer, xBuffer;
  T *const work = workBuffer.reserve(lower.rows), *const x = xBuffer.reserve(lower.rows);
  std::vector<blasint> signs(lower.rows);
  blasint request = 0, saved[3] = {};
  T estimate = 0;
  for (;;) {
    lapack::lacn2<T>(&order, work, x, signs.data(), &estimate, &request, saved);
    if (request == 0) return estimate;
    const View<T> row(x, 1, lower.rows);
    solveTriangular(lower, Op::Plain, row);
    solveTriangular(lower, Op::Transposed, row);
    if (!std::all_of(x, x + lower.rows, [](T value) { return std::isfinite(value); })) {
      return std::numeric_limits<double>::infinity();
    }
  }
}

} // namespace ulmus
