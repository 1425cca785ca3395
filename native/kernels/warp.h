// Passes each column through a piecewise linear function of its own.
#pragma once

#include <cstdint>

#include "kernels/elementwise.h"

namespace ulmus {

// Column k has the knots from starts[k] up to starts[k + 1], ascending, and these values at them.
// Its first and last pieces go on without end. With fewer than two knots it stays as it is.
struct Warp {
  const int32_t* starts;
  const double* knots;
  const double* values;
};

inline double warpValue(const Warp& warp, size_t column, double x) {
  int32_t at = warp.starts[column], pieces = warp.starts[column + 1] - at - 1;
  if (pieces < 1) return x;
  // A binary search without a branch to mispredict.
  for (int32_t half; (half = pieces / 2) > 0; pieces -= half)
    at += warp.knots[at + half] <= x ? half : 0;
  const double rise = warp.values[at + 1] - warp.values[at];
  const double share = (x - warp.knots[at]) / (warp.knots[at + 1] - warp.knots[at]);
  return warp.values[at] + (rise == 0 ? 0 : share * rise);
}

template <class T> void warpColumns(View<const T> input, const Warp& warp, View<double> out) {
  forEachRow(input, [&](size_t i) {
    for (size_t k = 0; k < input.cols; ++k) out[i][k] = warpValue(warp, k, input[i][k]);
  });
}

} // namespace ulmus
