#include "kernels/image_nodes.h"

#include <cmath>

namespace ulmus {
namespace {

template <class T> void frameLine(const Frame& frame, const T* from, size_t width, int16_t* to) {
  const size_t depth = frame.kept.size(), shrink = frame.shrink;
  for (size_t c = 0; c < depth; ++c) {
    const T* const channel = from + frame.kept[c];
    for (size_t x = 0; x < width; ++x) {
      double sum = 0;
      for (size_t i = 0; i < shrink; ++i) {
        for (size_t j = 0; j < shrink; ++j)
          sum += double(channel[(i * frame.width + x * shrink + j) * frame.channels]);
      }
      const double value = (sum - frame.shift[c]) * frame.factor[c];
      // In this order of arguments, NaN is held too. Truncation rounds down only above zero.
      const double held = std::min(Frame::kGreatest, std::max(Frame::kLeast, value));
      to[x * depth + c] = int16_t(int32_t(held + (0.5 - Frame::kLeast)) + int32_t(Frame::kLeast));
    }
  }
}

// The frame of one row, in storage that this thread's next call reuses. One number follows it,
// since the filters read pairs.
const int16_t* frameOf(const Frame& frame, const Input& input, size_t row) {
  thread_local Buffer<int16_t> buffer;
  int16_t* const data = buffer.reserve(frame.size() + 1);
  data[frame.size()] = 0;
  const View<int16_t> lines(data, frame.frameHeight, frame.lineSize());
  const size_t width = frame.width / frame.shrink, height = frame.height / frame.shrink;
  const size_t depth = frame.kept.size(), top = (lines.rows - height) / 2;
  const size_t begin = (frame.frameWidth - width) / 2 * depth, end = begin + width * depth;
  for (size_t y = 0; y < height; ++y) {
    int16_t* const line = lines[top + y];
    const size_t first = y * frame.shrink * frame.width * frame.channels;
    std::visit([&](auto rows) { frameLine(frame, rows[row] + first, width, line + begin); }, input);
    for (size_t k = begin; k-- > 0;) line[k] = line[k + depth];
    for (size_t k = end; k < lines.cols; ++k) line[k] = line[k - depth];
  }
  for (size_t y = 0; y < lines.rows; ++y) {
    const size_t nearest = std::clamp(y, top, top + height - 1);
    if (nearest != y) std::copy_n(lines[nearest], lines.cols, lines[y]);
  }
  return data;
}

// The filters in groups, each laid out as FilterGroup describes.
class FilterBank {
public:
  explicit FilterBank(const ImageNodes& nodes)
      : nodes_(nodes), span_(nodes.patch * nodes.frame.kept.size()), pairs_(divideUp(span_, 2)),
        thresholds_(roundUp(nodes.filters, kFilterGroup)), words_(startOf(thresholds_.size())) {
    std::copy_n(nodes.thresholds, nodes.filters, thresholds_.begin());
    for (size_t f = 0; f < nodes.filters; ++f) {
      uint32_t* const words = &words_[startOf(f - f % kFilterGroup) + f % kFilterGroup];
      for (size_t line = 0; line < nodes.patch; ++line) {
        for (size_t k = 0; k < span_; ++k) {
          const uint32_t tap = uint16_t(nodes.taps[(f * nodes.patch + line) * span_ + k]);
          words[(line * pairs_ + k / 2) * kFilterGroup] |= tap << (16 * (k % 2));
        }
      }
    }
  }

  FilterGroup from(size_t filter) const {
    return {&words_[startOf(filter)], nodes_.patch, pairs_, &thresholds_[filter]};
  }

private:
  size_t startOf(size_t filter) const { return filter * nodes_.patch * pairs_; }

  const ImageNodes& nodes_;
  size_t span_, pairs_;
  std::vector<int32_t> thresholds_;
  std::vector<uint32_t> words_;
};

// Both signs of a group of filters.
constexpr size_t kMaps = 2 * kFilterGroup;

// The cells from the first to the last of non-zero weight, for each window.
std::vector<Range> supportsOf(View<const float> windows) {
  std::vector<Range> supports;
  for (size_t w = 0; w < windows.rows; ++w) {
    size_t begin = 0, end = windows.cols;
    while (begin + 1 < end && windows[w][begin] == 0) ++begin;
    while (begin + 1 < end && windows[w][end - 1] == 0) --end;
    supports.push_back({begin, end - begin});
  }
  return supports;
}

// Row w of `pooled` is the weighted sum of the rows of `cells` in window w.
void pool(View<const float> windows, const Range* supports, View<const float> cells,
          View<float> pooled) {
  vectorised([=] {
    for (size_t w = 0; w < windows.rows; ++w) {
      const size_t first = supports[w].begin;
      for (size_t j = 0; j < cells.cols; j += kMaps) {
        float sums[kMaps];
        for (size_t k = 0; k < kMaps; ++k) sums[k] = windows[w][first] * cells[first][j + k];
        for (size_t cell = first + 1; cell < supports[w].end(); ++cell) {
          for (size_t k = 0; k < kMaps; ++k) sums[k] += windows[w][cell] * cells[cell][j + k];
        }
        for (size_t k = 0; k < kMaps; ++k) pooled[w][j + k] = sums[k];
      }
    }
  });
}

class Convolution {
public:
  explicit Convolution(const ImageNodes& nodes)
      : nodes_(nodes), bank_(nodes), down_(supportsOf(nodes.down)),
        across_(supportsOf(nodes.across)) {}

  // The windows are separable: each line of cells is pooled across, and then the lines down.
  void apply(const int16_t* pixels, float* values) const {
    thread_local Buffer<float> buffer;
    const View<const float> down = nodes_.down, across = nodes_.across;
    const size_t width = across.rows * kMaps, line = nodes_.frame.lineSize();
    float* const storage = buffer.reserve(across.cols * kMaps + (down.cols + down.rows) * width);
    const View<float> cells(storage, across.cols, kMaps),
        lines(cells[cells.rows], down.cols, width), pooled(lines[lines.rows], down.rows, width);
    const size_t maps = 2 * down.rows * across.rows;
    const Tiling groups{nodes_.filters, kFilterGroup};
    for (size_t index = 0; index < groups.count(); ++index) {
      const Range group = groups[index];
      for (size_t y = 0; y < lines.rows; ++y) {
        const PixelLines from{pixels + 2 * y * line, line, nodes_.frame.kept.size()};
        instructionSet().rectifyCells(bank_.from(group.begin), from, cells);
        pool(across, across_.data(), cells, {lines[y], across.rows, kMaps});
      }
      pool(down, down_.data(), lines, pooled);
      takeRoots({pooled.data, maps, kFilterGroup},
                View<float>(values, maps, nodes_.filters).colRange(group));
    }
  }

private:
  static void takeRoots(View<const float> from, View<float> to) {
    vectorised([=] {
      for (size_t i = 0; i < to.rows; ++i) {
        for (size_t f = 0; f < to.cols; ++f) to[i][f] = std::sqrt(from[i][f]);
      }
    });
  }

  const ImageNodes& nodes_;
  FilterBank bank_;
  std::vector<Range> down_, across_;
};

} // namespace

void framePixels(const Frame& frame, const Input& input, View<float> pixels) {
  parallelFor(rowTiling(pixels.rows, columnCount(input)), [&](Range rows) {
    for (size_t i = rows.begin; i < rows.end(); ++i)
      std::copy_n(frameOf(frame, input, i), pixels.cols, pixels[i]);
  });
}

void imageFeatures(const ImageNodes& nodes, const Input& input, const FeatureRows& features) {
  const Convolution convolution(nodes);
  const double cost =
      double(nodes.frame.size()) * double(nodes.patch * nodes.patch * nodes.filters);
  mapRows(rowCount(input), nodes.count(), cost, features, [&](size_t row, float* values) {
    convolution.apply(frameOf(nodes.frame, input, row), values);
  });
}

} // namespace ulmus
