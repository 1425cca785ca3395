// Passes over a kernel matrix.
#pragma once

#include "kernels/elementwise.h"
#include "kernels/forward.h"

namespace ulmus {

// features[i][j] for j <= i, and a narrow band above the diagonal. The rest is never written,
// so the system need not back it with memory.
inline void computeLowerFeatures(const Layer& layer, const LayerInput& input,
                                 View<double> features) {
  const Tiling strips{features.rows, 256};
  for (size_t index = 0; index < strips.count(); ++index) {
    const Range rows = strips[index], nodes{0, rows.end()};
    Layer leading = layer;
    leading.nodes = nodes.size;
    std::visit([&](auto weights) { leading.weights = weights.colRange(nodes); }, layer.weights);
    const auto strip =
        std::visit([&](auto view) { return LayerInput(view.rowRange(rows)); }, input);
    computeFeatures(leading, strip, features.block(rows, nodes));
  }
}

// Turns each value k = exp(-d) of the Laplace kernel into k / d, by which a difference is
// multiplied in its gradient. At a distance of about 0 there is no gradient.
inline void laplaceSlopes(View<double> values) {
  forEachRow(values, [&](size_t i) {
    for (size_t j = 0; j < values.cols; ++j) {
      const double k = values[i][j];
      values[i][j] = k > 0 && k < 1 - 1e-5 ? k / -std::log(k) : 0;
    }
  });
}

} // namespace ulmus
