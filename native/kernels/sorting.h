#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <vector>

namespace ulmus {

// The places of `values` from the least on. Equal values keep their order, and NaN goes last.
inline void ascendingOrder(const double* values, size_t count, int32_t* order) {
  std::vector<std::pair<double, int32_t>> items(count);
  for (size_t i = 0; i < count; ++i) {
    const double value = values[i];
    items[i] = {std::isnan(value) ? std::numeric_limits<double>::infinity() : value, int32_t(i)};
  }
  std::sort(items.begin(), items.end());
  for (size_t i = 0; i < count; ++i) order[i] = items[i].second;
}

} // namespace ulmus
