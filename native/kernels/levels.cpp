// Products of byte features with a few columns. A tile of the bytes is widened into the first-level
// cache and multiplied there: BLAS would spend longer on packing it than on using it.
#include "kernels/levels.h"

#include <cmath>

namespace ulmus {
namespace {

// The columns, transposed and scaled by a power of two so that T holds them at any magnitude.
template <class T> class SmallFactor {
public:
  // Rows of the transpose are padded with zeros to `cols`.
  SmallFactor(View<const double> matrix, size_t cols)
      : values_(storage_.reserve(matrix.cols * cols), matrix.cols, cols) {
    double largest = 0;
    for (size_t i = 0; i < matrix.rows; ++i) {
      for (size_t j = 0; j < matrix.cols; ++j) largest = std::max(largest, std::abs(matrix[i][j]));
    }
    const double unit = std::ldexp(1.0, std::ilogb(std::clamp(largest, 1e-300, 1e300)));
    for (size_t i = 0; i < values_.rows; ++i) {
      for (size_t j = 0; j < cols; ++j)
        values_[i][j] = j < matrix.rows ? T(matrix[j][i] / unit) : 0;
    }
    step_ = unit / 256;
  }

  View<const T> values() const { return values_; }

  // total += a b, of which one is a part of this factor and the other a tile of levels.
  void addProduct(View<const T> a, View<const T> b, View<double> total) const {
    thread_local Buffer<T> buffer;
    const View<T> part(buffer.reserve(a.rows * b.cols), a.rows, b.cols);
    instructionSet().floats<T>().multiplyDense(a, b, part);
    vectorised([=, step = step_] {
      for (size_t i = 0; i < total.rows; ++i) {
        for (size_t j = 0; j < total.cols; ++j) total[i][j] += step * double{part[i][j]};
      }
    });
  }

private:
  Buffer<T> storage_;
  View<T> values_;
  double step_;
};

// Calls work(rows, columns, tile) for the tiles of the levels as T, a band of rows at a time. The
// processor would not foresee so many short runs, so each tile fetches the one below it.
template <class T, class Work>
void forEachTile(View<const uint8_t> levels, size_t height, size_t width, Work work) {
  constexpr size_t kCacheLine = 64;
  thread_local Buffer<T> buffer;
  T* const storage = buffer.reserve(height * width);
  const Tiling bands{levels.rows, height}, strips{levels.cols, width};
  for (size_t index = 0; index < bands.count() * strips.count(); ++index) {
    const Range i = bands[index / strips.count()], j = strips[index % strips.count()];
    const View<T> tile(storage, i.size, j.size);
    vectorised([=] {
      for (size_t row = 0; row < i.size; ++row) {
        const uint8_t* __restrict const from = levels[i.begin + row] + j.begin;
        T* __restrict const to = tile[row];
        for (size_t k = 0; k < j.size; ++k) to[k] = T(int32_t{from[k]});
        if (i.end() + row >= levels.rows) continue;
        for (size_t k = 0; k < j.size; k += kCacheLine)
          __builtin_prefetch(levels[i.end() + row] + j.begin + k, 0, 2);
      }
    });
    work(i, j, tile);
  }
}

template <class T>
void multiplyIn(View<const uint8_t> levels, View<const double> weights, View<double> outputs) {
  constexpr size_t kRowsPerTask = 256, kTileRows = 8, kTileColumns = 1024 / sizeof(T);
  const size_t lanes = instructionSet().vectorBytes / sizeof(T);
  const SmallFactor<T> factor(weights, roundUp(weights.rows, lanes));
  parallelFor(Tiling{levels.rows, kRowsPerTask}, [&](Range task) {
    const View<double> out = outputs.rowRange(task);
    fillZero(out);
    forEachTile<T>(levels.rowRange(task), kTileRows, kTileColumns,
                   [&](Range i, Range j, auto tile) {
                     factor.addProduct(tile, factor.values().rowRange(j), out.rowRange(i));
                   });
  });
}

template <class T>
void crossIn(View<const uint8_t> levels, View<const double> targets, View<double> cross) {
  constexpr size_t kColumnsPerTask = 768, kTileRows = 64, kTileColumns = 256 / sizeof(T);
  const SmallFactor<T> factor(targets, targets.rows);
  parallelFor(Tiling{levels.cols, kColumnsPerTask}, [&](Range task) {
    const View<double> out = cross.colRange(task);
    fillZero(out);
    forEachTile<T>(levels.colRange(task), kTileRows, kTileColumns,
                   [&](Range i, Range j, auto tile) {
                     factor.addProduct(factor.values().colRange(i), tile, out.colRange(j));
                   });
  });
}

} // namespace

void multiplyLevels(View<const uint8_t> levels, View<const double> weights, bool inFloat32,
                    View<double> outputs) {
  (inFloat32 ? multiplyIn<float> : multiplyIn<double>)(levels, weights, outputs);
}

void crossLevels(View<const uint8_t> levels, View<const double> targets, bool inFloat32,
                 View<double> cross) {
  (inFloat32 ? crossIn<float> : crossIn<double>)(levels, targets, cross);
}

} // namespace ulmus
