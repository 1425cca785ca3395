#pragma once

#include "linalg/lapack.h"

namespace ulmus {

// Thin SVD a = u diag(values) vt, largest value first. `a` is destroyed.
template <class T> void svd(View<T> a, View<T> u, T* values, View<T> vt) {
  if (a.empty()) return;
  lapack::requireFinite(a);
  const size_t rank = vt.rows;
  lapack::requireWorkspace(4.0 * double(rank) * double(rank + 2), "An SVD");
  const blasint m = blas::dim(a.rows), n = blas::dim(a.cols);
  const blasint strideA = blas::leading(a), strideU = blas::leading(u),
                strideVt = blas::leading(vt);
  std::vector<blasint> integers(8 * rank);
  runAsTask([&] {
    // LAPACK decomposes the transpose, so the two sides change places.
    lapack::withWorkspace<T>("SVD", [&](T* work, lapack::Int length, blasint* info) {
      lapack::gesdd<T>("S", &n, &m, a.data, &strideA, values, vt.data, &strideVt, u.data, &strideU,
                       work, length, integers.data(), info, 1);
    });
  });
}

} // namespace ulmus
