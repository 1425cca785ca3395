// A sparse square matrix Z, as a list of equal length for each row.
#pragma once

#include <cstdint>

#include "linalg/blas.h"

namespace ulmus {

// Fills the end of a list that has fewer entries than the others.
constexpr int32_t kNoNeighbour = -1;

struct SparseGraph {
  View<const int32_t> neighbours;
  View<const double> weights;

  template <class Visit> void forEachEdge(size_t i, Visit visit) const {
    for (size_t a = 0; a < neighbours.cols && neighbours[i][a] != kNoNeighbour; ++a)
      visit(size_t(neighbours[i][a]), weights[i][a]);
  }
};

// out = x - Z x
inline void graphResiduals(SparseGraph graph, View<const double> x, View<double> out) {
  parallelFor(rowTiling(x.rows, x.cols * (1 + graph.weights.cols)), [&](Range rows) {
    copy(x.rowRange(rows), out.rowRange(rows));
    for (size_t i = rows.begin; i < rows.end(); ++i) {
      graph.forEachEdge(i, [&](size_t j, double weight) {
        for (size_t k = 0; k < x.cols; ++k) out[i][k] -= weight * x[j][k];
      });
    }
  });
}

// out += (the Laplacian of Z + Z') x. An edge writes to two rows, so tasks take columns.
inline void addLaplacianProduct(SparseGraph graph, View<const double> x, View<double> out) {
  parallelFor(Tiling{x.cols, 64}, [&](Range columns) {
    for (size_t i = 0; i < x.rows; ++i) {
      graph.forEachEdge(i, [&](size_t j, double weight) {
        for (size_t k = columns.begin; k < columns.end(); ++k) {
          const double flow = weight * (x[i][k] - x[j][k]);
          out[i][k] += flow;
          out[j][k] -= flow;
        }
      });
    }
  });
}

} // namespace ulmus
