// The ways to hold a block of features and add its Gram matrix to a float64 total.
#pragma once

#include <cmath>

#include "kernels/byte_panels.h"
#include "linalg/product.h"
#include "runtime/cpu.h"

namespace ulmus {

// total += scale * part; of a tile on the diagonal, only the lower triangle.
template <class T> void addTile(double scale, View<T> part, bool diagonal, View<double> total) {
  vectorised([=] {
    for (size_t i = 0; i < total.rows; ++i) {
      const size_t end = diagonal ? i + 1 : total.cols;
      for (size_t j = 0; j < end; ++j) total[i][j] += scale * double(part[i][j]);
    }
  });
}

// Weighted features in T, multiplied by BLAS. A float32 sum runs over one short block only.
template <class T> class BlasGramBlock {
public:
  static constexpr size_t kRows = 1024;

  explicit BlasGramBlock(size_t nodes) : tiles_{nodes, tileEdge(nodes, 1024)} {}

  // Strips of nodes that are stored together never straddle a tile.
  size_t stripWidth() const {
    return tiles_.step % 256 == 0 ? 256 : tiles_.step % 128 == 0 ? 128 : 64;
  }

  void begin(size_t rows) {
    rows_ = rows;
    storage_.reserve(tiles_.count() * rows * stride());
  }

  template <class Feature>
  void store(View<Feature> features, size_t firstRow, Range nodes, const double* origin,
             const double* weights) {
    const View<T> to =
        tile(nodes.begin).block({firstRow, features.rows}, {nodes.begin % tiles_.step, nodes.size});
    for (size_t i = 0; i < to.rows; ++i) {
      const double root = std::sqrt(weights[i]);
      const Feature* const row = features[i];
      T* const out = to[i];
      for (size_t j = 0; j < to.cols; ++j) out[j] = T(root * (double{row[j]} - origin[j]));
    }
  }

  void addTo(View<double> gram, double scale) const {
    parallelForLowerTiles(tiles_, [&](Range i, Range j) {
      if constexpr (std::is_same_v<T, double>) {
        multiply(scale, i, j, 1, gram.block(i, j));
      } else {
        thread_local Buffer<T> buffer;
        const View<T> part(buffer.reserve(i.size * stride()), i.size, j.size, stride());
        multiply(1, i, j, 0, part);
        addTile(scale, part, i.begin == j.begin, gram.block(i, j));
      }
    });
  }

private:
  // One cache line over, so that rows do not compete for the same cache sets.
  size_t stride() const { return tiles_.step + 64 / sizeof(T); }

  View<T> tile(size_t node) const {
    const size_t index = node / tiles_.step;
    return {storage_.data() + index * rows_ * stride(), rows_, tiles_[index].size, stride()};
  }

  void multiply(double alpha, Range i, Range j, double beta, View<T> out) const {
    if (i.begin == j.begin) return blas::syrk(alpha, tile(i.begin), Op::Transposed, beta, out);
    blas::gemm(alpha, tile(i.begin), Op::Transposed, tile(j.begin), Op::Plain, beta, out);
  }

  Tiling tiles_;
  size_t rows_ = 0;
  Buffer<T> storage_;
};

// Weighted features in T, written straight into the panels that our own tile reads.
template <class T> class PanelGramBlock {
public:
  static constexpr size_t kRows = 1024;

  PanelGramBlock(size_t nodes, const PanelKernels& kernels)
      : tiles_{nodes, tileEdge(nodes, 256)}, kernels_(kernels) {}

  size_t stripWidth() const { return tiles_.step; }

  void begin(size_t rows) {
    passes_ = {rows, kDepth};
    storage_.reserve(rows * roundUp(tiles_.length, kGroup));
  }

  template <class Feature>
  void store(View<Feature> features, size_t firstRow, Range nodes, const double* origin,
             const double* weights) {
    thread_local Buffer<double> buffer;
    double* const roots = buffer.reserve(features.rows);
    std::transform(weights, weights + features.rows, roots,
                   [](double weight) { return std::sqrt(weight); });
    for (size_t i = 0; i < features.rows;) {
      const size_t row = firstRow + i, count = std::min(features.rows - i, kDepth - row % kDepth);
      fillPanels(panels(row / kDepth).from(nodes.begin), row % kDepth, count, nodes.size,
                 [=](size_t k, size_t j) {
                   return T(roots[i + k] * (double{features[i + k][j]} - origin[j]));
                 });
      i += count;
    }
  }

  void addTo(View<double> gram, double scale) const {
    parallelForLowerTiles(tiles_, [&](Range i, Range j) {
      for (size_t pass = 0; pass < passes_.count(); ++pass) {
        addPanelProduct(kernels_, scale, panels(pass).from(i.begin), panels(pass).from(j.begin),
                        gram.block(i, j), i.begin == j.begin);
      }
    });
  }

private:
  // The rows that one sum in T runs over.
  static constexpr size_t kDepth = kPanelDepth<T>;

  FloatPanels<T> panels(size_t pass) const {
    return {storage_.data() + passes_[pass].begin * roundUp(tiles_.length, kGroup),
            passes_[pass].size};
  }

  Tiling tiles_, passes_{};
  const PanelKernels& kernels_;
  Buffer<T> storage_;
};

// The levels of rounded features, multiplied exactly. All rows of a block share one weight.
class ByteGramBlock {
public:
  // Not a power of two, which would put the same depth of every panel in the same cache sets.
  static constexpr size_t kRows = 7680;
  static_assert(kRows <= kMaxByteDepth);

  ByteGramBlock(size_t nodes, Levels levels)
      : tiles_{nodes, tileEdge(nodes, 256)}, levels_(levels) {}

  size_t stripWidth() const { return tiles_.step; }

  void begin(size_t rows) { panels_ = reservePanels(storage_, rows, tiles_.length); }

  void store(View<const float> features, size_t firstRow, Range nodes, const double*,
             const double*) {
    features.cols = features.stride;
    instructionSet().packLevels(features, levels_, panels_.from(nodes.begin), firstRow / kQuad);
  }

  void addTo(View<double> gram, double scale) const {
    parallelForLowerTiles(tiles_, [&](Range i, Range j) {
      thread_local Buffer<int32_t> buffer;
      const size_t rows = roundUp(i.size, kPanel), cols = roundUp(j.size, kGroup);
      const size_t stride = cols + kPanel; // one cache line over
      const View<int32_t> part(buffer.reserve(rows * stride), rows, cols, stride);
      fillZero(part);
      // On the diagonal, strips that stop at it skip most of the upper triangle.
      const bool diagonal = i.begin == j.begin;
      const Tiling strips{rows, diagonal ? kGroup : rows};
      for (size_t s = 0; s < strips.count(); ++s) {
        const Range strip = strips[s], columns{0, diagonal ? strip.begin + kGroup : cols};
        instructionSet().multiplyBytes(panels_.from(i.begin + strip.begin), panels_.from(j.begin),
                                       part.block(strip, columns));
      }
      addTile(scale * levels_.step * levels_.step, part, diagonal, gram.block(i, j));
    });
  }

private:
  Tiling tiles_;
  Levels levels_;
  Buffer<uint32_t> storage_;
  BytePanels panels_{};
};

} // namespace ulmus
