// The proximal step of the nuclear norm, on each class's rows.
#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

#include "linalg/eigen.h"

namespace ulmus {

// Lowers each singular value s of `block` by `threshold`, to no less than 0, and returns their
// new sum. With the smaller Gram matrix as Q' diag(s^2) Q, that is a product with
// Q' diag(1 - threshold / s) Q.
inline double shrinkSingularValues(View<double> block, double threshold) {
  const bool tall = block.rows >= block.cols;
  const size_t order = std::min(block.rows, block.cols);
  std::vector<double> squares(order), storage(order * order), rotated(block.rows * block.cols);
  const View<double> q(storage.data(), order, order);
  blas::syrk(1, block, tall ? Op::Transposed : Op::Plain, 0, q);
  symmetricEigenInTask(q, squares.data());

  double total = 0;
  for (size_t k = 0; k < order; ++k) {
    const double value = std::sqrt(std::max(squares[k], 0.0));
    const double root = value > threshold ? std::sqrt(1 - threshold / value) : 0;
    total += std::max(value - threshold, 0.0);
    for (size_t j = 0; j < order; ++j) q[k][j] *= root;
  }
  const View<double> half(rotated.data(), block.rows, block.cols);
  if (tall) {
    blas::gemm(1, block, Op::Plain, q, Op::Transposed, 0, half);
    blas::gemm(1, half, Op::Plain, q, Op::Plain, 0, block);
  } else {
    blas::gemm(1, q, Op::Plain, block, Op::Plain, 0, half);
    blas::gemm(1, q, Op::Transposed, half, Op::Plain, 0, block);
  }
  return total;
}

// Shrinks the block of each class, in which a row of positive weight w counts as w equal rows.
// Returns the sum of the new nuclear norms. Every label is below the number of columns.
inline double shrinkClassBlocks(View<double> rows, const int32_t* labels, const double* weights,
                                double threshold) {
  if (rows.empty()) return 0;
  std::vector<std::vector<size_t>> members(rows.cols);
  for (size_t i = 0; i < rows.rows; ++i) members[size_t(labels[i])].push_back(i);
  std::vector<double> norms(members.size());
  parallelFor(members.size(), [&](size_t label) {
    const std::vector<size_t>& places = members[label];
    if (places.empty()) return;
    std::vector<double> storage(places.size() * rows.cols);
    const View<double> block(storage.data(), places.size(), rows.cols);
    const auto rootOf = [&](size_t i) { return weights ? std::sqrt(weights[places[i]]) : 1; };
    for (size_t i = 0; i < block.rows; ++i) {
      const double root = rootOf(i);
      for (size_t j = 0; j < block.cols; ++j) block[i][j] = rows[places[i]][j] * root;
    }
    norms[label] = shrinkSingularValues(block, threshold);
    for (size_t i = 0; i < block.rows; ++i) {
      const double inverse = 1 / rootOf(i);
      for (size_t j = 0; j < block.cols; ++j) rows[places[i]][j] = block[i][j] * inverse;
    }
  });
  return std::accumulate(norms.begin(), norms.end(), 0.0);
}

} // namespace ulmus
