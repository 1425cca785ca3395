// Single-threaded BLAS on views, by element type. Symmetric and triangular matrices are lower.
// Large products run on our own tile where the instruction set has one.
#pragma once

#include <cblas.h>

#include "linalg/panel_product.h"
#include "linalg/substitution.h"
#include "runtime/blas_runtime.h"

namespace ulmus::blas {

// The bindings admit no dimension above INT_MAX; offsets are computed in size_t.
inline blasint dim(size_t size) { return static_cast<blasint>(size); }
template <class T> blasint leading(View<T> view) { return dim(std::max<size_t>(view.stride, 1)); }
inline CBLAS_TRANSPOSE flag(Op op) { return op == Op::Plain ? CblasNoTrans : CblasTrans; }

template <class T, class Single, class Double> constexpr auto pick(Single single, Double wide) {
  if constexpr (std::is_same_v<T, float>) {
    return BlasCall{single};
  } else {
    return BlasCall{wide};
  }
}

// The kernels for a product into `c`, if it is large enough to repay packing.
template <class T> const PanelKernels* panelKernelsFor(View<T> c, size_t depth) {
  return c.rows >= 4 && c.cols >= 4 && depth >= 8 ? instructionSet().panels : nullptr;
}

// c = alpha op(a) op(b) + beta c, with beta 0 or 1
template <class T>
void gemm(double alpha, In<T> a, Op opA, In<T> b, Op opB, double beta, View<T> c) {
  const size_t depth = opA == Op::Plain ? a.cols : a.rows;
  if (const PanelKernels* kernels = panelKernelsFor(c, depth)) {
    if (beta == 0) fillZero(c);
    return addPackedProduct(*kernels, alpha, a, opA, b, opB, c, false);
  }
  pick<T>(cblas_sgemm, cblas_dgemm)(CblasRowMajor, flag(opA), flag(opB), dim(c.rows), dim(c.cols),
                                    dim(depth), T(alpha), a.data, leading(a), b.data, leading(b),
                                    T(beta), c.data, leading(c));
}

// c = alpha op(a) op(a)' + beta c
template <class T> void syrk(double alpha, In<T> a, Op op, double beta, View<T> c) {
  const size_t depth = op == Op::Plain ? a.cols : a.rows;
  if (const PanelKernels* kernels = panelKernelsFor(c, depth); kernels && beta == 1) {
    return addPackedProduct(*kernels, alpha, a, op, a, flip(op), c, true);
  }
  pick<T>(cblas_ssyrk, cblas_dsyrk)(CblasRowMajor, CblasLower, flag(op), dim(c.rows), dim(depth),
                                    T(alpha), a.data, leading(a), T(beta), c.data, leading(c));
}

// b = b inverse(op(lower))
template <class T> void trsm(In<T> lower, Op op, View<T> b) {
  const bool hasTile = panelKernelsFor(b, lower.rows) != nullptr;
  if (hasTile && lower.rows <= kNarrowOrder && b.rows >= 32) return substituteNarrow(lower, op, b);
  // Halving turns most of the work into products.
  if (hasTile && lower.rows > kNarrowOrder) {
    const Range top{0, roundUp(lower.rows / 2, kNarrowOrder)},
        bottom{top.size, lower.rows - top.size};
    const auto [first, second] =
        op == Op::Transposed ? std::pair(top, bottom) : std::pair(bottom, top);
    trsm(lower.block(first, first), op, b.colRange(first));
    gemm(-1, b.colRange(first), Op::Plain, lower.block(bottom, top), op, 1, b.colRange(second));
    return trsm(lower.block(second, second), op, b.colRange(second));
  }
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

} // namespace ulmus::blas
