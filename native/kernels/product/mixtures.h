// Random directions across a few inputs, binned so that a search can treat them as variables.
#pragma once

#include <numeric>

#include "kernels/product/block.h"

namespace ulmus {
namespace {

class Mixtures {
public:
  // Only the listed blocks of rows are binned.
  Mixtures(std::vector<Split> directions, View<const float> columns,
           const std::vector<uint32_t>& blocks)
      : directions_(std::move(directions)), places_(blocks.size()),
        centres_(std::clamp<size_t>(blocks.size() / 2, 16, 64)) {
    const float step = 2 * kReach / float(centres_.size());
    for (size_t b = 0; b < centres_.size(); ++b) centres_[b] = (float(b) + 0.5f) * step - kReach;
    std::iota(places_.begin(), places_.end(), 0u);
    for (Split& direction : directions_) standardise(direction, columns, blocks);
    uint8_t* const bins = bins_.reserve(size() * blocks.size() * kBlock);
    forBlocks(blocks.size(), [&](Range part) {
      typedef int32_t Whole __attribute__((vector_size(sizeof(Lanes))));
      typedef uint8_t Bytes __attribute__((vector_size(kBlock)));
      const Lanes last = Floats::splat(float(centres_.size() - 1));
      for (size_t m = 0; m < size(); ++m) {
        const Split direction = directions_[m];
        for (size_t b = part.begin; b < part.end(); ++b) {
          const Lanes z = (argumentOf(direction, columns, blocks[b]) + kReach) * (1 / step);
          const Whole whole = __builtin_convertvector(smaller(larger(z, Lanes{}), last), Whole);
          const Bytes bytes = __builtin_convertvector(whole, Bytes);
          std::memcpy(bins + (m * blocks.size() + b) * kBlock, &bytes, kBlock);
        }
      }
    });
  }

  size_t size() const { return directions_.size(); }
  const Split& direction(size_t m) const { return directions_[m]; }
  Variable variable(size_t m) const {
    return {0, centres_.size(), false, bins_.data() + m * places_.size() * kBlock, centres_.data()};
  }
  // Where each of the listed blocks lies among a variable's bins.
  const uint32_t* places() const { return places_.data(); }

private:
  // The bins are equal, and reach this far to either side of 0.
  static constexpr float kReach = 3;

  // To mean 0 and variance 1 on a few blocks. The difference of two like inputs is then as finely
  // binned as their sum.
  static void standardise(Split& direction, View<const float> columns,
                          const std::vector<uint32_t>& blocks) {
    const size_t count = std::min<size_t>(blocks.size(), 16);
    Lanes sums{}, squares{};
    for (size_t b = 0; b < count; ++b) {
      const Lanes z = argumentOf(direction, columns, blocks[b * blocks.size() / count]);
      sums += z;
      squares += z * z;
    }
    const double rows = double(count * kBlock), mean = totalOf(sums) / rows;
    const double variance = totalOf(squares) / rows - mean * mean;
    if (!(variance > 1e-8 && variance < 1e30)) return;
    direction.offset = float(-mean / std::sqrt(variance));
    for (size_t t = 0; t < direction.terms; ++t) direction.slopes[t] /= float(std::sqrt(variance));
  }

  std::vector<Split> directions_;
  std::vector<uint32_t> places_;
  std::vector<float> centres_;
  Buffer<uint8_t> bins_;
};

} // namespace
} // namespace ulmus
