// Recursive least squares on an inverse P = base - sum_j signs[j] y_j y_j'. New terms y are
// appended instead of being subtracted, so a row reads the base once and never writes it.
#pragma once

#include <cmath>

#include "linalg/blas.h"

namespace ulmus {

// result = rows S, for the symmetric S whose lower triangle is given.
inline void symmetricProduct(View<const double> lower, View<const double> rows,
                             View<double> result) {
  if (rows.empty()) return;
  const blasint order = blas::dim(lower.rows);
  parallelFor(Tiling{rows.rows, 32}, [&](Range i) {
    if (i.size == 1) {
      return BlasCall{cblas_dsymv}(CblasRowMajor, CblasLower, order, 1, lower.data,
                                   blas::leading(lower), rows[i.begin], 1, 0, result[i.begin], 1);
    }
    BlasCall{cblas_dsymm}(CblasRowMajor, CblasRight, CblasLower, blas::dim(i.size), order, 1,
                          lower.data, blas::leading(lower), rows[i.begin], blas::leading(rows), 0,
                          result[i.begin], blas::leading(result));
  });
}

// Rows of features and targets. A negative weight removes a row.
struct SignedRows {
  View<const double> features;
  View<const double> targets;
  const double* weights;
};

// `terms` ends with (base h) for each new row h, and each of those becomes the row's term:
//   v = P h,  s = 1 + w h'v,  e = t - B h,  B += (w / s) e v',  P -= (w / s) v v'.
// Returns the rise of the ridge objective, or NaN if some s is not above `leastPivot`.
inline double absorbRows(SignedRows rows, double leastPivot, View<double> terms, double* signs,
                         View<double> coefficients) {
  const size_t order = terms.cols, first = terms.rows - rows.features.rows;
  const auto addScaled = [order](double factor, const double* from, double* to) {
    cblas_daxpy(blas::dim(order), factor, from, 1, to, 1);
  };
  double rise = 0;
  runAsTask([&] {
    for (size_t i = 0; i < rows.features.rows; ++i) {
      const double* const h = rows.features[i];
      double* const v = terms[first + i];
      for (size_t j = 0; j < first + i; ++j) {
        addScaled(-signs[j] * blas::dot(h, terms[j], order), terms[j], v);
      }
      const double pivot = 1 + rows.weights[i] * blas::dot(h, v, order);
      if (!(pivot > leastPivot && std::isfinite(pivot))) {
        rise = std::nan("");
        return;
      }
      const double gain = rows.weights[i] / pivot;
      for (size_t k = 0; k < coefficients.rows; ++k) {
        const double error = rows.targets[i][k] - blas::dot(h, coefficients[k], order);
        addScaled(gain * error, v, coefficients[k]);
        rise += gain * error * error;
      }
      cblas_dscal(blas::dim(order), std::sqrt(std::fabs(gain)), v, 1);
      signs[first + i] = std::copysign(1.0, gain);
    }
  });
  return rise;
}

} // namespace ulmus
