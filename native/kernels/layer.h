#pragma once

#include <cstdint>
#include <optional>
#include <variant>

#include "kernels/activation.h"
#include "kernels/sparse/sparse_view.h"
#include "linalg/view.h"

namespace ulmus {

// Rows as the caller holds them.
using Input = std::variant<View<const double>, View<const float>, View<const uint8_t>>;
// A layer also takes sparse rows. They come with its shift applied, so that it only scales them.
using LayerInput =
    std::variant<View<const double>, View<const float>, View<const uint8_t>, SparseView>;

template <class... Views> size_t rowCount(const std::variant<Views...>& input) {
  return std::visit([](const auto& view) { return view.rows; }, input);
}
template <class... Views> size_t columnCount(const std::variant<Views...>& input) {
  return std::visit([](const auto& view) { return view.cols; }, input);
}

// With s = (x - shift) * factor, node j gives
//   activation(slope[j] (s . weights[:, j]) + bias[j] + curvature[j] |s|^2).
// Byte weights come with shift 128 and factor 1, so that s is a signed byte too.
struct Layer {
  size_t inputs;
  size_t nodes;
  Activation activation;
  Precision precision;
  const double* shift;
  const double* factor;
  std::variant<View<const double>, View<const float>, View<const int8_t>> weights; // inputs x nodes
  const double* slope;
  const double* bias;
  const double* curvature; // null unless the nodes measure distance
  size_t degree;           // of Activation::Power
  bool givenLevels;        // see layerOfLevels
  // In place of `weights`, for a kernel on sparse rows: row j is weights[:, j].
  std::optional<SparseView> landmarks;
};

// Stands for features that another kernel has computed. Its inputs are their levels, as bytes,
// which are those of a sigmoid in int8.
inline Layer layerOfLevels(size_t nodes) {
  Layer layer{};
  layer.inputs = layer.nodes = nodes;
  layer.activation = Activation::Sigmoid;
  layer.precision = Precision::Int8;
  layer.givenLevels = true;
  return layer;
}

// Calls work(T{}) with the type in which the layer computes.
template <class Work> void withComputeType(const Layer& layer, Work work) {
  layer.precision == Precision::Float64 ? work(double{}) : work(float{});
}

} // namespace ulmus
