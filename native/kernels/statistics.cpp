#include "kernels/statistics.h"

#include <set>

#include "kernels/chunk.h"
#include "kernels/gram_block.h"
#include "runtime/monitor.h"

namespace ulmus {
namespace {

// The rows that have one weight or, without it, every row of positive weight.
struct RowClass {
  bool contains(double rowWeight) const { return weight > 0 ? rowWeight == weight : rowWeight > 0; }
  double weight = 0;
};

// The batch's distinct weights, if they are few enough for an integer pass over each.
std::vector<RowClass> fewWeights(const Batch& batch) {
  constexpr size_t kMostClasses = 256, kLeastRowsPerClass = 32;
  if (!batch.weights) return {{1}};
  const size_t rows = rowCount(batch.input);
  const size_t most = std::clamp<size_t>(rows / kLeastRowsPerClass, 1, kMostClasses);
  std::set<double> distinct;
  for (size_t i = 0; i < rows; ++i) {
    const double weight = batch.weights[i];
    if (weight > 0) distinct.insert(weight);
    if (distinct.size() > most) return {};
  }
  std::vector<RowClass> classes;
  for (const double weight : distinct) classes.push_back({weight});
  return classes;
}

template <class T, class GramBlock> class FusedPass {
public:
  FusedPass(const Layer& layer, const Batch& batch, double scale, const Statistics& statistics,
            GramBlock block)
      : layer_(layer), batch_(batch), scale_(scale), statistics_(statistics),
        block_(std::move(block)), blockRows_(std::min(GramBlock::kRows, 8 * chunkRows(layer))) {}

  void add(RowClass rowClass = {}) {
    const size_t total = rowCount(batch_.input);
    for (size_t next = 0; next < total;) {
      rows_.clear();
      weights_.clear();
      for (; next < total && rows_.size() < blockRows_; ++next) {
        const double weight = batch_.weights ? batch_.weights[next] : 1;
        if (!rowClass.contains(weight)) continue;
        rows_.push_back(next);
        weights_.push_back(weight);
      }
      if (rows_.empty()) return;
      mapBlock();
      block_.addTo(statistics_.gram, rowClass.weight > 0 ? scale_ * rowClass.weight : scale_);
      rowsDone_ += rows_.size();
      reportProgress(double(rowsDone_) / double(total));
    }
  }

private:
  // Fills the Gram block, and adds to the cross products while each tile is still in cache.
  void mapBlock() {
    const Tiling parts{rows_.size(), chunkRows(layer_)};
    chunks_.resize(std::max(chunks_.size(), parts.count()));
    const View<const double> targets = weightedTargets();
    parallelFor(parts, [&](Range i) {
      chunks_[i.begin / parts.step].load(layer_, batch_.input, {&rows_[i.begin], 0, i.size});
    });
    block_.begin(rows_.size());
    parallelFor(Tiling{layer_.nodes, block_.stripWidth()}, [&](Range nodes) {
      for (size_t index = 0; index < parts.count(); ++index) {
        const Range i = parts[index];
        const View<T> features = chunks_[index].features(nodes);
        block_.store(features, i.begin, nodes, statistics_.origin + nodes.begin,
                     &weights_[i.begin]);
        addCross(targets.rowRange(i), features, nodes);
      }
    });
  }

  // The block's rows w t. Their totals are added on the way.
  View<const double> weightedTargets() {
    const size_t width = batch_.targets.width;
    const View<double> weighted(targets_.reserve(rows_.size() * (width + 1)), rows_.size(),
                                width + 1);
    for (size_t k = 0; k <= width; ++k) {
      double sum = 0, squares = 0;
      for (size_t i = 0; i < rows_.size(); ++i) {
        const double t =
            k < width ? batch_.targets.at(rows_[i], k) - statistics_.targetOrigin[k] : 1;
        sum += weighted[i][k] = weights_[i] * t;
        squares += weighted[i][k] * t;
      }
      statistics_.totals[0][k] += scale_ * sum;
      statistics_.totals[1][k] += scale_ * squares;
    }
    return weighted;
  }

  void addCross(View<const double> targets, View<const T> features, Range nodes) const {
    constexpr size_t kRowsPerPass = 64;
    thread_local Buffer<double> buffer;
    const double* const origin = statistics_.origin + nodes.begin;
    const Tiling passes{features.rows, kRowsPerPass};
    for (size_t pass = 0; pass < passes.count(); ++pass) {
      const Range rows = passes[pass];
      const View<double> shifted(buffer.reserve(rows.size * features.stride), rows.size, nodes.size,
                                 features.stride);
      for (size_t i = 0; i < rows.size; ++i) {
        const T* const from = features[rows.begin + i];
        double* const to = shifted[i];
        for (size_t j = 0; j < nodes.size; ++j) to[j] = double{from[j]} - origin[j];
      }
      blas::gemm(scale_, targets.rowRange(rows), Op::Transposed, shifted, Op::Plain, 1,
                 statistics_.cross.colRange(nodes));
    }
  }

  const Layer& layer_;
  const Batch& batch_;
  const double scale_;
  const Statistics& statistics_;
  GramBlock block_;
  const size_t blockRows_;
  size_t rowsDone_ = 0;
  std::vector<size_t> rows_;
  std::vector<double> weights_;
  std::vector<Chunk<T>> chunks_;
  Buffer<double> targets_;
};

} // namespace

void accumulate(const Layer& layer, const Batch& batch, double scale, bool float64Gram,
                const Statistics& statistics) {
  const auto pass = [&](auto zero, auto block) {
    return FusedPass<decltype(zero), decltype(block)>(layer, batch, scale, statistics,
                                                      std::move(block));
  };
  if (layer.precision == Precision::Float32 && !float64Gram) {
    return pass(float{}, FloatGramBlock<float>(layer.nodes)).add();
  }
  if (layer.precision == Precision::Int8) {
    if (const std::vector<RowClass> classes = fewWeights(batch); !classes.empty()) {
      auto exact = pass(float{}, ByteGramBlock(layer.nodes, levelsOf(layer.activation)));
      for (const RowClass rowClass : classes) exact.add(rowClass);
      return;
    }
  }
  withComputeType(layer, [&](auto zero) { pass(zero, FloatGramBlock<double>(layer.nodes)).add(); });
}

} // namespace ulmus
