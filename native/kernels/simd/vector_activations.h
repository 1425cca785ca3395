// Activations and their rounding to bytes, for one instruction set.
#pragma once

#include "kernels/simd/vector_math.h"

namespace ulmus {
namespace {

template <class T, Activation A> typename Simd<T>::Vector activation(typename Simd<T>::Vector z) {
  using S = Simd<T>;
  if constexpr (A == Activation::Tanh) return S::tanh(z);
  if constexpr (A == Activation::Sigmoid) return 1 / (1 + S::exp(-z));
  if constexpr (A == Activation::Relu) return S::atLeast(z, 0);
  if constexpr (A == Activation::Sine) return S::sin(z);
  if constexpr (A == Activation::Hardlim) return z >= 0 ? S::splat(1) : S::atLeast(z, 0);
  // A squared distance can round to just below zero.
  if constexpr (A == Activation::Rbf) return S::exp(-S::atLeast(z, 0));
  if constexpr (A == Activation::Multiquadric) return S::sqrt(S::atLeast(z, 0));
  if constexpr (A == Activation::Laplace) return S::exp(-S::sqrt(S::atLeast(z, 0)));
  return z;
}

template <class T, Activation A> void activateAs(Nodes<T> nodes, View<T> products) {
  using S = Simd<T>;
  constexpr Levels levels = levelsOf(A);
  for (size_t i = 0; i < products.rows; ++i) {
    T* const row = products[i];
    // Each stage has a loop of its own, whose chain of steps is then short enough for the processor
    // to overlap several.
    for (size_t j = 0; j < products.cols; j += S::kLanes) {
      auto z = S::load(row + j) * S::load(nodes.slope + j) + S::load(nodes.bias + j);
      if (nodes.curvature) z += S::load(nodes.curvature + j) * nodes.norm[i];
      S::store(row + j, z);
    }
    for (size_t j = 0; j < products.cols; j += S::kLanes) {
      const auto z = S::load(row + j);
      S::store(row + j, A == Activation::Power ? S::power(z, nodes.degree) : activation<T, A>(z));
    }
    for (size_t j = 0; nodes.rounded && j < products.cols; j += S::kLanes) {
      const auto steps = (S::load(row + j) - levels.middle) * (1 / levels.step);
      S::store(row + j, S::round(S::clamp(steps, 127)) * levels.step + levels.middle);
    }
  }
}

template <class T, int Index = 0> void activate(const Nodes<T>& nodes, View<T> products) {
  if constexpr (Index < int(Activation::Count)) {
    if (nodes.activation == Activation(Index))
      return activateAs<T, Activation(Index)>(nodes, products);
    activate<T, Index + 1>(nodes, products);
  }
}

void packLevels(View<const float> values, Levels levels, BytePanels panels, size_t firstQuad) {
  using S = Simd<float>;
  const float scale = 1 / levels.step;
  for (size_t first = 0; first < values.rows; first += kQuad) {
    const size_t depth = std::min(kQuad, values.rows - first);
    for (size_t j = 0; j < values.cols; j += S::kLanes) {
      S::Bits words{};
      for (size_t k = 0; k < depth; ++k) {
        const auto level = (S::load(values[first + k] + j) - levels.middle) * scale;
        words |= (S::Bits(level + S::kRounder) & 0xff) << uint32_t(8 * k);
      }
      uint32_t* const panel = panels.at(j - j % kPanel, firstQuad + first / kQuad);
      std::memcpy(panel + j % kPanel, &words, sizeof words);
    }
  }
}

} // namespace
} // namespace ulmus
