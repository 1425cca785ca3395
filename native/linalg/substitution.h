// Solves with a small triangle for many rows, each of which takes a lane of a vector.
#pragma once

#include "linalg/panel_product.h"

namespace ulmus {

constexpr size_t kNarrowOrder = 32;

// b = b inverse(op(lower)), for an order of at most kNarrowOrder.
template <class T> void substituteNarrow(In<T> lower, Op op, View<T> b) {
  constexpr size_t kLanes = 256 / sizeof(T);
  vectorised([=] {
    const size_t order = lower.rows;
    const bool forward = op == Op::Transposed;
    const Tiling groups{b.rows, kLanes};
    for (size_t group = 0; group < groups.count(); ++group) {
      const View<T> rows = b.rowRange(groups[group]);
      alignas(64) T columns[kNarrowOrder][kLanes];
      // Missing rows repeat the last one.
      for (size_t i = 0; i < kLanes; ++i) {
        const T* const row = rows[std::min(i, rows.rows - 1)];
        for (size_t j = 0; j < order; ++j) columns[j][i] = row[j];
      }
      for (size_t step = 0; step < order; ++step) {
        const size_t j = forward ? step : order - 1 - step;
        const T pivot = lower[j][j];
        T solved[kLanes];
        for (size_t i = 0; i < kLanes; ++i) columns[j][i] = solved[i] = columns[j][i] / pivot;
        for (size_t k = forward ? j + 1 : 0; k < (forward ? order : j); ++k) {
          const T factor = forward ? lower[k][j] : lower[j][k];
          for (size_t i = 0; i < kLanes; ++i) columns[k][i] -= factor * solved[i];
        }
      }
      for (size_t i = 0; i < rows.rows; ++i) {
        for (size_t j = 0; j < order; ++j) rows[i][j] = columns[j][i];
      }
    }
  });
}

} // namespace ulmus
