// MiniRocket's nodes for signals: the share of a filter's responses that lie above a bias.
#pragma once

#include <numeric>
#include <vector>

#include "kernels/layer.h"
#include "kernels/levels.h"

namespace ulmus {

// Each of the 84 filters of nine taps has the weight 2 at three of them, and -1 at the others. A
// unit is one filter at one dilation. Units are ordered by dilation and then by filter, and nodes
// by their unit.
struct SeriesFilters {
  static constexpr size_t kFilters = 84, kTaps = 9;

  size_t length, channels;
  bool interleaved; // whether a row has the channels of one moment together
  // Channel c is scaled to (x - shift[c]) factor[c], and is zero beyond both of its ends.
  const double* shift;
  const double* factor;
  std::vector<int32_t> dilations;  // none spreads a filter beyond the length
  std::vector<int32_t> biasCounts; // of each unit of a dilation
  View<const uint8_t> summed;      // units x channels: whether the unit's response includes it

  size_t units() const { return kFilters * dilations.size(); }
  size_t nodes() const {
    return kFilters * std::accumulate(biasCounts.begin(), biasCounts.end(), size_t{0});
  }
};

// The bias of node j is the quantile frac((j + 1) golden ratio) of its unit's responses to the row
// examples[unit].
void seriesBiases(const SeriesFilters& filters, const Input& input, const int32_t* examples,
                  float* biases);

// Units take turns to count all responses, and only those that reach beyond neither end.
void seriesFeatures(const SeriesFilters& filters, const float* biases, const Input& input,
                    const FeatureRows& features);

} // namespace ulmus
