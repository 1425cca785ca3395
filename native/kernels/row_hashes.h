#pragma once

#include <cstring>

#include "kernels/random.h"
#include "kernels/targets.h"
#include "runtime/vectorised.h"

namespace ulmus {

// A number in [0, 1) for each row with its target. It depends on values, not on their element type.
template <class T> void hashRows(View<const T> input, const Targets& targets, double* hashes) {
  // Summed, so that neighbouring cells need not wait for each other.
  const auto hashCell = [](double value, size_t column) {
    value += 0.0; // -0 becomes 0
    uint64_t bits;
    std::memcpy(&bits, &value, sizeof bits);
    return mix(bits ^ (column * 0xd1342543de82ef95));
  };
  parallelFor(rowTiling(input.rows, input.cols), [&](Range rows) {
    vectorised([=] {
      for (size_t i = rows.begin; i < rows.end(); ++i) {
        uint64_t sum = 0;
        for (size_t k = 0; k < input.cols; ++k) sum += hashCell(input[i][k], k);
        if (targets.labels) sum += hashCell(targets.labels[i], input.cols);
        for (size_t k = 0; k < (targets.labels ? 0 : targets.width); ++k) {
          sum += hashCell(targets.at(i, k), input.cols + k);
        }
        hashes[i] = toUnit(mix(sum));
      }
    });
  });
}

} // namespace ulmus
