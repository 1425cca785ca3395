// Features that are held as bytes. The level 1 .. 255 stands for the feature level / 256.
#pragma once

#include <cstdint>
#include <variant>

#include "linalg/view.h"
#include "runtime/buffer.h"
#include "runtime/monitor.h"
#include "runtime/vectorised.h"

namespace ulmus {

// The value v of node j gets the level nearest to gain[j] v + offset[j].
struct RoundedFeatures {
  const float* gain;
  const float* offset;
  View<uint8_t> levels;
};

// Where a kernel's rows go: they are kept as they are, or rounded to levels.
using FeatureRows = std::variant<View<float>, RoundedFeatures>;

inline void storeRow(const float* values, size_t row, View<float> to) {
  std::copy_n(values, to.cols, to[row]);
}

// Takes over the values. The compiler vectorises the two loops only while they are apart.
inline void storeRow(float* values, size_t row, RoundedFeatures to) {
  vectorised([=, nodes = to.levels.cols, levels = to.levels[row]] {
    // In this order of arguments, NaN becomes a level too.
    for (size_t j = 0; j < nodes; ++j)
      values[j] = std::min(255.0f, std::max(1.0f, to.gain[j] * values[j] + to.offset[j]));
    for (size_t j = 0; j < nodes; ++j) levels[j] = uint8_t(int32_t(values[j] + 0.5f));
  });
}

// Calls compute(row, values) for every row, in parallel, and stores the `nodes` values that it
// writes. A row takes about `cost` operations.
template <class Compute>
void mapRows(size_t rows, size_t nodes, double cost, const FeatureRows& features, Compute compute) {
  constexpr double kCostPerTask = 2e7;
  constexpr size_t kTasksPerReport = 128;
  const size_t step = size_t(kCostPerTask / (cost + 1)) + 1;
  const Tiling rounds{rows, step * kTasksPerReport};
  for (size_t round = 0; round < rounds.count(); ++round) {
    parallelFor(Tiling{rounds[round].size, step}, [&](Range part) {
      thread_local Buffer<float> buffer;
      float* const values = buffer.reserve(nodes);
      for (size_t i = part.begin; i < part.end(); ++i) {
        const size_t row = rounds[round].begin + i;
        compute(row, values);
        std::visit([&](auto to) { storeRow(values, row, to); }, features);
      }
    });
    reportProgress(double(round + 1) / double(rounds.count()));
  }
}

// outputs = H weights', where `weights` has a row for each output. Float32 sums run over a short
// tile only, and are then added in float64.
void multiplyLevels(View<const uint8_t> levels, View<const double> weights, bool inFloat32,
                    View<double> outputs);

// cross = targets' H, with sums as above.
void crossLevels(View<const uint8_t> levels, View<const double> targets, bool inFloat32,
                 View<double> cross);

} // namespace ulmus
