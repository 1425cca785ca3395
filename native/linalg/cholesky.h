#pragma once

#include "linalg/lapack.h"
#include "runtime/monitor.h"

namespace ulmus {

namespace detail {

// panel = panel inverse(pivot'), then the lower triangle of rest -= panel panel'.
template <class T> void eliminate(In<T> pivot, View<T> panel, View<T> rest, Buffer<T>& buffer) {
  const Tiling strips{rest.rows, rest.rows > 1024 ? kPanelColumns : 128};
  if (const PanelKernels* kernels = instructionSet().panels) {
    // Each strip is packed once, for all the tiles that it meets.
    const FloatPanels<T> packed = reserveFloatPanels(buffer, panel.cols, panel.rows);
    parallelFor(strips, [&](Range i) {
      blas::trsm(pivot, Op::Transposed, panel.rowRange(i));
      packTransposed(panel.rowRange(i), packed.from(i.begin));
    });
    return parallelForLowerTiles(strips, [&](Range i, Range j) {
      addPanelProduct(*kernels, -1, packed.from(i.begin), packed.from(j.begin), rest.block(i, j),
                      i.begin == j.begin);
    });
  }
  parallelFor(strips, [&](Range i) { blas::trsm(pivot, Op::Transposed, panel.rowRange(i)); });
  // From the bottom up, so that the longest updates start first.
  parallelFor(strips.count(), [&](size_t index) {
    const Range i = strips[strips.count() - 1 - index], left{0, i.begin};
    blas::gemm(-1, panel.rowRange(i), Op::Plain, panel.rowRange(left), Op::Transposed, 1,
               rest.block(i, left));
    blas::syrk(-1, panel.rowRange(i), Op::Plain, 1, rest.block(i, i));
  });
}

} // namespace detail

// Overwrites the lower triangle of `a` with L, where a = L L'; the upper triangle is not touched.
// Returns 0, or the order of the first leading minor that is not positive definite.
template <class T> size_t cholesky(View<T> a) {
  const Tiling tiles{a.rows, a.rows > 8192 ? kPanelDepth<T> : a.rows > 2048 ? 256 : 128};
  Buffer<T> packed;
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

    const Range rest{k.end(), a.rows - k.end()};
    if (rest.size > 0) detail::eliminate<T>(pivot, a.block(rest, k), a.block(rest, rest), packed);
    reportProgress(1 - std::pow(1 - double(k.end()) / double(a.rows), 3));
  }
  return 0;
}

} // namespace ulmus
