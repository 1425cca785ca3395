#pragma once

namespace ulmus {

// In the order of NODE_FUNCTIONS in lib/kernels/layer.ts.
enum class Activation {
  Tanh,
  Sigmoid,
  Relu,
  Sine,
  Hardlim,
  Rbf,
  Multiquadric,
  Linear,
  Power,
  Laplace,
  Count
};

// In the order of PRECISIONS in lib/kernels/layer.ts.
enum class Precision { Float64, Float32, Int8, Count };

// The 255 values middle + step * (-127 .. 127) to which int8 precision rounds an activation.
// A step is a power of two, so a Gram matrix of levels converts to float64 exactly.
struct Levels {
  float middle;
  float step;
};

constexpr bool isBounded(Activation activation) {
  return activation != Activation::Relu && activation != Activation::Multiquadric &&
         activation != Activation::Linear && activation != Activation::Power;
}

constexpr Levels levelsOf(Activation activation) {
  const bool symmetric = activation == Activation::Tanh || activation == Activation::Sine;
  return symmetric ? Levels{0, 1.0f / 128} : Levels{0.5f, 1.0f / 256};
}

} // namespace ulmus
