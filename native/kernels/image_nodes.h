// Convolutional nodes for images: filter, rectify and pool, while an image is in the cache.
#pragma once

#include <vector>

#include "kernels/layer.h"
#include "kernels/levels.h"

namespace ulmus {

// How a row becomes the whole numbers that the filters see. Squares of `shrink` pixels a side are
// summed, and channel kept[c] gives (sum - shift[c]) factor[c], rounded and held within the limits.
// The result is centred in a frame, whose margins repeat its edges.
struct Frame {
  static constexpr double kLeast = -1020, kGreatest = 2040;

  size_t width, height, channels, shrink;
  std::vector<int32_t> kept;
  const double* shift;
  const double* factor;
  size_t frameWidth, frameHeight;

  size_t lineSize() const { return frameWidth * kept.size(); }
  size_t size() const { return frameHeight * lineSize(); }
};

// A cell is 2 x 2 places of a patch. With r a filter's response and t its threshold, a cell has the
// sums of max(r - t, 0) and of max(-r - t, 0). A node is the square root of a weighted sum of one
// of these over the cells. Nodes are ordered by window down, window across, sign and filter.
struct ImageNodes {
  Frame frame;
  size_t patch;
  size_t filters;
  const int32_t* taps; // filters x patch x patch x kept channels, each within 16 bits
  const int32_t* thresholds;
  View<const float> down, across; // windows x cells

  size_t count() const { return down.rows * across.rows * 2 * filters; }
};

void framePixels(const Frame& frame, const Input& input, View<float> pixels);

void imageFeatures(const ImageNodes& nodes, const Input& input, const FeatureRows& features);

} // namespace ulmus
