#pragma once

#include "linalg/lapack.h"

namespace ulmus {

// x = inverse(a) x for each row x, within a task, for the symmetric matrix in the lower triangle of
// `a`, which is destroyed. If it is not positive definite, returns false and leaves the rows alone.
inline bool solveSmall(View<double> a, View<double> rows) {
  if (a.empty()) return true;
  const blasint order = blas::dim(a.rows), stride = blas::leading(a);
  blasint info = 0;
  lapack::potrf<double>("U", &order, a.data, &stride, &info, 1);
  if (info != 0) return false;
  for (size_t i = 0; i < rows.rows; ++i) {
    blas::trsv(a, Op::Plain, rows[i]);
    blas::trsv(a, Op::Transposed, rows[i]);
  }
  return true;
}

inline bool solveSmall(View<double> a, double* x) { return solveSmall(a, {x, 1, a.rows}); }

} // namespace ulmus
