// The inner loops that are compiled once for each instruction set. In all that int8 precision uses,
// every version does the same operations in the same order, and so gives the same bits.
#pragma once

#include <array>
#include <cstdint>
#include <tuple>

#include "kernels/activation.h"
#include "linalg/view.h"
#include "runtime/buffer.h"

namespace ulmus {

// Node j turns the product p of row i into activation(slope[j] p + bias[j] + curvature[j] norm[i]).
template <class T> struct Nodes {
  Activation activation;
  bool rounded; // to the activation's Levels
  const T* slope;
  const T* bias;
  const T* curvature; // null unless the nodes measure distance
  const T* norm;
  size_t degree; // of Activation::Power
};

// The non-zero entries of row i are at start[i] .. start[i + 1].
template <class T> struct SparseRows {
  const size_t* start;
  const uint32_t* column;
  const T* value;
};

template <class T> struct FloatKernels {
  // In place. Rows of `products` and the node arrays have room up to a multiple of kGroup.
  void (*activate)(const Nodes<T>& nodes, View<T> products);
  // c = a b. Each sum runs in column order, so a row's result does not depend on its batch.
  void (*multiplyDense)(View<const T> a, View<const T> b, View<T> c);
  // c += a b, in the same order.
  void (*addSparseProduct)(SparseRows<T> a, View<const T> b, View<T> c);
  // sums += a x
  void (*addRowDots)(View<const T> a, const T* x, T* sums);
};

constexpr size_t kPanel = 16; // columns of a byte panel
constexpr size_t kQuad = 4;   // consecutive depths that share a 32-bit word
constexpr size_t kGroup = 64; // columns are padded to a multiple of this

// A depth x columns matrix of signed bytes, stored as word[columns / kPanel][quads][kPanel].
struct BytePanels {
  uint32_t* words;
  size_t quads;

  // The panel that starts at `column`, from depth kQuad * quad on.
  uint32_t* at(size_t column, size_t quad = 0) const {
    return words + column * quads + quad * kPanel;
  }
  BytePanels from(size_t column) const { return {at(column), quads}; }
};

// Rows of unsigned bytes, in bands of kBand. A band is one sparse row, whose columns are quads: it
// has an entry, with a word for each of its rows, wherever any of them is not zero.
constexpr size_t kBand = 4;
using BandWords = std::array<uint32_t, kBand>;
using ByteBands = SparseRows<BandWords>;

// The deepest product of bytes whose sum cannot leave 32 bits.
constexpr size_t kMaxByteDepth = 1 << 16;

// A depth x columns matrix, stored as value[columns / kWidth][depth][kWidth].
template <class T> struct FloatPanels {
  static constexpr size_t kWidth = 128 / sizeof(T);
  T* values;
  size_t depth;

  // The panel that starts at `column`.
  T* at(size_t column) const { return values + column * depth; }
  FloatPanels from(size_t column) const { return {at(column), depth}; }
};

template <class T>
FloatPanels<T> reserveFloatPanels(Buffer<T>& buffer, size_t depth, size_t columns) {
  return {buffer.reserve(depth * roundUp(columns, FloatPanels<T>::kWidth)), depth};
}

// Entry (i, k) is data[i * rowStep + k * depthStep].
template <class T> struct StridedRows {
  const T* data;
  size_t rowStep;
  size_t depthStep;
};

constexpr size_t kTileHeight = 8;

// Floating-point products of our own, for a processor on which they beat OpenBLAS.
struct PanelKernels {
  // c += alpha a b, for at most kTileHeight rows. Row i changes only in its first reach + i
  // columns.
  template <class T, class Out>
  using Multiply = void (*)(double alpha, StridedRows<T> a, FloatPanels<T> b, View<Out> c,
                            size_t reach);

  std::tuple<Multiply<float, float>, Multiply<float, double>, Multiply<double, double>> versions;

  template <class T, class Out>
  void multiply(double alpha, StridedRows<T> a, FloatPanels<T> b, View<Out> c, size_t reach) const {
    std::get<Multiply<T, Out>>(versions)(alpha, a, b, c, reach);
  }
};

constexpr size_t kFilterGroup = 16; // filters of an image that are applied together

// Their taps, stored as word[lines][pairs][kFilterGroup]. A word holds two neighbouring taps of a
// line, as signed 16-bit numbers.
struct FilterGroup {
  const uint32_t* words;
  size_t lines;
  size_t pairs;
  const int32_t* thresholds;
};

struct PixelLines {
  const int16_t* data;
  size_t lineStep;
  size_t pixelStep;
  const int16_t* at(size_t line, size_t pixel) const {
    return data + line * lineStep + pixel * pixelStep;
  }
};

struct InstructionSet {
  const char* name;
  size_t vectorBytes;
  FloatKernels<float> float32;
  FloatKernels<double> float64;
  // c += a' b, exactly. c has a multiple of kPanel rows and of kGroup columns.
  void (*multiplyBytes)(BytePanels a, BytePanels b, View<int32_t> c);
  // Each row of c = first + that row of a b, exactly until it is rounded to float. c has a multiple
  // of kBand rows and of kGroup columns. May be null.
  void (*multiplyBands)(ByteBands a, BytePanels b, const int32_t* first, View<float> c);
  // Packs the levels of rounded activations from quad `firstQuad` on; missing rows become zero.
  void (*packLevels)(View<const float> values, Levels levels, BytePanels panels, size_t firstQuad);
  // Null where floating-point products are left to OpenBLAS.
  const PanelKernels* panels;
  // Multiplies and adds at the processor's full rate, and returns the operations done. May be null.
  double (*spin)(Precision precision, size_t rounds);
  // For each cell of a line, a row of both rectified sums of a group's filters: see ImageNodes.
  void (*rectifyCells)(FilterGroup group, PixelLines pixels, View<float> cells);

  template <class T> const FloatKernels<T>& floats() const {
    if constexpr (std::is_same_v<T, float>) {
      return float32;
    } else {
      return float64;
    }
  }
};

extern const InstructionSet kPortable;
extern const InstructionSet kAvx2;
extern const InstructionSet kAvx512Vnni;
extern const InstructionSet kNeon;

} // namespace ulmus
