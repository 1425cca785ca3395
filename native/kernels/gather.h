#pragma once

#include <cstdint>
#include <cstring>

#include "kernels/elementwise.h"
#include "runtime/error.h"

namespace ulmus {

// taken[i] = source[indices[i]]. An index is read once, as another thread may be writing to it.
template <class T> void takeRows(View<const T> source, const int32_t* indices, View<T> taken) {
  forEachRow(taken, [&](size_t i) {
    const auto index = size_t(static_cast<const volatile int32_t*>(indices)[i]);
    if (index >= source.rows) throw Error("INVALID_INPUT", "A row index is out of range");
    std::memmove(taken[i], source[index], source.cols * sizeof(T));
  });
}

} // namespace ulmus
