#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "runtime/pool.h"

namespace ulmus {

// Compressed rows: row i has values[p] in columns[p], for p from starts[i] up to starts[i + 1].
// The indices are a checked copy, since another thread may write to the caller's.
struct SparseView {
  size_t rows;
  size_t cols;
  const int32_t* starts;
  const int32_t* columns;
  const double* values;
  std::shared_ptr<const std::vector<int32_t>> indices; // what `starts` and `columns` point into

  Range entries(size_t row) const {
    return {size_t(starts[row]), size_t(starts[row + 1] - starts[row])};
  }
  size_t stored() const { return size_t(starts[rows] - starts[0]); }
  SparseView rowRange(Range r) const {
    return {r.size, cols, starts + r.begin, columns, values, indices};
  }

  // Calls use(column, value) for each stored value of a row.
  template <class Use> void forEach(size_t row, Use use) const {
    const Range range = entries(row);
    for (size_t p = range.begin; p < range.end(); ++p) use(size_t(columns[p]), values[p]);
  }

  // Groups rows into tasks, where a stored value costs as much as `width` elements.
  Tiling tasks(size_t width = 1) const {
    return rowTiling(rows, width * (1 + stored() / std::max<size_t>(rows, 1)));
  }
};

} // namespace ulmus
