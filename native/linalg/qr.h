#pragma once

#include "linalg/lapack.h"

namespace ulmus {

// Thin QR of the m x n matrix `a`, which is destroyed: q is m x k and r is k x n, k = min(m, n).
template <class T> void qr(View<T> a, View<T> q, View<T> r) {
  if (a.empty()) return;
  const blasint m = blas::dim(a.rows), n = blas::dim(a.cols), k = std::min(m, n);
  const blasint stride = blas::leading(a);
  std::vector<T> tau(r.rows);
  runAsTask([&] {
    lapack::withWorkspace<T>("QR", [&](T* work, lapack::Int length, blasint* info) {
      lapack::gelqf<T>(&n, &m, a.data, &stride, tau.data(), work, length, info);
    });
    fillZero(r);
    for (size_t i = 0; i < r.rows; ++i) std::copy(a[i] + i, a[i] + a.cols, r[i] + i);
    lapack::withWorkspace<T>("QR", [&](T* work, lapack::Int length, blasint* info) {
      lapack::orglq<T>(&k, &m, &k, a.data, &stride, tau.data(), work, length, info);
    });
    copy(a.colRange({0, q.cols}), q);
  });
}

// Replaces the square upper triangle `r` by that of [r; rows], so r'r grows by rows'rows.
// `rows` is destroyed.
template <class T> void updateQr(View<T> r, View<T> rows) {
  if (rows.empty()) return;
  constexpr size_t kBlock = 64, kStrip = 256;
  const blasint count = blas::dim(rows.rows), rectangular = 0;
  const blasint strideR = blas::leading(r), strideRows = blas::leading(rows);
  const Tiling panels{r.cols, kBlock};
  std::vector<T> reflectors(kBlock * kBlock);
  for (size_t step = 0; step < panels.count(); ++step) {
    const Range k = panels[step];
    const blasint width = blas::dim(k.size);
    runAsTask([&] {
      std::vector<T> work(kBlock * kBlock);
      blasint info = 0;
      lapack::tplqt<T>(&width, &count, &rectangular, &width, r[k.begin] + k.begin, &strideR,
                       rows.data + k.begin, &strideRows, reflectors.data(), &width, work.data(),
                       &info);
      lapack::check(info, "QR update");
    });
    parallelFor(Tiling{r.cols - k.end(), kStrip}, [&](Range strip) {
      const size_t first = k.end() + strip.begin;
      const blasint columns = blas::dim(strip.size);
      std::vector<T> work(kBlock * kStrip);
      blasint info = 0;
      lapack::tpmlqt<T>("R", "T", &columns, &count, &width, &rectangular, &width,
                        rows.data + k.begin, &strideRows, reflectors.data(), &width,
                        r[k.begin] + first, &strideR, rows.data + first, &strideRows, work.data(),
                        &info, 1, 1);
      lapack::check(info, "QR update");
    });
  }
}

} // namespace ulmus
