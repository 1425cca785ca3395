// Summaries and rescalings of a matrix's columns.
#pragma once

#include <cmath>
#include <cstdint>

#include "runtime/vectorised.h"

namespace ulmus {

// The rows of a matrix of running weighted moments. Sums are about the origin, which is the first
// row seen, so a column far from zero loses nothing to cancellation.
enum ColumnSumRow { kOrigin, kSum, kSquares, kLeast, kGreatest, kColumnSumRows };

// A strip of columns jumps from row to row, which the processor does not foresee.
template <class T> void prefetch(const T* values, size_t count) {
  for (size_t k = 0; k < count; k += 64 / sizeof(T)) __builtin_prefetch(values + k);
}

// Adds the rows of positive weight to `sums`, which hold rows of total weight `weightSoFar`.
// Returns the new total.
template <class T>
double addColumnSums(View<const T> input, const double* weights, double weightSoFar,
                     View<double> sums) {
  constexpr size_t kRowsPerPass = 16384, kColumnsPerTask = 256, kRowsAhead = 8;
  if (input.empty()) return weightSoFar;
  const auto weightOf = [weights](size_t i) { return weights ? weights[i] : 1; };
  for (size_t i = 0; i < input.rows; ++i) {
    if (!(weightOf(i) > 0)) continue;
    if (weightSoFar == 0) {
      for (const size_t row : {kOrigin, kLeast, kGreatest})
        std::copy_n(input[i], input.cols, sums[row]);
    }
    weightSoFar += weightOf(i);
  }
  const Tiling passes{input.rows, kRowsPerPass};
  const size_t tasks = divideUp(input.cols, kColumnsPerTask);
  const Tiling strips{input.cols, roundUp(divideUp(input.cols, tasks), 8)};
  for (size_t pass = 0; pass < passes.count(); ++pass) {
    parallelFor(strips, [&](Range columns) {
      vectorised([=] {
        const View<const T> strip = input.colRange(columns);
        // A local copy cannot alias the input, so the loop over a row is vectorised.
        double local[kColumnSumRows][kColumnsPerTask];
        const View<double> localView(&local[0][0], kColumnSumRows, columns.size, kColumnsPerTask);
        copy(sums.colRange(columns), localView);
        for (size_t i = passes[pass].begin; i < passes[pass].end(); ++i) {
          const double weight = weightOf(i);
          if (!(weight > 0)) continue;
          const T* const row = strip[i];
          if (i + kRowsAhead < strip.rows) prefetch(strip[i + kRowsAhead], strip.cols);
          for (size_t k = 0; k < columns.size; ++k) {
            const double value = row[k], offset = value - local[kOrigin][k];
            local[kSum][k] += weight * offset;
            local[kSquares][k] += weight * offset * offset;
            local[kLeast][k] = std::min(local[kLeast][k], value);
            local[kGreatest][k] = std::max(local[kGreatest][k], value);
          }
        }
        copy(localView, sums.colRange(columns));
      });
    });
  }
  return weightSoFar;
}

// Rounds each column to signed bytes, with matrix[:, j] close to steps[j] * bytes[:, j].
inline void quantizeColumns(View<const double> matrix, View<int8_t> bytes, double* steps) {
  parallelFor(Tiling{matrix.cols, 256}, [&](Range columns) {
    vectorised([=] {
      std::fill_n(steps + columns.begin, columns.size, 0.0);
      for (size_t i = 0; i < matrix.rows; ++i) {
        for (size_t j = columns.begin; j < columns.end(); ++j) {
          steps[j] = std::max(steps[j], std::fabs(matrix[i][j]) * (1.0 / 127));
        }
      }
      for (size_t i = 0; i < matrix.rows; ++i) {
        for (size_t j = columns.begin; j < columns.end(); ++j) {
          const double level = matrix[i][j] / steps[j]; // NaN in a column of zeros
          bytes[i][j] =
              std::fabs(level) < 127.5 ? int8_t(level + std::copysign(0.5, level)) : int8_t{0};
        }
      }
    });
  });
}

} // namespace ulmus
