// The arithmetic on one block of rows, which the search and the solve both use.
#pragma once

#include "kernels/product/lanes.h"
#include "kernels/product/training.h"

namespace ulmus {
namespace {

static_assert(kBlock == Floats::kLanes);

inline Lanes blockOf(const float* values, size_t block) {
  return Floats::load(values + block * kBlock);
}

inline Lanes argumentOf(const Split& split, View<const float> columns, size_t block) {
  Lanes z = Floats::splat(split.offset);
  for (size_t t = 0; t < split.terms; ++t)
    z += split.slopes[t] * blockOf(columns[size_t(split.inputs[t])], block);
  return z;
}

inline Lanes rampOf(const Split& split, View<const float> columns, size_t block) {
  return smaller(larger(argumentOf(split, columns, block), Lanes{}), Floats::splat(1));
}

// For each output, the weighted residual and curvature of the loss, `step` vectors apart.
inline void newtonTerms(const ProductRows& rows, View<const float> outputs, size_t block,
                        Lanes* residuals, Lanes* curvatures, size_t step) {
  const Lanes weight = blockOf(rows.weights, block);
  Lanes top = blockOf(outputs[0], block), total{};
  if (rows.link == Link::Softmax) {
    for (size_t k = 1; k < outputs.rows; ++k) top = larger(top, blockOf(outputs[k], block));
    for (size_t k = 0; k < outputs.rows; ++k)
      total += residuals[k * step] = Floats::exp(blockOf(outputs[k], block) - top);
    total = 1 / total;
  }
  for (size_t k = 0; k < outputs.rows; ++k) {
    Lanes p = blockOf(outputs[k], block);
    if (rows.link == Link::Logistic) p = 1 / (1 + Floats::exp(-p));
    if (rows.link == Link::Softmax) p = residuals[k * step] * total;
    residuals[k * step] = weight * (blockOf(rows.targets[k], block) - p);
    curvatures[k * step] = rows.link == Link::Identity ? weight : weight * p * (1 - p);
  }
}

// Shares blocks of rows among the threads, in vectorised code.
template <class Work> void forBlocks(size_t count, Work work) {
  parallelFor(Tiling{count, 512}, [&](Range part) { vectorised([&] { work(part); }); });
}

} // namespace
} // namespace ulmus
