#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

namespace ulmus {

// The least value with half the weight at or below it; NaN if there is no weight.
inline double weightedMedian(const double* values, const double* weights, size_t count) {
  std::vector<std::pair<double, double>> items;
  double missing = 0;
  for (size_t i = 0; i < count; ++i) {
    const double value = values[i], weight = weights[i];
    if (!(weight > 0) || std::isnan(value)) continue;
    items.emplace_back(value, weight);
    missing += weight / 2;
  }
  if (items.empty()) return std::numeric_limits<double>::quiet_NaN();
  auto first = items.begin(), last = items.end();
  while (last - first > 1) {
    const auto middle = first + (last - first) / 2;
    std::nth_element(first, middle, last);
    const double lower = std::accumulate(
        first, middle, 0.0, [](double total, const auto& item) { return total + item.second; });
    if (lower >= missing) {
      last = middle;
    } else {
      first = middle;
      missing -= lower;
    }
  }
  return first->first;
}

} // namespace ulmus
