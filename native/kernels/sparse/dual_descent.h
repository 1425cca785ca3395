// Hsieh, Chang, Lin, Keerthi and Sundararajan, "A Dual Coordinate Descent Method for Large-scale
// Linear SVM", for all outputs of a row at once.
//
// It minimises sum w |f - P(f)|^2 + ridge |B|^2, where f = x B + b and P(f) is the nearest target
// that the row allows. At the optimum B = sum x' a, with a = w (P(f) - f) / ridge for each row.
// If g = f - |x|^2 a is the row's output without its own part, its best a is
//
//   a = (P(g) - g) / (|x|^2 + ridge / w).
//
// The intercept is the weight of a constant column, penalised only for its change in the current
// pass. That is the method of multipliers for sum a = 0, so in the end it is free.
#pragma once

#include <cstring>

#include "kernels/random.h"
#include "kernels/retargeting.h"
#include "kernels/sparse/sparse_view.h"
#include "runtime/buffer.h"
#include "runtime/monitor.h"
#include "runtime/vectorised.h"

namespace ulmus {

// In the order of TARGET_RULES in lib/kernels/dual-descent.ts: ridge regression, DLSR and ReLSR.
enum class TargetRule { Fixed, Dragged, Shifted, Count };

struct DualProblem {
  SparseView input;
  const int32_t* labels; // checked; null for values, which allow only TargetRule::Fixed
  const double* values;
  const double* weights; // a row of weight 0 is absent
  TargetRule rule;
  double ridge;
  bool hasIntercept;
};

// The outputs come in groups of `Lanes`. A group's weights for one column lie side by side, so each
// stored value costs a few vector operations.
template <class T, size_t Lanes> class DualDescent {
public:
  // Starts from `duals`, a row for each row of the input, and from `intercept`. It updates both.
  DualDescent(const DualProblem& problem, View<T> duals, double* intercept)
      : problem_(problem), input_(problem.input), duals_(duals), intercept_(intercept),
        groups_{duals.cols, Lanes}, values_(input_.values, input_.values + input_.stored()),
        squares_(input_.rows) {
    const size_t size = groups_.count() * input_.cols * Lanes;
    std::fill_n(weights_.reserve(size), size, T{0});
    std::fill_n(dualSums_.reserve(duals.cols), duals.cols, 0.0);
    double total = 0;
    for (size_t i = 0; i < input_.rows; ++i) {
      if (!(problem.weights[i] > 0)) {
        std::fill_n(duals[i], duals.cols, T{0});
        continue;
      }
      order_.push_back(i);
      input_.forEach(i, [&](size_t, double value) { squares_[i] += value * value; });
      total += squares_[i];
      totalWeight_ += problem.weights[i];
    }
    if (problem.hasIntercept)
      constant_ = total > 0 ? kConstantShare * total / double(order_.size()) : 1;
    forEachRow([&](size_t i, Range groups, double*) {
      for (size_t g = groups.begin; g < groups.end(); ++g) {
        std::array<T, Lanes> steps{};
        std::copy_n(duals_[i] + groups_[g].begin, groups_[g].size, steps.begin());
        addRow(i, g, steps);
      }
      return 0.0;
    });
  }

  // Visits every row once. Returns the weighted sum of squares by which the outputs were off.
  double pass(uint64_t key) {
    for (size_t i = order_.size(); i > 1; --i)
      std::swap(order_[i - 1], order_[mix(mix(key) + i) % i]);
    double squares =
        forEachRow([&](size_t i, Range groups, double* work) { return visit(i, groups, work); });
    for (size_t j = 0; j < duals_.cols; ++j) {
      const double step = constant_ * dualSums_.data()[j];
      intercept_[j] += step;
      squares += step * step * totalWeight_;
    }
    return squares;
  }

  // B, with a row for each column of the input.
  void copyWeights(View<T> out) const {
    for (size_t g = 0; g < groups_.count(); ++g)
      copy(View<const T>(weightsOf(g), out.rows, groups_[g].size, Lanes), out.colRange(groups_[g]));
  }

private:
  // The square of the constant column, as a share of the mean square of a row.
  static constexpr double kConstantShare = 0.02;

  static constexpr size_t kVectors = divideUp(Lanes * sizeof(T), 32);
  typedef T Vector __attribute__((vector_size(Lanes * sizeof(T) / kVectors)));

  static Vector load(const T* lanes, size_t index) {
    Vector vector;
    std::memcpy(&vector, lanes + index * Lanes / kVectors, sizeof vector);
    return vector;
  }

  T* weightsOf(size_t group) const { return weights_.data() + group * input_.cols * Lanes; }

  // Sums work(row, groups, scratch). Groups are tasks of their own, unless the rule ties them.
  template <class Work> double forEachRow(Work work) {
    constexpr size_t kValuesPerRound = size_t{1} << 22;
    const Tiling tasks{groups_.count(), problem_.rule == TargetRule::Shifted ? groups_.count() : 1};
    const size_t cost = tasks.step * (1 + input_.stored() / input_.rows);
    const Tiling rounds{order_.size(), divideUp(kValuesPerRound, cost)};
    std::vector<double> sums(tasks.count());
    for (size_t round = 0; round < rounds.count(); ++round) {
      parallelFor(tasks, [&](Range groups) {
        std::vector<double> scratch(2 * groups.size * Lanes);
        double sum = 0;
        vectorised([&] {
          for (size_t at = rounds[round].begin; at < rounds[round].end(); ++at) {
            if (at + 1 < order_.size()) prefetchRow(order_[at + 1], groups.begin);
            sum += work(order_[at], groups, scratch.data());
          }
        });
        sums[groups.begin / tasks.step] += sum;
      });
    }
    return std::accumulate(sums.begin(), sums.end(), 0.0);
  }

  // Rows come in random order, which the processor cannot foresee.
  void prefetchRow(size_t i, size_t group) const {
    const Range entries = input_.entries(i);
    for (size_t p = entries.begin; p < entries.end(); p += 64 / sizeof(int32_t))
      __builtin_prefetch(input_.columns + p);
    for (size_t p = entries.begin; p < entries.end(); p += 64 / sizeof(T))
      __builtin_prefetch(values_.data() + p);
    __builtin_prefetch(duals_[i] + groups_[group].begin);
    __builtin_prefetch(duals_[i] + groups_[group].end() - 1);
  }

  // Calls use(the group's weights for a column, its value) for each stored value of a row.
  template <class Use> void forEachValue(size_t i, size_t group, Use use) const {
    T* const weights = weightsOf(group);
    const int32_t* const columns = input_.columns;
    const T* const values = values_.data();
    const Range entries = input_.entries(i);
    for (size_t p = entries.begin; p < entries.end(); ++p)
      use(weights + size_t(columns[p]) * Lanes, values[p]);
  }

  double visit(size_t i, Range groups, double* scratch) {
    const size_t first = groups.begin * Lanes;
    const Range outputs{first, std::min(groups.size * Lanes, duals_.cols - first)};
    double *const others = scratch, *const targets = scratch + groups.size * Lanes;
    const double square = squares_[i] + constant_, weight = problem_.weights[i];
    T* const duals = duals_[i] + first;
    for (size_t g = 0; g < groups.size; ++g) {
      const std::array<T, Lanes> products = multiplyRow(i, groups.begin + g);
      std::copy(products.begin(), products.end(), others + g * Lanes);
    }
    for (size_t j = 0; j < outputs.size; ++j)
      others[j] +=
          intercept_[first + j] + constant_ * dualSums_.data()[first + j] - square * duals[j];
    nearestTargets(i, outputs, others, targets);

    const double curvature = square + problem_.ridge / weight;
    double squares = 0;
    for (size_t g = 0; g < groups.size; ++g) {
      std::array<T, Lanes> steps{};
      for (size_t lane = 0, j = g * Lanes; lane < groups_[groups.begin + g].size; ++lane, ++j) {
        const T best = T((targets[j] - others[j]) / curvature);
        steps[lane] = best - duals[j];
        duals[j] = best;
        squares += double{steps[lane]} * double{steps[lane]};
      }
      addRow(i, groups.begin + g, steps);
    }
    return weight * curvature * curvature * squares;
  }

  void nearestTargets(size_t i, Range outputs, const double* given, double* targets) const {
    if (!problem_.labels) {
      std::copy_n(problem_.values + i * duals_.cols + outputs.begin, outputs.size, targets);
      return;
    }
    const size_t own = size_t(problem_.labels[i]) - outputs.begin;
    if (problem_.rule == TargetRule::Shifted) {
      std::copy_n(given, outputs.size, targets);
      return shiftRow(targets, outputs.size, own, 0, 0);
    }
    const bool dragged = problem_.rule == TargetRule::Dragged;
    for (size_t j = 0; j < outputs.size; ++j) targets[j] = dragged ? std::min(given[j], 0.0) : 0;
    if (own < outputs.size) targets[own] = dragged ? std::max(given[own], 1.0) : 1;
  }

  std::array<T, Lanes> multiplyRow(size_t i, size_t group) const {
    Vector sums[kVectors] = {};
    forEachValue(i, group, [&](const T* weights, T value) {
      for (size_t v = 0; v < kVectors; ++v) sums[v] += value * load(weights, v);
    });
    std::array<T, Lanes> products;
    std::memcpy(products.data(), sums, sizeof sums);
    return products;
  }

  void addRow(size_t i, size_t group, const std::array<T, Lanes>& steps) {
    if (std::all_of(steps.begin(), steps.end(), [](T step) { return step == 0; })) return;
    forEachValue(i, group, [=](T* weights, T value) {
      for (size_t v = 0; v < kVectors; ++v) {
        const Vector sum = load(weights, v) + value * load(steps.data(), v);
        std::memcpy(weights + v * Lanes / kVectors, &sum, sizeof sum);
      }
    });
    const Range outputs = groups_[group];
    for (size_t lane = 0; lane < outputs.size; ++lane)
      dualSums_.data()[outputs.begin + lane] += steps[lane];
  }

  const DualProblem& problem_;
  const SparseView& input_;
  const View<T> duals_;
  double* const intercept_;
  const Tiling groups_;
  const std::vector<T> values_;
  std::vector<double> squares_;
  std::vector<size_t> order_;
  Buffer<T> weights_;
  Buffer<double> dualSums_; // aligned, so that the tasks share no cache line
  double constant_ = 0, totalWeight_ = 0;
};

// Runs passes until one finds a sum of squares of at most `enough`. Returns their number, or one
// more than `mostPasses` if none did.
template <class T>
size_t descendDual(const DualProblem& problem, size_t mostPasses, double enough, uint64_t key,
                   View<T> duals, double* intercept, View<T> weights) {
  constexpr double kUsualPasses = 10;
  const auto run = [&](auto descent) {
    size_t passes = 1;
    for (; passes <= mostPasses && descent.pass(mix(key) + passes) > enough; ++passes)
      reportProgress(double(passes) / (double(passes) + kUsualPasses));
    descent.copyWeights(weights);
    return passes;
  };
  // A group fills a cache line, or a quarter of one if that holds all outputs.
  constexpr size_t kLine = 64 / sizeof(T);
  if (duals.cols <= kLine / 4) return run(DualDescent<T, kLine / 4>(problem, duals, intercept));
  return run(DualDescent<T, kLine>(problem, duals, intercept));
}

} // namespace ulmus
