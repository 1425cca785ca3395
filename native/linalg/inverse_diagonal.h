#pragma once

#include <vector>

#include "linalg/blas.h"

namespace ulmus {

// The diagonal of inverse(L L'): the squared lengths of the columns of inverse(L).
// Column j is zero above row j, so a strip of them needs only the trailing part of L.
inline void inverseDiagonal(View<const double> lower, double* diagonal) {
  parallelFor(Tiling{lower.rows, 64}, [&](Range strip) {
    const Range tail{strip.begin, lower.rows - strip.begin};
    std::vector<double> storage(strip.size * tail.size);
    const View<double> columns(storage.data(), strip.size, tail.size);
    for (size_t j = 0; j < strip.size; ++j) columns[j][j] = 1;
    blas::trsm(lower.block(tail, tail), Op::Transposed, columns);
    for (size_t j = 0; j < strip.size; ++j)
      diagonal[strip.begin + j] = blas::dot<double>(columns[j], columns[j], tail.size);
  });
}

} // namespace ulmus
