// Row sampling, medians and votes for ensembles.
#pragma once

#include <cstring>
#include <limits>

#include "kernels/elementwise.h"
#include "kernels/random.h"

namespace ulmus {

// Sets the weights of all but a random `fraction` of the rows to 0. Equal hashes share their lot.
inline void thinRows(const double* hashes, size_t rows, double fraction, uint64_t key,
                     double* weights) {
  for (size_t i = 0; i < rows; ++i) {
    uint64_t bits;
    std::memcpy(&bits, hashes + i, sizeof bits);
    if (toUnit(mix(bits ^ mix(key))) >= fraction) weights[i] = 0;
  }
}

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

// votes += (1 - tieShare) (1 for the highest score of the row) + tieShare scores
inline void addVotes(View<const double> scores, double tieShare, View<double> votes) {
  forEachRow(scores, [&](size_t i) {
    const double* const best = std::max_element(scores[i], scores[i] + scores.cols);
    votes[i][best - scores[i]] += 1 - tieShare;
    for (size_t k = 0; k < scores.cols; ++k) votes[i][k] += tieShare * scores[i][k];
  });
}

} // namespace ulmus
