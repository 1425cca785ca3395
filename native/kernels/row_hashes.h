#pragma once

#include <cstring>

#include "kernels/random.h"
#include "kernels/sparse/sparse_view.h"
#include "kernels/targets.h"
#include "runtime/vectorised.h"

namespace ulmus {

// Those of a row are summed, so that neighbouring cells need not wait for each other.
inline uint64_t hashCell(double value, size_t column) {
  value += 0.0; // -0 becomes 0
  uint64_t bits;
  std::memcpy(&bits, &value, sizeof bits);
  return mix(bits ^ (column * 0xd1342543de82ef95));
}

// Adds the targets of row i, as the columns from `first` on, to the sum of its cells.
inline double finishHash(uint64_t sum, const Targets& targets, size_t i, size_t first) {
  if (targets.labels) sum += hashCell(targets.labels[i], first);
  for (size_t k = 0; k < (targets.labels ? 0 : targets.width); ++k)
    sum += hashCell(targets.at(i, k), first + k);
  return toUnit(mix(sum));
}

// A number in [0, 1) for each row with its target. It depends on values, not on their element type.
template <class T> void hashRows(View<const T> input, const Targets& targets, double* hashes) {
  parallelFor(rowTiling(input.rows, input.cols), [&](Range rows) {
    vectorised([=] {
      for (size_t i = rows.begin; i < rows.end(); ++i) {
        uint64_t sum = 0;
        for (size_t k = 0; k < input.cols; ++k) sum += hashCell(input[i][k], k);
        hashes[i] = finishHash(sum, targets, i, input.cols);
      }
    });
  });
}

// The same numbers, from the sum of a row of zeros. Rows too wide to be held densely skip that sum.
inline void hashRows(const SparseView& input, const Targets& targets, double* hashes) {
  constexpr size_t kMostDenseColumns = size_t{1} << 22;
  uint64_t ofZeros = 0;
  if (input.cols <= kMostDenseColumns) {
    for (size_t k = 0; k < input.cols; ++k) ofZeros += hashCell(0, k);
  }
  parallelFor(input.tasks(), [&](Range rows) {
    for (size_t i = rows.begin; i < rows.end(); ++i) {
      uint64_t sum = ofZeros;
      input.forEach(i, [&](size_t k, double value) { sum += hashCell(value, k) - hashCell(0, k); });
      hashes[i] = finishHash(sum, targets, i, input.cols);
    }
  });
}

} // namespace ulmus
