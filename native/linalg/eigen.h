#pragma once

#include "linalg/lapack.h"

namespace ulmus {

// Eigenvalues, ascending, of the symmetric matrix in the lower triangle of `a`.
// The rows of `a` become the eigenvectors. It runs on the calling thread.
template <class T> void symmetricEigenInTask(View<T> a, T* values) {
  if (a.empty()) return;
  lapack::requireFinite(a);
  lapack::requireWorkspace(2.0 * double(a.rows) * double(a.rows + 4), "An eigendecomposition");
  const blasint order = blas::dim(a.rows), stride = blas::leading(a);
  std::vector<blasint> integers(3 + 5 * a.rows);
  const blasint integerCount = blas::dim(integers.size());
  lapack::withWorkspace<T>("Eigendecomposition", [&](T* work, lapack::Int length, blasint* info) {
    lapack::syevd<T>("V", "U", &order, a.data, &stride, values, work, length, integers.data(),
                     &integerCount, info, 1, 1);
  });
}

template <class T> void symmetricEigen(View<T> a, T* values) {
  runAsTask([&] { symmetricEigenInTask(a, values); });
}

} // namespace ulmus
