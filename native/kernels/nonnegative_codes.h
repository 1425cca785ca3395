// Rebuilds each point y_i from the others: the z >= 0, z_i = 0, that minimises
// |y_i - sum_j z_j y_j|^2 + locality sum_j z_j |y_i - y_j|^2, by Lawson and Hanson's active set.
#pragma once

#include <vector>

#include "kernels/neighbours.h"

namespace ulmus {

// Solves one point after another, in the same storage.
class NonNegativeCoder {
public:
  NonNegativeCoder(View<const double> points, const double* norms, double locality)
      : points_(points), norms_(norms), locality_(locality), linear_(points.rows),
        gains_(points.rows), rebuilt_(points.cols) {}

  // Writes at most `width` entries. Independent points number at most their dimension.
  void code(size_t i, int32_t* neighbours, double* weights, size_t width) {
    // Half the objective is z'Kz / 2 - linear . z, for the inner products K.
    multiply(points_[i], linear_);
    for (size_t j = 0; j < points_.rows; ++j)
      linear_[j] -= locality_ / 2 * std::max(norms_[i] + norms_[j] - 2 * linear_[j], 0.0);
    linear_[i] = -std::numeric_limits<double>::infinity();
    leastGain_ = kLeastGain * norms_[i];
    active_.clear();
    rebuild();

    // Pricing every point is the main cost, so pivots go on within a pool of the best.
    size_t pivotsLeft = kPivotsPerDimension * (points_.cols + 1);
    for (bool moved = true; moved;) {
      fillPool();
      for (moved = false; pivotsLeft > 0 && pivot(); --pivotsLeft) moved = true;
    }
    for (size_t a = 0; a < width; ++a) {
      neighbours[a] = a < active_.size() ? int32_t(active_[a].point) : kNoNeighbour;
      weights[a] = a < active_.size() ? active_[a].weight : 0;
    }
  }

private:
  struct Entry {
    size_t point;
    double weight;
  };
  static constexpr size_t kPoolSize = 48, kPivotsPerDimension = 50;
  static constexpr double kLeastGain = 1e-10;
  // Lets a point enter that depends on the active ones; the step back then drops one of them.
  static constexpr double kRidge = 1e-12;

  double dot(const double* a, const double* b) const { return blas::dot(a, b, points_.cols); }

  void multiply(const double* vector, std::vector<double>& out) const {
    BlasCall{cblas_dgemv}(CblasRowMajor, CblasNoTrans, blas::dim(points_.rows),
                          blas::dim(points_.cols), 1, points_.data, blas::leading(points_), vector,
                          1, 0, out.data(), 1);
  }

  void rebuild() {
    std::fill(rebuilt_.begin(), rebuilt_.end(), 0.0);
    for (const auto& [point, weight] : active_) {
      for (size_t k = 0; k < points_.cols; ++k) rebuilt_[k] += weight * points_[point][k];
    }
  }

  bool isActive(size_t j) const {
    return std::any_of(active_.begin(), active_.end(), [j](Entry at) { return at.point == j; });
  }

  void fillPool() {
    if (active_.empty()) {
      std::fill(gains_.begin(), gains_.end(), 0.0);
    } else {
      multiply(rebuilt_.data(), gains_);
    }
    pool_.clear();
    for (size_t j = 0; j < points_.rows; ++j) {
      gains_[j] = linear_[j] - gains_[j];
      if (gains_[j] > leastGain_) pool_.push_back(j);
    }
    const size_t size = std::min(pool_.size(), kPoolSize);
    const auto isBetter = [&](size_t a, size_t b) {
      return gains_[a] > gains_[b] || (gains_[a] == gains_[b] && a < b);
    };
    std::partial_sort(pool_.begin(), pool_.begin() + ptrdiff_t(size), pool_.end(), isBetter);
    pool_.resize(size);
  }

  // Lets in the pool's point of steepest descent. False if there is none, or if rounding bars it.
  bool pivot() {
    size_t best = points_.rows;
    double bestGain = leastGain_;
    for (const size_t j : pool_) {
      const double gain = linear_[j] - dot(points_[j], rebuilt_.data());
      if (gain > bestGain && !isActive(j)) {
        best = j;
        bestGain = gain;
      }
    }
    if (best == points_.rows) return false;
    active_.push_back({best, 0});
    while (solveActive() && stepTowardsSolution()) {
    }
    dropZeros();
    rebuild();
    return isActive(best);
  }

  // The minimum over the active points, without the bounds.
  bool solveActive() {
    const size_t size = active_.size();
    gram_.resize(size * size);
    solution_.resize(size);
    const View<double> gram(gram_.data(), size, size);
    for (size_t a = 0; a < size; ++a) {
      const size_t point = active_[a].point;
      for (size_t b = 0; b < a; ++b) gram[a][b] = dot(points_[point], points_[active_[b].point]);
      gram[a][a] = (1 + kRidge) * norms_[point];
      solution_[a] = linear_[point];
    }
    return solveSmall(gram, solution_.data());
  }

  // Goes as far as the bounds allow. True if one was met; that point has then left.
  bool stepTowardsSolution() {
    double reach = 1;
    size_t blocking = active_.size();
    for (size_t a = 0; a < active_.size(); ++a) {
      const double limit = active_[a].weight / (active_[a].weight - solution_[a]);
      if (solution_[a] < 0 && limit < reach) {
        reach = limit;
        blocking = a;
      }
    }
    for (size_t a = 0; a < active_.size(); ++a)
      active_[a].weight += reach * (solution_[a] - active_[a].weight);
    if (blocking == active_.size()) return false;
    active_[blocking].weight = 0;
    dropZeros();
    return true;
  }

  void dropZeros() {
    const auto isZero = [](Entry entry) { return !(entry.weight > 0); };
    active_.erase(std::remove_if(active_.begin(), active_.end(), isZero), active_.end());
  }

  View<const double> points_;
  const double* norms_;
  double locality_, leastGain_ = 0;
  std::vector<double> linear_, gains_, rebuilt_, gram_, solution_;
  std::vector<size_t> pool_;
  std::vector<Entry> active_;
};

inline void nonNegativeCodes(View<const double> points, double locality, View<int32_t> neighbours,
                             View<double> weights) {
  if (weights.empty()) return;
  const std::vector<double> norms = Points{points, false}.squaredNorms();
  parallelFor(Tiling{points.rows, 16}, [&](Range rows) {
    NonNegativeCoder coder(points, norms.data(), locality);
    for (size_t i = rows.begin; i < rows.end(); ++i)
      coder.code(i, neighbours[i], weights[i], weights.cols);
  });
}

} // namespace ulmus
