#pragma once

#include <cstdint>

#include "linalg/view.h"

namespace ulmus {

// What each row should give: a row of `values`, or the one-hot row of its class in `labels`.
struct Targets {
  size_t width;
  const int32_t* labels; // null for values
  const double* values;

  // A label is never used as an index: another thread may be writing to it.
  double at(size_t row, size_t column) const {
    return labels ? double(size_t(labels[row]) == column) : values[row * width + column];
  }
};

} // namespace ulmus
