#include "kernels/chunk.h"

#include "linalg/blas.h"
#include "runtime/cpu.h"

namespace ulmus {
namespace {

// With fewer rows than this, packing the weights costs more than it saves.
constexpr size_t kFewRows = 4;
// Skipping zeros beats a dense product below this share of non-zero inputs.
constexpr double kSparseShare = 0.33;
// The width of a packed panel of weights, which stays in cache while the rows pass over it.
constexpr size_t kPanelBytes = 256;
// The weights of a slice of this many inputs stay in the first-level cache. Taking sparse rows a
// slice at a time pays if a row has enough entries in each.
constexpr size_t kSliceInputs = 112;
constexpr double kLeastSliceEntries = 10;

} // namespace

template <class T>
void Chunk<T>::load(const Layer& layer, const LayerInput& input, RowSelection rows) {
  layer_ = &layer;
  rows_ = rows.count;
  const auto* bytes = std::get_if<View<const uint8_t>>(&input);
  if (bytes && layer.givenLevels) {
    levels_ = *bytes;
    levelRows_ = rows;
    return;
  }
  if (bytes && std::holds_alternative<View<const int8_t>>(layer.weights)) {
    layout_ = Layout::Bytes;
    return bytes_.load(*bytes, rows);
  }
  std::visit([&](const auto& view) { scale(view, rows); }, input);
  if (layout_ == Layout::Dense && !layer.landmarks) compressIfSparse();
}

template <class T> void Chunk<T>::scale(const SparseView& input, RowSelection rows) {
  size_t* const starts = sparseStarts_.reserve(rows_ + 1);
  starts[0] = 0;
  for (size_t i = 0; i < rows_; ++i) starts[i + 1] = starts[i] + input.entries(rows[i]).size;
  uint32_t* column = sparseColumns_.reserve(starts[rows_]);
  T* scaled = sparseValues_.reserve(starts[rows_]);
  T* const norms = norms_.reserve(rows_);
  for (size_t i = 0; i < rows_; ++i) {
    double norm = 0;
    input.forEach(rows[i], [&](size_t k, double value) {
      *column++ = uint32_t(k);
      const double s = *scaled++ = T(value * layer_->factor[k]);
      norm += s * s;
    });
    norms[i] = T(norm);
  }
  slices_ = 1;
  layout_ = Layout::Stored;
}

// The shift is subtracted in float64, so a large offset costs float32 no accuracy.
template <class T>
template <class Source>
void Chunk<T>::scale(View<const Source> input, RowSelection rows) {
  const size_t width = layer_->inputs;
  const double *const shift = layer_->shift, *const factor = layer_->factor;
  const View<T> scaled(dense_.reserve(rows_ * width), rows_, width);
  T* const norms = norms_.reserve(rows_);
  for (size_t i = 0; i < rows_; ++i) {
    const Source* const from = input[rows[i]];
    T* const to = scaled[i];
    vectorised([=] {
      for (size_t k = 0; k < width; ++k) to[k] = T((double(from[k]) - shift[k]) * factor[k]);
    });
    if (layer_->curvature) {
      double norm = 0;
      for (size_t k = 0; k < width; ++k) norm += double{to[k]} * double{to[k]};
      norms[i] = T(norm);
    }
  }
  layout_ = Layout::Dense;
}

template <class T> void Chunk<T>::compressIfSparse() {
  const View<const T> dense(dense_.data(), rows_, layer_->inputs);
  const size_t size = rows_ * dense.cols;
  const size_t nonZeros = size - size_t(std::count(dense.data, dense.data + size, T{0}));
  if (double(nonZeros) > kSparseShare * double(size)) return;

  const bool sliced = double(nonZeros) * kSliceInputs >= kLeastSliceEntries * double(size);
  const Tiling slices{dense.cols, sliced ? kSliceInputs : dense.cols};
  slices_ = slices.count();

  // Every entry is written and only a non-zero one kept, which needs no branch but one spare place.
  size_t* start = sparseStarts_.reserve(slices_ * rows_ + 1);
  uint32_t* const columns = sparseColumns_.reserve(nonZeros + 1);
  T* const values = sparseValues_.reserve(nonZeros + 1);
  size_t next = *start = 0;
  for (size_t slice = 0; slice < slices_; ++slice) {
    const Range inputs = slices[slice];
    for (size_t i = 0; i < rows_; ++i) {
      for (size_t k = inputs.begin; k < inputs.end(); ++k) {
        const T value = dense[i][k];
        columns[next] = uint32_t(k);
        values[next] = value;
        next += value != 0;
      }
      *++start = next;
    }
  }
  layout_ = Layout::Sparse;
}

template <class T> View<T> Chunk<T>::features(Range nodes, bool again) const {
  thread_local Buffer<T> buffer;
  const size_t stride = roundUp(nodes.size, kGroup);
  const View<T> products(buffer.reserve(roundUp(rows_, kBand) * stride), rows_, nodes.size, stride);
  fillZero(products.colRange({nodes.size, stride - nodes.size}));
  if (layer_->givenLevels) {
    copyLevels(nodes, products);
    return products;
  }
  if (layout_ == Layout::Bytes) {
    bytes_.project(std::get<View<const int8_t>>(layer_->weights).colRange(nodes), again, products);
  } else if (layer_->landmarks) {
    projectOnLandmarks(nodes, products);
  } else {
    std::visit([&](auto weights) { project(weights.colRange(nodes), products); }, layer_->weights);
  }
  activate(nodes, products);
  return products;
}

// A stored row is spread out over zeros, from which each landmark reads the columns that it has.
template <class T> void Chunk<T>::projectOnLandmarks(Range nodes, View<T> products) const {
  thread_local std::vector<T> zeros;
  const bool stored = layout_ == Layout::Stored;
  if (stored && zeros.size() < layer_->inputs) zeros.resize(layer_->inputs);
  const auto spread = [&](size_t i, bool clearing) {
    for (size_t p = sparseStarts_.data()[i]; p < sparseStarts_.data()[i + 1]; ++p)
      zeros[sparseColumns_.data()[p]] = clearing ? 0 : sparseValues_.data()[p];
  };
  for (size_t i = 0; i < rows_; ++i) {
    if (stored) spread(i, false);
    const T* const row = stored ? zeros.data() : dense_.data() + i * layer_->inputs;
    for (size_t j = 0; j < nodes.size; ++j) {
      double sum = 0;
      layer_->landmarks->forEach(nodes.begin + j, [&](size_t k, double z) { sum += row[k] * z; });
      products[i][j] = T(sum);
    }
    if (stored) spread(i, true);
  }
}

template <class T>
template <class Weight>
void Chunk<T>::project(View<const Weight> weights, View<T> products) const {
  if constexpr (std::is_same_v<Weight, T>) {
    // Stored rows read only a few of the weights, so packing them all would not pay either.
    if (rows_ < kFewRows || layout_ == Layout::Stored) return multiply(weights, products);
    // BLAS may round a row differently in another batch, which int8 would turn into a whole level.
    if (layout_ == Layout::Dense && layer_->precision != Precision::Int8) {
      const View<const T> dense(dense_.data(), rows_, layer_->inputs);
      return blas::gemm(1, dense, Op::Plain, weights, Op::Plain, 0, products);
    }
  }
  thread_local Buffer<T> buffer;
  const Tiling panels{weights.cols, kPanelBytes / sizeof(T)};
  for (size_t index = 0; index < panels.count(); ++index) {
    const Range j = panels[index];
    const View<T> panel(buffer.reserve(weights.rows * j.size), weights.rows, j.size);
    copy(weights.colRange(j), panel);
    multiply(panel, products.colRange(j));
  }
}

template <class T> void Chunk<T>::multiply(View<const T> weights, View<T> products) const {
  const FloatKernels<T>& kernels = instructionSet().floats<T>();
  if (layout_ == Layout::Dense)
    return kernels.multiplyDense({dense_.data(), rows_, layer_->inputs}, weights, products);
  fillZero(products);
  for (size_t slice = 0; slice < slices_; ++slice) {
    kernels.addSparseProduct(
        {sparseStarts_.data() + slice * rows_, sparseColumns_.data(), sparseValues_.data()},
        weights, products);
  }
}

template <class T> void Chunk<T>::copyLevels(Range nodes, View<T> features) const {
  constexpr T kStep = levelsOf(Activation::Sigmoid).step;
  vectorised([=, levels = levels_.colRange(nodes), rows = levelRows_] {
    for (size_t i = 0; i < rows.count; ++i) {
      const uint8_t* __restrict const from = levels[rows[i]];
      T* __restrict const to = features[i];
      for (size_t j = 0; j < features.cols; ++j) to[j] = kStep * T(from[j]);
    }
  });
}

template <class T> void Chunk<T>::activate(Range nodes, View<T> products) const {
  thread_local Buffer<T> buffer;
  const View<T> padded(buffer.reserve(3 * products.stride), 3, products.stride);
  const auto pad = [&](const double* values, T* to) -> const T* {
    if (!values) return nullptr;
    std::fill(std::copy_n(values + nodes.begin, nodes.size, to), to + padded.cols, T{0});
    return to;
  };
  instructionSet().floats<T>().activate(
      {layer_->activation, layer_->precision == Precision::Int8, pad(layer_->slope, padded[0]),
       pad(layer_->bias, padded[1]), pad(layer_->curvature, padded[2]), norms_.data(),
       layer_->degree},
      products);
}

template class Chunk<float>;
template class Chunk<double>;

} // namespace ulmus
