#pragma once

#include "linalg/lapack.h"

namespace ulmus {

// x = inverse(a) x within a task, for the symmetric matrix in the lower triangle of `a`, which is
// destroyed. If it is not positive definite, returns false and leaves x alone.
inline bool solveSmall(View<double> a, double* x) {
  if (a.empty()) return true;
  const blasint order = blas::dim(a.rows), stride = blas::leading(a);
  blasint info = 0;
  lapack::potrf<double>("U", &order, a.data, &stride, &info, 1);
  if (info != 0) return false;
  blas::trsv(a, Op::Plain, x);
  blas::trsv(a, Op::Transposed, x);
  return true;
}

} // namespace ulmus
