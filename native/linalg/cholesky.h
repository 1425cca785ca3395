#pragma once

#include "linalg/lapack.h"
#include "runtime/monitor.h"

namespace ulmus {

// Overwrites the lower triangle of `a` with L, where a = L L'; the upper triangle is not touched.
// Returns 0, or the order of the first leading minor that is not positive definite.
template <class T> size_t cholesky(View<T> a) {
  const Tiling tiles{a.rows, a.rows > 8192 ? 512u : a.rows > 2048 ? 256u : 128u};
  for (size_t step = 0; step < tiles.count(); ++step) {
    const Range k = tiles[step];
    const View<T> pivot = a.block(k, k);
    blasint info = 0;
    runAsTask([&] {
      const blasint order = blas::dim(k.size), stride = blas::leading(a);
      lapack::potrf<T>("U", &order, pivot.data, &stride, &info, 1);
    });
    if (info != 0) return k.begin + size_t(info);
    // OpenBLAS takes NaN for a positive pivot.
    for (size_t i = 0; i < k.size; ++i) {
      if (!std::isfinite(pivot[i][i])) return k.begin + i + 1;
    }

    // Strips from the bottom up, so that the longest updates start first.
    const size_t strips = tiles.count() - step - 1;
    const auto strip = [&](size_t index) { return tiles[tiles.count() - 1 - index]; };
    parallelFor(strips, [&](size_t s) { blas::trsm(pivot, Op::Transposed, a.block(strip(s), k)); });
    parallelFor(strips, [&](size_t s) {
      const Range i = strip(s), left{k.end(), i.begin - k.end()};
      blas::gemm(-1, a.block(i, k), Op::Plain, a.block(left, k), Op::Transposed, 1,
                 a.block(i, left));
      blas::syrk(-1, a.block(i, k), Op::Plain, 1, a.block(i, i));
    });
    reportProgress(1 - std::pow(1 - double(k.end()) / double(a.rows), 3));
  }
  return 0;
}

} // namespace ulmus
