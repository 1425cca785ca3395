// The lower triangle of a kernel matrix.
#pragma once

#include "kernels/forward.h"

namespace ulmus {

// features[i][j] for j <= i, and a narrow band above the diagonal. The rest is never written,
// so the system need not back it with memory.
inline void computeLowerFeatures(const Layer& layer, const Input& input, View<double> features) {
  const Tiling strips{features.rows, 256};
  for (size_t index = 0; index < strips.count(); ++index) {
    const Range rows = strips[index], nodes{0, rows.end()};
    Layer leading = layer;
    leading.nodes = nodes.size;
    std::visit([&](auto weights) { leading.weights = weights.colRange(nodes); }, layer.weights);
    const Input strip = std::visit([&](auto view) { return Input(view.rowRange(rows)); }, input);
    computeFeatures(leading, strip, features.block(rows, nodes));
  }
}

} // namespace ulmus
