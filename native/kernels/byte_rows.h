// Rows of bytes, laid out for their exact product with 8-bit weights. A byte counts as its value
// less 128.
#pragma once

#include <cstring>

#include "kernels/byte_panels.h"
#include "kernels/row_selection.h"

namespace ulmus {

template <class T> class ByteRows {
public:
  void load(View<const uint8_t> input, RowSelection rows) {
    input_ = input;
    rows_ = rows;
    layout_ = rows.count < kBand ? Layout::Few : listBands() ? Layout::Bands : Layout::Panels;
    if (layout_ == Layout::Panels)
      panels_ = packRows(rows.count, input.cols, [&](size_t i) { return input[rows[i]]; }, words_);
  }

  // `products` has room for a multiple of kBand rows and of kGroup columns. With `again`, this
  // thread's last call had the same weights.
  void project(View<const int8_t> weights, bool again, View<T> products) const {
    thread_local PackedWeights packed;
    if (!again) packed.forget();
    if (layout_ == Layout::Few) return projectFew(weights, products);
    if (layout_ == Layout::Panels) return projectPanels(packed.panels(weights), products);
    if constexpr (std::is_same_v<T, float>) {
      instructionSet().multiplyBands(
          {starts_.data(), quads_.data(), bandWords_.data()}, packed.panels(weights),
          packed.zeroRowProducts(weights),
          {products.data, roundUp(products.rows, kBand), products.stride});
    }
  }

private:
  // A few rows do not repay the packing of the weights. Bands skip zeros.
  enum class Layout { Few, Panels, Bands };

  // What the layouts need of the weights, each computed on first use.
  class PackedWeights {
  public:
    void forget() { panels_ = {}, zeroRow_ = nullptr; }

    BytePanels panels(View<const int8_t> weights) {
      if (!panels_.words) panels_ = packColumns(weights, words_);
      return panels_;
    }

    const int32_t* zeroRowProducts(View<const int8_t> weights) {
      if (zeroRow_) return zeroRow_;
      const size_t padded = roundUp(weights.cols, kGroup);
      int32_t* const products = sums_.reserve(padded);
      std::fill_n(products, padded, 0);
      addRowProducts([](size_t) { return 0; }, weights, products);
      return zeroRow_ = products;
    }

  private:
    Buffer<uint32_t> words_;
    Buffer<int32_t> sums_;
    BytePanels panels_{};
    const int32_t* zeroRow_ = nullptr;
  };

  // The products of one row, from the weights as they lie.
  template <class ByteAt>
  static void addRowProducts(ByteAt byteAt, View<const int8_t> weights, int32_t* products) {
    vectorised([=] {
      int32_t* __restrict const sums = products;
      for (size_t k = 0; k < weights.rows; ++k) {
        const int16_t value = int16_t(byteAt(k) - 128);
        const int8_t* __restrict const row = weights[k];
        for (size_t j = 0; j < weights.cols; ++j) sums[j] += int16_t(value * row[j]);
      }
    });
  }

  // Returns whether the bands have enough zeros to beat the product of panels.
  bool listBands() {
    constexpr double kMostShare = 0.75;
    if (!std::is_same_v<T, float> || !instructionSet().multiplyBands) return false;
    const Tiling bands{rows_.count, kBand}, quads{input_.cols, kQuad};
    const size_t all = bands.count() * quads.count(), most = size_t(kMostShare * double(all));
    size_t* const starts = starts_.reserve(bands.count() + 1);
    uint32_t* const columns = quads_.reserve(all);
    BandWords* const values = bandWords_.reserve(all);
    size_t next = starts[0] = 0;
    for (size_t band = 0; band < bands.count() && next <= most; ++band) {
      // Missing rows repeat the last one.
      const uint8_t* rows[kBand];
      for (size_t i = 0; i < kBand; ++i)
        rows[i] = input_[rows_[std::min(band * kBand + i, rows_.count - 1)]];
      // Every entry is written and only a non-zero one kept, which needs no branch.
      const auto list = [&](size_t quad, size_t bytes) {
        BandWords words{};
        uint32_t any = 0;
        for (size_t i = 0; i < kBand; ++i) {
          std::memcpy(&words[i], rows[i] + quad * kQuad, bytes);
          any |= words[i];
        }
        columns[next] = uint32_t(quad);
        values[next] = words;
        next += any != 0;
      };
      for (size_t quad = 0; quad < quads.length / kQuad; ++quad) list(quad, kQuad);
      if (quads.length % kQuad != 0) list(quads.length / kQuad, quads.length % kQuad);
      starts[band + 1] = next;
    }
    return next <= most;
  }

  void projectFew(View<const int8_t> weights, View<T> products) const {
    thread_local Buffer<int32_t> buffer;
    int32_t* const sums = buffer.reserve(weights.cols);
    for (size_t i = 0; i < rows_.count; ++i) {
      std::fill_n(sums, weights.cols, 0);
      addRowProducts([row = input_[rows_[i]]](size_t k) { return row[k]; }, weights, sums);
      std::copy_n(sums, weights.cols, products[i]);
    }
  }

  void projectPanels(BytePanels weights, View<T> products) const {
    constexpr size_t kRowsPerPass = 128;
    thread_local Buffer<int32_t> buffer;
    const Tiling passes{rows_.count, kRowsPerPass};
    for (size_t pass = 0; pass < passes.count(); ++pass) {
      const Range i = passes[pass];
      const View<int32_t> sums(buffer.reserve(kRowsPerPass * products.stride),
                               roundUp(i.size, kPanel), products.stride);
      fillZero(sums);
      instructionSet().multiplyBytes(panels_.from(i.begin), weights, sums);
      vectorised([=] { copy(sums.block({0, i.size}, {0, products.cols}), products.rowRange(i)); });
    }
  }

  View<const uint8_t> input_;
  RowSelection rows_{};
  Layout layout_ = Layout::Few;
  Buffer<uint32_t> words_, quads_;
  Buffer<size_t> starts_;
  Buffer<BandWords> bandWords_;
  BytePanels panels_{};
};

} // namespace ulmus
