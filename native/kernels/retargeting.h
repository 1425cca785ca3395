// The target steps of the margin classifiers. Every label is below the number of columns.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "kernels/elementwise.h"

namespace ulmus {

// Moves each row to the nearest with at least 1 for its class and at most 0 for the others.
inline void dragTargets(View<double> rows, const int32_t* labels) {
  forEachRow(rows, [&](size_t i) {
    double* const row = rows[i];
    const double own = row[labels[i]];
    for (size_t j = 0; j < rows.cols; ++j) row[j] = std::min(row[j], 0.0);
    row[labels[i]] = std::max(own, 1.0);
  });
}

// The a that minimises weight (a - start)^2 + sum max(rival - a, 0)^2. Each sweep is a Newton step
// from below that drops at least one rival, so nothing needs sorting.
inline double bestShift(const double* rivals, size_t count, double start, double weight) {
  double shift = start;
  for (size_t sweep = 0; sweep < count; ++sweep) {
    double total = weight * start, share = weight;
    for (size_t j = 0; j < count; ++j) {
      const bool active = rivals[j] > shift;
      total += active ? rivals[j] : 0;
      share += active;
    }
    if (!(total / share > shift)) break;
    shift = total / share;
  }
  return shift;
}

// Moves a row to targets of 1 + a for its class and at most a for the others, with the a that
// minimises the squared distance plus pull (a - centre)^2.
inline void shiftRow(double* row, size_t classes, size_t label, double pull, double centre) {
  const double start = (row[label] - 1 + pull * centre) / (1 + pull);
  row[label] = start; // no shift is below the start, so the row's own class is never a rival
  const double shift = bestShift(row, classes, start, 1 + pull);
  for (size_t j = 0; j < classes; ++j) row[j] = std::min(row[j], shift);
  row[label] = 1 + shift;
}

// The same for each row, with a centre for each class.
inline void shiftTargets(View<double> rows, const int32_t* labels, double pull,
                         const double* centres) {
  forEachRow(rows, [&](size_t i) {
    shiftRow(rows[i], rows.cols, size_t(labels[i]), pull, centres[labels[i]]);
  });
}

// Shortens each row that is longer than `length`.
inline void clipRows(View<double> rows, double length) {
  forEachRow(rows, [&](size_t i) {
    const double norm = std::sqrt(std::inner_product(rows[i], rows[i] + rows.cols, rows[i], 0.0));
    if (!(norm > length)) return;
    for (size_t j = 0; j < rows.cols; ++j) rows[i][j] *= length / norm;
  });
}

// For a step `from` -> `to` whose predecessor ended at `last`, under optional row weights:
// |to - from|^2, |to|^2 and (to - from) . (to - last).
inline std::array<double, 3> measureStep(View<const double> from, View<const double> to,
                                         View<const double> last, const double* weights) {
  const Tiling parts = rowTiling(to.rows, 3 * to.cols);
  std::vector<std::array<double, 3>> sums(parts.count());
  parallelFor(parts, [&](Range rows) {
    double step = 0, size = 0, agreement = 0;
    for (size_t i = rows.begin; i < rows.end(); ++i) {
      const double weight = weights ? weights[i] : 1;
      for (size_t j = 0; j < to.cols; ++j) {
        const double change = to[i][j] - from[i][j];
        step += weight * change * change;
        size += weight * to[i][j] * to[i][j];
        agreement += weight * change * (to[i][j] - last[i][j]);
      }
    }
    sums[rows.begin / parts.step] = {step, size, agreement};
  });
  std::array<double, 3> total{};
  for (const auto& part : sums) {
    for (size_t k = 0; k < total.size(); ++k) total[k] += part[k];
  }
  return total;
}

} // namespace ulmus
