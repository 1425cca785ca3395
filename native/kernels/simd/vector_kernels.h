// Everything that an instruction set shares with the others: all but its product of bytes.
#pragma once

#include "kernels/simd/vector_activations.h"
#include "kernels/simd/vector_convolution.h"
#include "kernels/simd/vector_products.h"

namespace ulmus {
namespace {

template <class T>
constexpr FloatKernels<T> kFloatKernels{activate<T>, multiplyDense<T>, addSparseProduct<T>,
                                        addRowDots<T>};

} // namespace
} // namespace ulmus
