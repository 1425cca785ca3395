// Single-threaded BLAS on views, by element type. Symmetric and triangular matrices are lower.
#pragma once

#include <cblas.h>

#include "linalg/view.h"

namespace ulmus {

enum class Op { Plain, Transposed };

constexpr Op flip(Op op) { return op == Op::Plain ? Op::Transposed : Op::Plain; }

namespace blas {

// The bindings admit no dimension above INT_MAX; offsets are computed in size_t.
inline blasint dim(size_t size) { return static_cast<blasint>(size); }
template <class T> blasint leading(View<T> view) { return dim(std::max<size_t>(view.stride, 1)); }
inline CBLAS_TRANSPOSE flag(Op op) { return op == Op::Plain ? CblasNoTrans : CblasTrans; }

template <class T, class Single, class Double> constexpr auto pick(Single single, Double wide) {
  if constexpr (std::is_same_v<T, float>) {
    return single;
  } else {
    return wide;
  }
}

// c = alpha op(a) op(b) + beta c
template <class T>
void gemm(double alpha, In<T> a, Op opA, In<T> b, Op opB, double beta, View<T> c) {
  const size_t depth = opA == Op::Plain ? a.cols : a.rows;
  pick<T>(cblas_sgemm, cblas_dgemm)(CblasRowMajor, flag(opA), flag(opB), dim(c.rows), dim(c.cols),
                                    dim(depth), T(alpha), a.data, leading(a), b.data, leading(b),
                                    T(beta), c.data, leading(c));
}

// c = alpha op(a) op(a)' + beta c
template <class T> void syrk(double alpha, In<T> a, Op op, double beta, View<T> c) {
  const size_t depth = op == Op::Plain ? a.cols : a.rows;
  pick<T>(cblas_ssyrk, cblas_dsyrk)(CblasRowMajor, CblasLower, flag(op), dim(c.rows), dim(depth),
                                    T(alpha), a.data, leading(a), T(beta), c.data, leading(c));
}

// b = b inverse(op(lower))
template <class T> void trsm(In<T> lower, Op op, View<T> b) {
  pick<T>(cblas_strsm, cblas_dtrsm)(CblasRowMajor, CblasRight, CblasLower, flag(op), CblasNonUnit,
                                    dim(b.rows), dim(b.cols), T{1}, lower.data, leading(lower),
                                    b.data, leading(b));
}

// x = inverse(op(lower)) x
template <class T> void trsv(In<T> lower, Op op, T* x) {
  pick<T>(cblas_strsv, cblas_dtrsv)(CblasRowMajor, CblasLower, flag(op), CblasNonUnit,
                                    dim(lower.rows), lower.data, leading(lower), x, 1);
}

template <class T> T dot(const T* x, const T* y, size_t count) {
  return pick<T>(cblas_sdot, cblas_ddot)(dim(count), x, 1, y, 1);
}

} // namespace blas
} // namespace ulmus
