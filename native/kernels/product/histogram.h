// Scores ramps on one variable for eight parents at once, from sums over the bins of that variable.
// A pass over the rows then costs the same however many ramps are drawn.
#pragma once

#include "kernels/product/lanes.h"
#include "kernels/product/training.h"

namespace ulmus {
namespace {

// The most outputs that a search looks at.
constexpr size_t kSearchedOutputs = 8;
// The variables that share a pass over the rows.
constexpr size_t kHistogramsPerPass = 4;

// The rows that a search looks at, and the nodes of a level on them.
struct SearchRows {
  size_t blocks;
  size_t outputs;
  const float* terms;   // for each row: the curvature h, then a residual r for each output
  const Lanes* parents; // for each row: the value P of each parent
};

// A variable's bin for each of those rows: bins[places[block] * kBlock + lane].
struct BinnedRows {
  const uint8_t* bins;
  const uint32_t* places;
};

// For each bin, the sum of h P^2 and then of r P for each output.
template <size_t Outputs>
void addHistograms(SearchRows rows, const BinnedRows* variables, Lanes* const* histograms) {
  const size_t width = 1 + (Outputs > 0 ? Outputs : rows.outputs);
  Lanes* sums[kHistogramsPerPass];
  std::copy_n(histograms, kHistogramsPerPass, sums);
  for (size_t block = 0; block < rows.blocks; ++block) {
    const uint8_t* bins[kHistogramsPerPass];
    for (size_t v = 0; v < kHistogramsPerPass; ++v)
      bins[v] = variables[v].bins + size_t{variables[v].places[block]} * kBlock;
    for (size_t lane = 0, i = block * kBlock; lane < kBlock; ++lane, ++i) {
      const Lanes parent = rows.parents[i], weight = rows.terms[i * width] * parent * parent;
      Lanes* at[kHistogramsPerPass];
      for (size_t v = 0; v < kHistogramsPerPass; ++v) at[v] = sums[v] + bins[v][lane] * width;
      for (size_t k = 0; k < width; ++k) {
        const Lanes term = k == 0 ? weight : rows.terms[i * width + k] * parent;
        ULMUS_UNROLL
        for (size_t v = 0; v < kHistogramsPerPass; ++v) at[v][k] += term;
      }
    }
  }
}

// For each parent, the best ramp so far. It rises from bin `low` to bin `high`.
struct BestRamps {
  Lanes gain{}, low{}, high{};

  void offer(Lanes gains, Lanes from, Lanes to) {
    const auto better = gains > gain;
    gain = better ? gains : gain;
    low = better ? from : low;
    high = better ? to : high;
  }
};

class RampScorer {
public:
  // `tails` has room for one more bin than the histogram.
  RampScorer(const Lanes* histogram, size_t bins, size_t outputs, float ridge, Lanes* tails)
      : sums_(histogram), tails_(tails), bins_(bins), width_(1 + outputs), ridge_(ridge) {
    std::fill_n(tails + bins * width_, width_, Lanes{});
    for (size_t i = bins * width_; i-- > 0;) tails[i] = tails[i + width_] + histogram[i];
    for (size_t k = 1; k < width_; ++k) before_ += tails[k] * tails[k];
    before_ /= tails[0] + ridge;
  }

  // A ramp that is 0 up to the centre of bin `low`, and 1 from that of bin `high`.
  template <size_t Outputs> Lanes ramp(const float* centres, size_t low, size_t high) const {
    const size_t width = Outputs > 0 ? 1 + Outputs : width_;
    Lanes moments[1 + kSearchedOutputs];
    for (size_t k = 0; k < width; ++k) moments[k] = tails_[high * width + k];
    Lanes squares = moments[0];
    const float slope = 1 / (centres[high] - centres[low]);
    for (size_t b = low + 1; b < high; ++b) {
      const float a = (centres[b] - centres[low]) * slope;
      squares += a * a * sums_[b * width];
      for (size_t k = 0; k < width; ++k) moments[k] += a * sums_[b * width + k];
    }
    return gainOf(moments, squares);
  }

  // The ramp that is 1 from a bin on, and 0 before it.
  Lanes step(size_t bin) const { return gainOf(tails_ + bin * width_, tails_[bin * width_]); }

  // The ramp that is 1 in one bin of a category.
  Lanes category(size_t bin) const { return gainOf(sums_ + bin * width_, sums_[bin * width_]); }

private:
  // What a ridge fit on P a and P (1 - a) explains beyond one on P. `moments` are the histogram's
  // sums times a, and `squares` is the sum of h P^2 a^2.
  Lanes gainOf(const Lanes* moments, Lanes squares) const {
    const Lanes both = moments[0] - squares, first = squares + ridge_;
    const Lanes second = larger(tails_[0] - moments[0] - both, Lanes{}) + ridge_;
    Lanes explained{};
    for (size_t k = 1; k < width_; ++k) {
      const Lanes u = moments[k], v = tails_[k] - u;
      explained += u * u * second + v * v * first - 2 * u * v * both;
    }
    return explained / larger(first * second - both * both, ridge_ * first) - before_;
  }

  const Lanes *sums_, *tails_;
  size_t bins_, width_;
  float ridge_;
  Lanes before_{};
};

} // namespace
} // namespace ulmus
