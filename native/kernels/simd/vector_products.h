// Floating-point products in a fixed order of summation, for one instruction set.
#pragma once

#include "kernels/simd/vector_math.h"

namespace ulmus {
namespace {

// Rows x Width values of c, held in registers. A Value is a vector, or T for the last columns.
template <class T, class Value, size_t Rows, size_t Width> struct RegisterTile {
  static constexpr size_t kLanes = sizeof(Value) / sizeof(T), kColumns = Width * kLanes;
  Value sum[Rows][Width] = {};

  void add(size_t row, T factor, const T* b) {
    ULMUS_UNROLL
    for (size_t w = 0; w < Width; ++w) {
      Value value;
      std::memcpy(&value, b + w * kLanes, sizeof value);
      sum[row][w] += factor * value;
    }
  }

  void load(const T* c, size_t stride) {
    ULMUS_UNROLL
    for (size_t index = 0; index < Rows * Width; ++index) {
      Value value;
      std::memcpy(&value, c + index / Width * stride + index % Width * kLanes, sizeof value);
      sum[index / Width][index % Width] = value;
    }
  }

  void store(T* c, size_t stride) const {
    ULMUS_UNROLL
    for (size_t index = 0; index < Rows * Width; ++index) {
      const Value value = sum[index / Width][index % Width];
      std::memcpy(c + index / Width * stride + index % Width * kLanes, &value, sizeof value);
    }
  }
};

// Each of these fills whole tiles from column j on, and returns the first column left over.

template <class T, class Value, size_t Rows, size_t Width>
size_t denseTiles(View<const T> a, View<const T> b, View<T> c, size_t j) {
  using Tile = RegisterTile<T, Value, Rows, Width>;
  for (; j + Tile::kColumns <= c.cols; j += Tile::kColumns) {
    Tile tile;
    for (size_t k = 0; k < a.cols; ++k) {
      ULMUS_UNROLL
      for (size_t i = 0; i < Rows; ++i) tile.add(i, a[i][k], b[k] + j);
    }
    tile.store(c.data + j, c.stride);
  }
  return j;
}

template <class T, class Value, size_t Width>
size_t sparseTiles(SparseRows<T> a, View<const T> b, View<T> c, size_t j) {
  using Tile = RegisterTile<T, Value, 1, Width>;
  for (; j + Tile::kColumns <= c.cols; j += Tile::kColumns) {
    for (size_t i = 0; i < c.rows; ++i) {
      Tile tile;
      tile.load(c[i] + j, c.stride);
      for (size_t k = a.start[i]; k < a.start[i + 1]; ++k)
        tile.add(0, a.value[k], b[a.column[k]] + j);
      tile.store(c[i] + j, c.stride);
    }
  }
  return j;
}

template <class T, size_t Rows> void denseRows(View<const T> a, View<const T> b, View<T> c) {
  using Vector = typename Simd<T>::Vector;
  size_t j = denseTiles<T, Vector, Rows, 8 / Rows>(a, b, c, 0);
  j = denseTiles<T, Vector, Rows, 1>(a, b, c, j);
  denseTiles<T, T, Rows, 1>(a, b, c, j);
}

template <class T> void multiplyDense(View<const T> a, View<const T> b, View<T> c) {
  size_t i = 0;
  for (; i + 4 <= c.rows; i += 4) denseRows<T, 4>(a.rowRange({i, 4}), b, c.rowRange({i, 4}));
  for (; i < c.rows; ++i) denseRows<T, 1>(a.rowRange({i, 1}), b, c.rowRange({i, 1}));
}

template <class T> void addSparseProduct(SparseRows<T> a, View<const T> b, View<T> c) {
  using Vector = typename Simd<T>::Vector;
  size_t j = sparseTiles<T, Vector, 8>(a, b, c, 0);
  j = sparseTiles<T, Vector, 4>(a, b, c, j);
  j = sparseTiles<T, Vector, 1>(a, b, c, j);
  sparseTiles<T, T, 1>(a, b, c, j);
}

// sums[i] += a[i] . x for `Rows` rows. Lanes are those of the widest vector, on every instruction
// set.
template <class T, size_t Rows> void dotTile(View<const T> a, const T* x, T* sums) {
  using S = Simd<T>;
  constexpr size_t kLanes = 64 / sizeof(T), kVectors = kLanes / S::kLanes;
  typename S::Vector parts[Rows][kVectors] = {};
  size_t k = 0;
  for (; k + kLanes <= a.cols; k += kLanes) {
    ULMUS_UNROLL
    for (size_t index = 0; index < Rows * kVectors; ++index) {
      const size_t i = index / kVectors, v = index % kVectors, at = k + v * S::kLanes;
      parts[i][v] += S::load(a[i] + at) * S::load(x + at);
    }
  }
  ULMUS_UNROLL
  for (size_t i = 0; i < Rows; ++i) {
    T sum = 0;
    ULMUS_UNROLL
    for (size_t lane = 0; lane < kLanes; ++lane)
      sum += parts[i][lane / S::kLanes][lane % S::kLanes];
    for (size_t rest = k; rest < a.cols; ++rest) sum += a[i][rest] * x[rest];
    sums[i] += sum;
  }
}

template <class T> void addRowDots(View<const T> a, const T* x, T* sums) {
  size_t i = 0;
  for (; i + 4 <= a.rows; i += 4) dotTile<T, 4>(a.rowRange({i, 4}), x, sums + i);
  for (; i < a.rows; ++i) dotTile<T, 1>(a.rowRange({i, 1}), x, sums + i);
}

} // namespace
} // namespace ulmus
