// The training rows of a product network, by columns, and each variable's values in bins.
#pragma once

#include <cstdint>

#include "linalg/view.h"

namespace ulmus {

// Rows come in blocks of this many, so a block is one vector. Rows of weight 0 fill the gaps.
constexpr size_t kBlock = 8;
constexpr size_t kMostBins = 256;

// What a row of `Bins::variables` holds.
enum VariableField { kFirstInput, kBinCount, kIsCategory, kVariableFields };

// A variable is a numeric input, or a category: a run of 0/1 inputs of which at most one is 1.
// A category's bin is 0 if none is, and otherwise 1 more than that input's place in the run.
template <template <class> class Access> struct BinsOf {
  View<Access<int32_t>> variables;
  View<Access<uint8_t>> bins;  // variables x rows
  View<Access<float>> centres; // variables x kMostBins: the mean value in each bin of a number
};

template <class T> using Writable = T;
template <class T> using ReadOnly = const T;
using Bins = BinsOf<ReadOnly>;

// `columns` is inputs x rows, and `out` has room for a variable for each. Returns how many there
// are.
size_t binColumns(View<const float> columns, const float* weights, size_t mostBins,
                  BinsOf<Writable> out);

} // namespace ulmus
