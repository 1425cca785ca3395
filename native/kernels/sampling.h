// Seeded subsets and resamples of rows.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <unordered_set>
#include <vector>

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

// `size` distinct numbers below `count`, ascending, by Floyd's method.
inline std::vector<int32_t> randomSubset(size_t count, size_t size, uint64_t key) {
  std::unordered_set<int32_t> chosen(size);
  for (size_t last = count - size; last < count; ++last) {
    const auto pick = int32_t(mix(mix(key) + last) % (last + 1));
    if (!chosen.insert(pick).second) chosen.insert(int32_t(last));
  }
  std::vector<int32_t> subset(chosen.begin(), chosen.end());
  std::sort(subset.begin(), subset.end());
  return subset;
}

// Inverts the binomial distribution over the counts that are not negligible beside its mode.
inline double binomialQuantile(double trials, double chance, double unit) {
  constexpr double kNegligible = std::numeric_limits<double>::epsilon();
  const double odds = chance / (1 - chance), mode = std::floor((trials + 1) * chance);
  const auto rise = [&](double count) { return odds * (trials - count) / (count + 1); };
  // Masses are relative to the mode's, so none underflows however many the trials.
  double count = mode, mass = 1, total = 1;
  while (count < trials && mass > kNegligible) total += mass *= rise(count++);
  count = mode;
  mass = 1;
  while (count > 0 && mass > kNegligible) total += mass /= rise(--count);
  double rest = unit * total - mass;
  while (rest > 0 && count < trials && (count < mode || mass > kNegligible))
    rest -= mass *= rise(count++);
  return count;
}

// How often each of `size` equally likely items comes up in `draws` draws with replacement.
inline void resampleCounts(double draws, uint64_t key, size_t size, double* counts) {
  for (size_t i = 0; i < size; ++i) {
    const double chance = 1 / double(size - i), unit = toUnit(mix(mix(key) + i));
    const double count = i + 1 == size ? draws : binomialQuantile(draws, chance, unit);
    counts[i] = count;
    draws -= count;
  }
}

} // namespace ulmus
