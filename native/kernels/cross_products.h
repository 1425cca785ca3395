// The targets' part of the normal equations, for one block of rows at a time.
#pragma once

#include <vector>

#include "kernels/statistics.h"
#include "linalg/blas.h"

namespace ulmus {

class CrossProducts {
public:
  CrossProducts(const Targets& targets, double scale, const Statistics& statistics)
      : targets_(targets), scale_(scale), statistics_(statistics) {}

  // Takes the block's targets, and adds their totals.
  void begin(const std::vector<size_t>& rows, const double* weights) {
    const size_t width = targets_.width;
    weights_ = weights;
    weighted_ = {storage_.reserve(rows.size() * (width + 1)), rows.size(), width + 1};
    std::vector<double> sums(width + 1), squares(width + 1);
    for (size_t i = 0; i < rows.size(); ++i) {
      for (size_t k = 0; k <= width; ++k) {
        const double t = k < width ? targets_.at(rows[i], k) - statistics_.targetOrigin[k] : 1;
        sums[k] += weighted_[i][k] = weights[i] * t;
        squares[k] += weighted_[i][k] * t;
      }
    }
    for (size_t k = 0; k <= width; ++k) {
      statistics_.totals[0][k] += scale_ * sums[k];
      statistics_.totals[1][k] += scale_ * squares[k];
    }
    // A label that is no class gets the spare row of the class sums.
    classes_.clear();
    for (size_t i = 0; targets_.labels && i < rows.size(); ++i) {
      classes_.push_back(std::min(size_t(targets_.labels[rows[i]]), width));
    }
  }

  // Adds the features of some of the block's rows. Threads may add different nodes at once.
  template <class T> void add(View<T> features, Range rows, Range nodes) const {
    if (targets_.labels) return addByClass(features, rows, nodes);
    targets_.width < 3 ? addByRows(features, rows, nodes) : addByProduct(features, rows, nodes);
  }

private:
  template <class T>
  static void addShifted(double* sum, double factor, const T* row, const double* origin,
                         size_t count) {
    for (size_t j = 0; j < count; ++j) sum[j] += factor * (double{row[j]} - origin[j]);
  }

  // With one-hot targets, w t h' is the sum over each class, less targetOrigin times the sum over
  // all.
  template <class T> void addByClass(View<T> features, Range rows, Range nodes) const {
    thread_local Buffer<double> buffer;
    const size_t width = targets_.width;
    const View<double> sums(buffer.reserve((width + 1) * nodes.size), width + 1, nodes.size);
    const View<double> cross = statistics_.cross.colRange(nodes);
    fillZero(sums);
    vectorised([=, scale = scale_, classes = &classes_[rows.begin], weights = weights_ + rows.begin,
                origin = statistics_.origin + nodes.begin,
                targetOrigin = statistics_.targetOrigin] {
      for (size_t i = 0; i < rows.size; ++i) {
        addShifted(sums[classes[i]], weights[i], features[i], origin, nodes.size);
      }
      double* const all = sums[width];
      for (size_t k = 0; k < width; ++k) {
        for (size_t j = 0; j < nodes.size; ++j) all[j] += sums[k][j];
      }
      for (size_t k = 0; k <= width; ++k) {
        const double share = k < width ? targetOrigin[k] : 0;
        for (size_t j = 0; j < nodes.size; ++j)
          cross[k][j] += scale * (sums[k][j] - share * all[j]);
      }
    });
  }

  // A matrix product does not repay its packing for one or two targets.
  template <class T> void addByRows(View<T> features, Range rows, Range nodes) const {
    thread_local Buffer<double> buffer;
    vectorised([=, scale = scale_, sum = buffer.reserve(nodes.size),
                weighted = weighted_.rowRange(rows), origin = statistics_.origin + nodes.begin,
                cross = statistics_.cross.colRange(nodes)] {
      for (size_t k = 0; k < cross.rows; ++k) {
        std::fill_n(sum, nodes.size, 0.0);
        for (size_t i = 0; i < rows.size; ++i)
          addShifted(sum, weighted[i][k], features[i], origin, nodes.size);
        for (size_t j = 0; j < nodes.size; ++j) cross[k][j] += scale * sum[j];
      }
    });
  }

  template <class T> void addByProduct(View<T> features, Range rows, Range nodes) const {
    constexpr size_t kRowsPerPass = 64;
    thread_local Buffer<double> buffer;
    const Tiling passes{rows.size, kRowsPerPass};
    for (size_t pass = 0; pass < passes.count(); ++pass) {
      const Range part = passes[pass];
      const View<double> shifted(buffer.reserve(part.size * features.stride), part.size, nodes.size,
                                 features.stride);
      vectorised([=, from = features.rowRange(part), origin = statistics_.origin + nodes.begin] {
        for (size_t i = 0; i < from.rows; ++i) {
          for (size_t j = 0; j < from.cols; ++j) shifted[i][j] = double{from[i][j]} - origin[j];
        }
      });
      blas::gemm(scale_, weighted_.rowRange({rows.begin + part.begin, part.size}), Op::Transposed,
                 shifted, Op::Plain, 1, statistics_.cross.colRange(nodes));
    }
  }

  const Targets& targets_;
  const double scale_;
  const Statistics& statistics_;
  const double* weights_ = nullptr;
  Buffer<double> storage_;
  View<double> weighted_; // the rows w t
  std::vector<size_t> classes_;
};

} // namespace ulmus
