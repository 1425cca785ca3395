#pragma once

#include <vector>

#include "kernels/byte_rows.h"
#include "kernels/layer.h"
#include "kernels/simd/instruction_set.h"
#include "runtime/vectorised.h"

namespace ulmus {

// A few hundred rows, scaled and laid out for the fastest product that suits them.
// Every pass over data computes its features here.
template <class T> class Chunk {
public:
  void load(const Layer& layer, const LayerInput& input, RowSelection rows);
  size_t rows() const { return rows_; }

  // The features of a range of nodes. They lie in storage that this thread's next call reuses,
  // with rows padded to a multiple of kGroup. Several threads may call this at once.
  // With `again`, this thread's last call had the same nodes, so it has packed their weights.
  View<T> features(Range nodes, bool again = false) const;

private:
  // Sparse rows were dense in the input, and Stored ones were sparse there too.
  enum class Layout { Dense, Sparse, Stored, Bytes };

  template <class Source> void scale(View<const Source> input, RowSelection rows);
  void scale(const SparseView& input, RowSelection rows);
  void compressIfSparse();
  void projectOnLandmarks(Range nodes, View<T> products) const;
  template <class Weight> void project(View<const Weight> weights, View<T> products) const;
  void multiply(View<const T> weights, View<T> products) const;
  void copyLevels(Range nodes, View<T> features) const;
  void activate(Range nodes, View<T> products) const;

  const Layer* layer_ = nullptr;
  size_t rows_ = 0;
  Layout layout_ = Layout::Dense;
  Buffer<T> dense_, norms_, sparseValues_;
  size_t slices_ = 1; // of the inputs: the sparse rows of each follow those of the last
  Buffer<size_t> sparseStarts_;
  Buffer<uint32_t> sparseColumns_;
  ByteRows<T> bytes_;
  View<const uint8_t> levels_;
  RowSelection levelRows_{};
};

// The most rows that a chunk should hold: a multiple of kPanel, and fewer when rows are very wide.
inline size_t chunkRows(const Layer& layer) {
  return std::clamp<size_t>((size_t{1} << 20) / layer.inputs / kPanel * kPanel, kPanel, 512);
}

// `view` as float64: itself, or a copy in storage that this thread's next call reuses.
template <class T> View<const double> asFloat64(View<T> view) {
  if constexpr (std::is_same_v<T, double>) {
    return view;
  } else {
    thread_local Buffer<double> buffer;
    const View<double> wide(buffer.reserve(view.rows * view.cols), view.rows, view.cols);
    vectorised([=] { copy(view, wide); });
    return wide;
  }
}

} // namespace ulmus
