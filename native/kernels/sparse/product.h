#pragma once

#include <cmath>

#include "kernels/sparse/sparse_view.h"
#include "linalg/view.h"
#include "runtime/vectorised.h"

namespace ulmus {

// out += input diag(steps) weights. Without `steps`, they are 1.
template <class T>
void addSparseProduct(const SparseView& input, View<const T> weights, const float* steps,
                      View<double> out) {
  parallelFor(input.tasks(out.cols), [&](Range rows) {
    vectorised([&input, weights, steps, out, rows] {
      for (size_t i = rows.begin; i < rows.end(); ++i) {
        input.forEach(i, [=](size_t k, double value) {
          const double factor = steps ? value * steps[k] : value;
          const T* __restrict const from = weights[k];
          double* __restrict const to = out[i];
          for (size_t j = 0; j < out.cols; ++j) to[j] += factor * from[j];
        });
      }
    });
  });
}

// Rounds each row to signed bytes, with matrix[i] close to steps[i] * bytes[i].
inline void quantizeRows(View<const float> matrix, View<int8_t> bytes, float* steps) {
  parallelFor(rowTiling(matrix.rows, matrix.cols), [&](Range rows) {
    for (size_t i = rows.begin; i < rows.end(); ++i) {
      float step = 0;
      for (size_t j = 0; j < matrix.cols; ++j) step = std::max(step, std::fabs(matrix[i][j]));
      steps[i] = step /= 127;
      for (size_t j = 0; j < matrix.cols; ++j) {
        const float level = matrix[i][j] / step; // NaN in a row of zeros
        bytes[i][j] =
            std::fabs(level) < 127.5f ? int8_t(level + std::copysign(0.5f, level)) : int8_t{0};
      }
    }
  });
}

} // namespace ulmus
