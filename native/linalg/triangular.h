#pragma once

#include "linalg/lapack.h"

namespace ulmus {

// Replaces each row v of `b` by inverse(op(lower)) v.
template <class T> void solveTriangular(In<T> lower, Op op, View<T> b) {
  if (b.empty()) return;
  if (b.rows == 1) return runAsTask([&] { blas::trsv(lower, op, b.data); });
  const Tiling blocks{lower.rows, 256};
  const Tiling rows{b.rows, b.rows >= 512 ? size_t{256} : size_t{128}};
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
