// A product network. A ramp is clip(offset + w . x, 0, 1), and a split of a parent node P by a ramp
// a gives the nodes P a and P (1 - a). A member starts from the constant node 0, and its split s
// makes the nodes 2 s + 1 and 2 s + 2. The nodes P a and the constant span them all, so only they
// have weights.
#pragma once

#include <cstdint>

#include "linalg/view.h"

namespace ulmus {

constexpr size_t kMostSplits = 64; // of a member
constexpr size_t kMostTerms = 4;   // of a ramp

// Members one after another, each with `splits` splits. Ramp r has the terms from starts[r] up to
// starts[r + 1]. Indices need not be checked: one that is out of range reads a wrong value, no
// more.
struct ProductNetwork {
  size_t splits;
  size_t terms;
  const int32_t* parents;
  const float* offsets;
  const int32_t* starts;
  const int32_t* inputs;
  const float* slopes;
  View<const float> weights; // a row for each split, and a column for each output
};

// outputs += the network's outputs, in float64. A row's result does not depend on its batch.
void addProductOutputs(const ProductNetwork& network, View<const double> input,
                       View<double> outputs);

} // namespace ulmus
