#include "bindings/exports.h"
#include "bindings/indices.h"
#include "kernels/image_nodes.h"
#include "kernels/series_nodes.h"
#include "linalg/transpose.h"

namespace ulmus {
namespace {

// Whether a product of sizes is one that an array could have.
bool isModest(std::initializer_list<size_t> sizes) {
  const double product = std::accumulate(sizes.begin(), sizes.end(), 1.0,
                                         [](double a, size_t b) { return a * double(b); });
  return product >= 1 && product < INT_MAX;
}

Frame readFrame(Arguments& args) {
  Frame frame{};
  frame.width = args.size();
  frame.height = args.size();
  frame.channels = args.size();
  args.expect(isModest({frame.width, frame.height, frame.channels}), "the sizes of an image");
  frame.shrink = args.size();
  args.expect(frame.shrink >= 1 && frame.shrink <= std::min(frame.width, frame.height),
              "squares that fit in the image");
  const size_t depth = args.size();
  frame.kept = readIndices(args, depth, frame.channels);
  frame.shift = args.vector<const double>(depth);
  frame.factor = args.vector<const double>(depth);
  frame.frameWidth = args.size();
  frame.frameHeight = args.size();
  args.expect(isModest({frame.frameWidth, frame.frameHeight, depth}) &&
                  frame.frameWidth >= frame.width / frame.shrink &&
                  frame.frameHeight >= frame.height / frame.shrink,
              "a frame that holds the image");
  return frame;
}

ImageNodes readImageNodes(Arguments& args) {
  ImageNodes nodes{};
  const Frame& frame = nodes.frame = readFrame(args);
  const size_t patch = nodes.patch = args.size(), filters = nodes.filters = args.size();
  args.expect(isModest({filters, patch, patch, frame.kept.size()}), "the sizes of filters");
  nodes.taps = args.vector<const int32_t>(filters * patch * patch * frame.kept.size());
  nodes.thresholds = args.vector<const int32_t>(filters);
  nodes.down = args.matrix<const float>();
  nodes.across = args.matrix<const float>();
  args.expect(isModest({nodes.down.rows, nodes.across.rows, 2, filters}) && nodes.down.cols > 0 &&
                  nodes.across.cols > 0 && 2 * nodes.down.cols + patch - 1 == frame.frameHeight &&
                  2 * nodes.across.cols + patch - 1 == frame.frameWidth,
              "windows over the cells of the frame");
  return nodes;
}

SeriesFilters readSeriesFilters(Arguments& args) {
  constexpr size_t kTaps = SeriesFilters::kTaps;
  SeriesFilters filters{};
  filters.length = args.size();
  filters.channels = args.size();
  args.expect(filters.length >= kTaps && isModest({filters.length, filters.channels}),
              "the sizes of a series");
  filters.interleaved = args.flag();
  filters.shift = args.vector<const double>(filters.channels);
  filters.factor = args.vector<const double>(filters.channels);
  const size_t dilations = args.size();
  filters.dilations = readIndices(args, dilations, (filters.length - 1) / (kTaps - 1) + 1, 1);
  filters.biasCounts = readIndices(args, dilations, INT_MAX, 1);
  filters.summed = args.matrix<const uint8_t>(filters.units(), filters.channels);
  return filters;
}

Input readRows(Arguments& args, size_t columns) {
  const Input input = args.input();
  args.expect(columnCount(input) == columns, "as many columns as the filters were made for");
  return input;
}

Input readImages(Arguments& args, const Frame& frame) {
  return readRows(args, frame.width * frame.height * frame.channels);
}

// Gains, offsets and a matrix of bytes; or two nulls and a matrix of floats.
FeatureRows readFeatureRows(Arguments& args, size_t rows, size_t nodes) {
  const float* const gain = args.optionalVector<const float>(nodes);
  const float* const offset = args.optionalVector<const float>(nodes);
  if (gain && offset) return RoundedFeatures{gain, offset, args.matrix<uint8_t>(rows, nodes)};
  return args.matrix<float>(rows, nodes);
}

} // namespace

void exportConvolutionKernels(Exports& exports) {
  exports.add("framePixels", [](Arguments& args) {
    const Frame frame = readFrame(args);
    const Input input = readImages(args, frame);
    framePixels(frame, input, args.matrix<float>(rowCount(input), frame.size()));
  });

  exports.add("imageFeatures", [](Arguments& args) {
    const ImageNodes nodes = readImageNodes(args);
    const Input input = readImages(args, nodes.frame);
    imageFeatures(nodes, input, readFeatureRows(args, rowCount(input), nodes.count()));
  });

  exports.add("seriesBiases", [](Arguments& args) {
    const SeriesFilters filters = readSeriesFilters(args);
    const Input input = readRows(args, filters.length * filters.channels);
    const auto examples = readIndices(args, filters.units(), rowCount(input));
    seriesBiases(filters, input, examples.data(), args.vector<float>(filters.nodes()));
  });

  exports.add("seriesFeatures", [](Arguments& args) {
    const SeriesFilters filters = readSeriesFilters(args);
    const float* const biases = args.vector<const float>(filters.nodes());
    const Input input = readRows(args, filters.length * filters.channels);
    seriesFeatures(filters, biases, input, readFeatureRows(args, rowCount(input), filters.nodes()));
  });

  exports.add("multiplyLevels", [](Arguments& args) {
    const auto levels = args.matrix<const uint8_t>();
    const auto weights = args.matrix<const double>();
    args.expect(!weights.empty() && weights.cols == levels.cols, "a weight for each node");
    const bool inFloat32 = args.flag();
    multiplyLevels(levels, weights, inFloat32, args.matrix<double>(levels.rows, weights.rows));
  });

  exports.add("crossLevels", [](Arguments& args) {
    const auto levels = args.matrix<const uint8_t>();
    const auto targets = args.matrix<const double>();
    args.expect(!targets.empty() && targets.rows == levels.rows, "targets for each row");
    const bool inFloat32 = args.flag();
    crossLevels(levels, targets, inFloat32, args.matrix<double>(targets.cols, levels.cols));
  });

  exports.add("transposeLevels", [](Arguments& args) {
    const auto levels = args.matrix<const uint8_t>();
    transpose<uint8_t>(levels, args.matrix<uint8_t>(levels.cols, levels.rows));
  });
}

} // namespace ulmus
