// Coordinate descent for elastic nets that share one quadratic form S = E'E.
#pragma once

#include <cmath>
#include <vector>

#include "linalg/blas.h"

namespace ulmus {

// Sweeps each row p of `solutions` towards the minimum of
// (a - p)' S (a - p) + ridge |p|^2 + penalty |p|_1.
// `form` is S, or E' if it is `factored`. The same row of `residuals` holds (a - p)' form, which
// changes only when a coefficient does.
inline void sweepElasticNets(View<const double> form, bool factored, double ridge,
                             const double* penalties, size_t sweeps, View<double> solutions,
                             View<double> residuals) {
  if (solutions.empty()) return;
  std::vector<double> diagonal(form.rows);
  for (size_t j = 0; j < form.rows; ++j)
    diagonal[j] = factored ? blas::dot(form[j], form[j], form.cols) : form[j][j];
  for (size_t sweep = 0; sweep < sweeps; ++sweep) {
    parallelFor(solutions.rows, [&](size_t net) {
      double *const p = solutions[net], *const residual = residuals[net];
      for (size_t j = 0; j < form.rows; ++j) {
        const double slope = factored ? blas::dot(form[j], residual, form.cols) : residual[j];
        const double pull = slope + diagonal[j] * p[j];
        const double excess = std::fabs(pull) - penalties[net] / 2;
        const double next = excess > 0 ? std::copysign(excess, pull) / (diagonal[j] + ridge) : 0;
        if (next == p[j]) continue;
        cblas_daxpy(blas::dim(form.cols), p[j] - next, form[j], 1, residual, 1);
        p[j] = next;
      }
    });
  }
}

} // namespace ulmus
