// The derivatives of activations, for backpropagation.
#pragma once

#include "kernels/activation.h"
#include "kernels/elementwise.h"

namespace ulmus {

// Whether the derivative follows from the output alone.
constexpr bool hasDerivativeOfOutput(Activation activation) {
  return activation == Activation::Tanh || activation == Activation::Sigmoid ||
         activation == Activation::Relu;
}

// errors[i][j] *= the derivative where the activation gives outputs[i][j]
inline void multiplyByDerivative(Activation activation, View<const double> outputs,
                                 View<double> errors) {
  const auto multiply = [&](auto derivative) {
    forEachRow(errors, [&](size_t i) {
      for (size_t j = 0; j < errors.cols; ++j) errors[i][j] *= derivative(outputs[i][j]);
    });
  };
  if (activation == Activation::Tanh) return multiply([](double h) { return 1 - h * h; });
  if (activation == Activation::Sigmoid) return multiply([](double h) { return h * (1 - h); });
  multiply([](double h) { return h > 0 ? 1.0 : 0.0; });
}

} // namespace ulmus
