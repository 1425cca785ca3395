// Single passes over a matrix, so that TypeScript never loops over one.
#pragma once

#include <cmath>
#include <numeric>
#include <vector>

#include "linalg/blas.h"

namespace ulmus {

template <class T, class Work> void forEachRow(View<T> matrix, Work work) {
  parallelFor(rowTiling(matrix.rows, matrix.cols), [&](Range rows) {
    for (size_t i = rows.begin; i < rows.end(); ++i) work(i);
  });
}

// The row-major place of the first NaN or infinity, or -1.
template <class T> double firstNonFinite(View<const T> a) {
  if constexpr (std::is_floating_point_v<T>) {
    const Tiling parts = rowTiling(a.rows, a.cols);
    std::vector<double> found(parts.count(), -1);
    parallelFor(parts, [&](Range rows) {
      const T *const first = a[rows.begin], *const last = a[rows.end()];
      const T* const bad = std::find_if(first, last, [](T value) { return !std::isfinite(value); });
      if (bad != last) found[rows.begin / parts.step] = double(bad - a.data);
    });
    for (const double place : found) {
      if (place >= 0) return place;
    }
  }
  return -1;
}

// y = alpha x + beta y
inline void combine(double alpha, View<const double> x, double beta, View<double> y) {
  forEachRow(y, [&](size_t i) {
    for (size_t j = 0; j < y.cols; ++j) y[i][j] = alpha * x[i][j] + beta * y[i][j];
  });
}

// a = diag(rowFactors) a diag(columnFactors); either may be null.
inline void scale(View<double> a, const double* rowFactors, const double* columnFactors) {
  forEachRow(a, [&](size_t i) {
    const double factor = rowFactors ? rowFactors[i] : 1;
    for (size_t j = 0; j < a.cols; ++j)
      a[i][j] *= columnFactors ? factor * columnFactors[j] : factor;
  });
}

// a[i] += alpha values
inline void addToRows(View<double> a, const double* values, double alpha) {
  forEachRow(a, [&](size_t i) {
    for (size_t j = 0; j < a.cols; ++j) a[i][j] += alpha * values[j];
  });
}

// The lower triangle of `to` = that of `from`.
template <class T> void copyLower(View<const double> from, View<T> to) {
  preferHugePages(to.data, sizeof(T) * to.rows * to.cols);
  forEachRow(from, [&](size_t i) { std::copy_n(from[i], i + 1, to[i]); });
}

// out[i] = (input[i] - shift) * factor
template <class T>
void scaleInputs(View<const T> input, const double* shift, const double* factor, View<double> out) {
  forEachRow(out, [&](size_t i) {
    for (size_t j = 0; j < out.cols; ++j) out[i][j] = (input[i][j] - shift[j]) * factor[j];
  });
}

// dots[i] = a[i] . b[i]
inline void rowDots(View<const double> a, View<const double> b, double* dots) {
  forEachRow(a, [&](size_t i) { dots[i] = blas::dot(a[i], b[i], a.cols); });
}

// The largest sum of magnitudes in a row: the 1-norm, if the matrix is symmetric.
inline double rowSumNorm(View<const double> a) {
  std::vector<double> sums(a.empty() ? 0 : a.rows);
  // Not dasum, whose rounding depends on where the row lies in memory.
  forEachRow(a, [&](size_t i) {
    sums[i] = std::transform_reduce(a[i], a[i] + a.cols, 0.0, std::plus(),
                                    [](double value) { return std::fabs(value); });
  });
  return std::accumulate(sums.begin(), sums.end(), 0.0, [](double most, double sum) {
    return sum > most || std::isnan(sum) ? sum : most;
  });
}

} // namespace ulmus
