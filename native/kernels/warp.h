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

template <class T> void warpColumns(View<const T> input, const Warp& warp, View<double> out) {
  forEachRow(input, [&](size_t i) {
    for (size_t k = 0; k < input.cols; ++k) {
      const double x = out[i][k] = input[i][k];
      int32_t at = warp.starts[k], pieces = warp.starts[k + 1] - at - 1;
      if (pieces < 1) continue;
      // A binary search without a branch to mispredict.
      for (int32_t half; (half = pieces / 2) > 0; pieces -= half)
        at += warp.knots[at + half] <= x ? half : 0;
      const double rise = warp.values[at + 1] - warp.values[at];
      const double share = (x - warp.knots[at]) / (warp.knots[at + 1] - warp.knots[at]);
      out[i][k] = warp.values[at] + (rise == 0 ? 0 : share * rise);
    }
  });
}

} // namespace ulmus
