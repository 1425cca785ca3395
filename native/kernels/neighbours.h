// Exact nearest neighbours, from tiles of inner products.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "kernels/elementwise.h"
#include "kernels/sparse_graph.h"
#include "linalg/small_solve.h"

namespace ulmus {

// Points as their coordinates, or as the square matrix of their inner products.
struct Points {
  View<const double> data;
  bool products;

  double dot(size_t i, size_t j) const {
    return products ? data[i][j] : blas::dot(data[i], data[j], data.cols);
  }
  std::vector<double> squaredNorms() const {
    std::vector<double> norms(data.rows);
    for (size_t i = 0; i < data.rows; ++i) norms[i] = dot(i, i);
    return norms;
  }
};

// Calls visit(i, j, squared distance) for each query i and reference j. One task has all of a
// query's calls, with j ascending. Points given as products can only be compared with themselves.
template <class Visit> void forEachDistance(Points queries, Points references, Visit visit) {
  const std::vector<double> queryNorms = queries.squaredNorms(), norms = references.squaredNorms();
  const Tiling columns{references.data.rows, 512};
  parallelFor(Tiling{queries.data.rows, 128}, [&](Range rows) {
    std::vector<double> storage(rows.size * std::min(columns.step, columns.length));
    for (size_t tile = 0; tile < columns.count(); ++tile) {
      const Range others = columns[tile];
      const View<double> dots(storage.data(), rows.size, others.size);
      if (queries.products) {
        copy(queries.data.block(rows, others), dots);
      } else {
        blas::gemm(1, queries.data.rowRange(rows), Op::Plain, references.data.rowRange(others),
                   Op::Transposed, 0, dots);
      }
      for (size_t i = rows.begin; i < rows.end(); ++i) {
        const double* const row = dots[i - rows.begin];
        for (size_t j = others.begin; j < others.end(); ++j)
          visit(i, j, queryNorms[i] + norms[j] - 2 * row[j - others.begin]);
      }
    }
  });
}

// Lists the nearest other points of each, nearest first; of equals, the earlier comes first.
inline void nearestNeighbours(Points points, View<int32_t> neighbours) {
  const size_t count = neighbours.cols;
  if (count == 0) return;
  std::vector<double> storage(neighbours.rows * count, std::numeric_limits<double>::infinity());
  const View<double> distances(storage.data(), neighbours.rows, count);
  std::fill_n(neighbours.data, storage.size(), kNoNeighbour);
  forEachDistance(points, points, [&](size_t i, size_t j, double distance) {
    if (!(distance < distances[i][count - 1]) || i == j) return;
    size_t place = count - 1;
    for (; place > 0 && distance < distances[i][place - 1]; --place) {
      distances[i][place] = distances[i][place - 1];
      neighbours[i][place] = neighbours[i][place - 1];
    }
    distances[i][place] = distance;
    neighbours[i][place] = int32_t(j);
  });
}

// scores[i][k] = minus the squared distance from query i to the nearest reference of class k.
// A class without references scores 1 below the worst of the others.
inline void nearestClassScores(View<const double> queries, View<const double> references,
                               const int32_t* labels, View<double> scores) {
  if (scores.empty()) return;
  constexpr double kUnseen = -std::numeric_limits<double>::infinity();
  std::fill_n(scores.data, scores.rows * scores.cols, kUnseen);
  forEachDistance({queries, false}, {references, false}, [&](size_t i, size_t j, double distance) {
    double& score = scores[i][labels[j]];
    if (!(-distance <= score)) score = -distance;
  });
  std::vector<bool> seen(scores.cols);
  for (size_t j = 0; j < references.rows; ++j) seen[size_t(labels[j])] = true;
  forEachRow(scores, [&](size_t i) {
    double worst = 0;
    for (size_t k = 0; k < scores.cols; ++k) worst = std::min(worst, seen[k] ? scores[i][k] : 0);
    for (size_t k = 0; k < scores.cols; ++k) scores[i][k] = seen[k] ? scores[i][k] : worst - 1;
  });
}

// The weights, summing to 1, with which its neighbours best rebuild each point:
// (C + ridge trace(C) I) w = 1, where C_ab = (x - x_a) . (x - x_b). Every neighbour must exist.
inline void reconstructionWeights(Points points, View<const int32_t> neighbours, double ridge,
                                  View<double> weights) {
  const size_t count = neighbours.cols;
  parallelFor(Tiling{neighbours.rows, 64}, [&](Range rows) {
    std::vector<double> storage(count * count), toPoint(count);
    const View<double> local(storage.data(), count, count);
    for (size_t i = rows.begin; i < rows.end(); ++i) {
      const auto at = [&](size_t a) { return size_t(neighbours[i][a]); };
      const double own = points.dot(i, i);
      double trace = 0;
      for (size_t a = 0; a < count; ++a) {
        toPoint[a] = points.dot(i, at(a));
        for (size_t b = 0; b <= a; ++b)
          local[a][b] = own - toPoint[a] - toPoint[b] + points.dot(at(a), at(b));
        trace += local[a][a];
      }
      for (size_t a = 0; a < count; ++a) local[a][a] += ridge * trace;
      std::fill_n(weights[i], count, 1.0);
      // If the point and its neighbours coincide, the solve fails and the weights stay equal.
      solveSmall(local, weights[i]);
      const double total = std::accumulate(weights[i], weights[i] + count, 0.0);
      for (size_t a = 0; a < count; ++a) weights[i][a] /= total;
    }
  });
}

// Turns inner products into exp(-squared distance / width), given the squared norms.
inline void heatWeights(View<double> dots, const double* rowNorms, const double* columnNorms,
                        double width) {
  forEachRow(dots, [&](size_t i) {
    for (size_t j = 0; j < dots.cols; ++j)
      dots[i][j] = std::exp(std::min(2 * dots[i][j] - rowNorms[i] - columnNorms[j], 0.0) / width);
  });
}

} // namespace ulmus
