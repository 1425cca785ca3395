// Passes over the columns of sparse rows.
#pragma once

#include "kernels/columns.h"
#include "kernels/sparse/sparse_view.h"

namespace ulmus {

// As for dense rows. The zeros of a column are added at once, with their total weight.
inline double addColumnSums(const SparseView& input, const double* weights, double weightSoFar,
                            View<double> sums) {
  std::vector<double> storedWeight(input.cols);
  const auto add = [&](size_t k, double value, double weight) {
    const double offset = value - sums[kOrigin][k];
    sums[kSum][k] += weight * offset;
    sums[kSquares][k] += weight * offset * offset;
    sums[kLeast][k] = std::min(sums[kLeast][k], value);
    sums[kGreatest][k] = std::max(sums[kGreatest][k], value);
  };
  double total = 0;
  for (size_t i = 0; i < input.rows; ++i) {
    const double weight = weights ? weights[i] : 1;
    if (!(weight > 0)) continue;
    if (weightSoFar + total == 0) {
      for (const size_t row : {kOrigin, kLeast, kGreatest}) {
        std::fill_n(sums[row], input.cols, 0.0);
        input.forEach(i, [&](size_t k, double value) { sums[row][k] = value; });
      }
    }
    total += weight;
    input.forEach(i, [&](size_t k, double value) {
      add(k, value, weight);
      storedWeight[k] += weight;
    });
  }
  // A full column has summed the same weights in the same order, so it has no zeros left.
  for (size_t k = 0; k < input.cols; ++k) {
    if (storedWeight[k] < total) add(k, 0, total - storedWeight[k]);
  }
  return weightSoFar + total;
}

// A total for each column that is met, by open addressing, which spares an allocation each.
class ColumnTotals {
public:
  using Entry = std::pair<int32_t, double>;

  void add(int32_t column, double amount) {
    Entry& entry = slots_[slotOf(column)];
    entry.second += amount;
    if (entry.first == column) return;
    entry.first = column;
    if (2 * ++count_ < slots_.size()) return;
    const std::vector<Entry> held = entries();
    slots_.assign(2 * slots_.size(), kFree);
    for (const Entry& moved : held) slots_[slotOf(moved.first)] = moved;
  }

  std::vector<Entry> entries() const {
    std::vector<Entry> held;
    std::remove_copy(slots_.begin(), slots_.end(), std::back_inserter(held), kFree);
    return held;
  }

private:
  static constexpr Entry kFree{-1, 0};

  size_t slotOf(int32_t column) const {
    const size_t mask = slots_.size() - 1;
    size_t slot = (uint64_t(column) * 0x9e3779b97f4a7c15 >> 32) & mask;
    while (slots_[slot].first != column && slots_[slot].first >= 0) slot = (slot + 1) & mask;
    return slot;
  }

  std::vector<Entry> slots_ = std::vector<Entry>(1024, kFree);
  size_t count_ = 0;
};

// The columns that hold a value other than 0 in a row of positive weight, in ascending order, each
// with the total weight of those rows. Its memory does not depend on the number of columns.
inline std::vector<ColumnTotals::Entry> usedColumns(const SparseView& input,
                                                    const double* weights) {
  ColumnTotals totals;
  for (size_t i = 0; i < input.rows; ++i) {
    const double weight = weights ? weights[i] : 1;
    input.forEach(i, [&](size_t k, double value) {
      if (value != 0 && weight > 0) totals.add(int32_t(k), weight);
    });
  }
  auto used = totals.entries();
  std::sort(used.begin(), used.end());
  return used;
}

// places[p] = where wanted[p] stands among the ascending `listed`, or -1.
inline void findListed(const int32_t* listed, size_t size, const int32_t* wanted, size_t count,
                       int32_t* places) {
  constexpr size_t kSearchCost = 16;
  parallelFor(rowTiling(count, kSearchCost), [&](Range range) {
    for (size_t p = range.begin; p < range.end(); ++p) {
      // Without a branch to mispredict, the searches of neighbouring values overlap.
      const int32_t column = wanted[p];
      size_t at = 0;
      for (size_t left = size; left > 1; left -= left / 2)
        at += listed[at + left / 2] <= column ? left / 2 : 0;
      places[p] = size > 0 && listed[at] == column ? int32_t(at) : -1;
    }
  });
}

} // namespace ulmus
