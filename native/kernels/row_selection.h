#pragma once

#include <cstddef>

namespace ulmus {

// Rows of an Input: list[0 .. count) or, without a list, first .. first + count.
struct RowSelection {
  const size_t* list;
  size_t first;
  size_t count;
  size_t operator[](size_t i) const { return list ? list[i] : first + i; }
};

} // namespace ulmus
