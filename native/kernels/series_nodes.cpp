#include "kernels/series_nodes.h"

#include <array>
#include <cmath>
#include <limits>

namespace ulmus {
namespace {

constexpr size_t kFilters = SeriesFilters::kFilters, kTaps = SeriesFilters::kTaps;
// Loops run over whole blocks of this many moments, so that they need no scalar ending.
constexpr size_t kBlock = 16;

// The taps of weight 2, for each filter.
constexpr auto kHeavyTaps = [] {
  std::array<std::array<size_t, 3>, kFilters> taps{};
  size_t next = 0;
  for (size_t a = 0; a < kTaps; ++a) {
    for (size_t b = a + 1; b < kTaps; ++b) {
      for (size_t c = b + 1; c < kTaps; ++c) taps[next++] = {a, b, c};
    }
  }
  return taps;
}();

// One series. A response is three times the sum of three taps less the sum of all nine, which the
// filters of a dilation share.
class Series {
public:
  void load(const SeriesFilters& filters, const Input& input, size_t row) {
    // Sums of such values stay finite.
    constexpr double kLimit = 1e20;
    filters_ = &filters;
    const size_t length = filters.length, channels = filters.channels;
    const size_t room = roundUp(length, kBlock), line = room + 2 * margin();
    values_ = {storage_.reserve(channels * (line + room) + room + kBlock), channels, line};
    totals_ = {values_[channels], channels, room};
    responses_ = totals_[channels];
    fillZero(values_);
    const auto scale = [&](auto rows) {
      for (size_t c = 0; c < channels; ++c) {
        for (size_t t = 0; t < length; ++t) {
          const double x = rows[row][filters.interleaved ? t * channels + c : c * length + t];
          const double scaled = (x - filters.shift[c]) * filters.factor[c];
          // In this order of arguments, NaN is held too.
          values_[c][margin() + t] = float(std::min(kLimit, std::max(-kLimit, scaled)));
        }
      }
    };
    std::visit(scale, input);
  }

  void dilate(size_t dilation) {
    dilation_ = dilation;
    const size_t room = totals_.cols;
    for (size_t c = 0; c < totals_.rows; ++c) {
      const float* const first = tap(c, 0);
      float* __restrict const total = totals_[c];
      for (size_t t = 0; t < room; ++t) {
        float sum = first[t];
        for (size_t k = 1; k < kTaps; ++k) sum += first[t + k * dilation];
        total[t] = sum;
      }
    }
  }

  // Of a unit of the present dilation, at every moment. A block of free room follows them.
  float* responses(size_t unit) const {
    const auto& heavy = kHeavyTaps[unit % kFilters];
    const size_t room = totals_.cols;
    bool started = false;
    for (size_t c = 0; c < totals_.rows; ++c) {
      if (!filters_->summed[unit][c]) continue;
      const float *x = tap(c, heavy[0]), *y = tap(c, heavy[1]), *z = tap(c, heavy[2]);
      const float* const total = totals_[c];
      float* __restrict const to = responses_;
      for (size_t t = 0; t < room; ++t) {
        const float response = 3 * (x[t] + y[t] + z[t]) - total[t];
        to[t] = started ? to[t] + response : response;
      }
      started = true;
    }
    if (!started) std::fill_n(responses_, room, 0.0f);
    return responses_;
  }

private:
  size_t margin() const { return filters_->length / 2; }
  const float* tap(size_t channel, size_t k) const {
    return values_[channel] + (margin() + k * dilation_ - kTaps / 2 * dilation_);
  }

  const SeriesFilters* filters_ = nullptr;
  size_t dilation_ = 1;
  Buffer<float> storage_;
  View<float> values_, totals_;
  float* responses_ = nullptr;
};

// Compares the responses with up to `Width` biases in each pass. The block after them must lie
// below every bias.
template <size_t Width = 4>
void sharesAbove(const float* responses, size_t count, const float* biases, size_t nodes,
                 float* shares) {
  const size_t room = roundUp(count, kBlock);
  for (; nodes >= Width; nodes -= Width, biases += Width, shares += Width) {
    int32_t above[Width] = {};
    for (size_t t = 0; t < room; ++t) {
      for (size_t k = 0; k < Width; ++k) above[k] -= responses[t] > biases[k] ? -1 : 0;
    }
    for (size_t k = 0; k < Width; ++k) shares[k] = float(above[k]) / float(count);
  }
  if constexpr (Width > 1) sharesAbove<Width - 1>(responses, count, biases, nodes, shares);
}

void computeShares(const SeriesFilters& filters, Series& series, const float* biases,
                   float* shares) {
  for (size_t d = 0; d < filters.dilations.size(); ++d) {
    const size_t dilation = size_t(filters.dilations[d]), nodes = size_t(filters.biasCounts[d]);
    series.dilate(dilation);
    for (size_t f = 0; f < kFilters; ++f, biases += nodes, shares += nodes) {
      const size_t skipped = (d + f) % 2 * (kTaps / 2) * dilation;
      const size_t count = filters.length - 2 * skipped;
      float* const responses = series.responses(d * kFilters + f) + skipped;
      std::fill_n(responses + count, kBlock, -std::numeric_limits<float>::infinity());
      sharesAbove(responses, count, biases, nodes, shares);
    }
  }
}

// Between the two nearest values, which it reorders.
float quantile(float* values, size_t count, double share) {
  const double place = share * double(count - 1);
  float* const low = values + std::min(size_t(place), count - 2);
  std::nth_element(values, low, values + count);
  const float high = *std::min_element(low + 1, values + count);
  return *low + float(place - double(low - values)) * (high - *low);
}

} // namespace

void seriesBiases(const SeriesFilters& filters, const Input& input, const int32_t* examples,
                  float* biases) {
  const double goldenRatio = (1 + std::sqrt(5.0)) / 2;
  parallelFor(filters.dilations.size(), [&](size_t d) {
    const auto counts = filters.biasCounts.begin();
    size_t node = kFilters * std::accumulate(counts, counts + ptrdiff_t(d), size_t{0});
    thread_local Series series;
    for (size_t unit = d * kFilters; unit < (d + 1) * kFilters; ++unit) {
      series.load(filters, input, size_t(examples[unit]));
      series.dilate(size_t(filters.dilations[d]));
      float* const responses = series.responses(unit);
      for (int32_t k = 0; k < filters.biasCounts[d]; ++k, ++node) {
        const double share = std::fmod(double(node + 1) * goldenRatio, 1);
        biases[node] = quantile(responses, filters.length, share);
      }
    }
  });
}

void seriesFeatures(const SeriesFilters& filters, const float* biases, const Input& input,
                    const FeatureRows& features) {
  const double cost = double(filters.nodes()) * double(filters.length + 128);
  mapRows(rowCount(input), filters.nodes(), cost, features, [&](size_t row, float* shares) {
    thread_local Series series;
    series.load(filters, input, row);
    vectorised([&, &own = series] { computeShares(filters, own, biases, shares); });
  });
}

} // namespace ulmus
