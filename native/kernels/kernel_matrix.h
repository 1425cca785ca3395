// The steps of a kernel fit that touch only the lower triangle of the kernel matrix.
#pragma once

#include "kernels/forward.h"
#include "linalg/blas.h"
#include "runtime/buffer.h"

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

// The diagonal of inverse(L L'). Entry i is |inverse(L) e_i|^2, and that vector is zero before
// place i, so all of them cost as much as the factor did.
inline void inverseDiagonal(View<const double> lower, double* diagonal) {
  parallelFor(Tiling{lower.rows, 192}, [&](Range rows) {
    const Range tail{rows.begin, lower.rows - rows.begin};
    Buffer<double> buffer;
    const View<double> units(buffer.reserve(rows.size * tail.size), rows.size, tail.size);
    fillZero(units);
    for (size_t i = 0; i < rows.size; ++i) units[i][i] = 1;
    blas::trsm(lower.block(tail, tail), Op::Transposed, units);
    for (size_t i = 0; i < rows.size; ++i) {
      diagonal[rows.begin + i] = blas::dot(units[i], units[i], tail.size);
    }
  });
}

} // namespace ulmus
