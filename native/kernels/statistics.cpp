#include "kernels/statistics.h"

#include <set>

#include "kernels/chunk.h"
#include "kernels/cross_products.h"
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
        block_(std::move(block)), cross_(batch.targets, scale, statistics),
        blockRows_(std::min(GramBlock::kRows, 16 * chunkRows(layer))) {}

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
    cross_.begin(rows_, weights_.data());
    parallelFor(parts, [&](Range i) {
      chunks_[i.begin / parts.step].load(layer_, batch_.input, {&rows_[i.begin], 0, i.size});
    });
    block_.begin(rows_.size());
    parallelFor(Tiling{layer_.nodes, block_.stripWidth()}, [&](Range nodes) {
      for (size_t index = 0; index < parts.count(); ++index) {
        const Range i = parts[index];
        const View<T> features = chunks_[index].features(nodes, index > 0);
        block_.store(features, i.begin, nodes, statistics_.origin + nodes.begin,
                     &weights_[i.begin]);
        cross_.add(features, i, nodes);
      }
    });
  }

  const Layer& layer_;
  const Batch& batch_;
  const double scale_;
  const Statistics& statistics_;
  GramBlock block_;
  CrossProducts cross_;
  const size_t blockRows_;
  size_t rowsDone_ = 0;
  std::vector<size_t> rows_;
  std::vector<double> weights_;
  std::vector<Chunk<T>> chunks_;
};

// A new Gram matrix has no pages yet. Neighbouring tiles share large ones, which two threads would
// each clear, so each thread first writes to rows of its own. No value changes.
void claimPages(View<double> gram) {
  constexpr size_t kBytesPerTask = size_t{1} << 24;
  const size_t rowBytes = sizeof(double) * gram.stride;
  preferHugePages(gram.data, rowBytes * gram.rows);
  if (rowBytes * gram.rows <= kBytesPerTask) return;
  parallelFor(Tiling{gram.rows, divideUp(kBytesPerTask, rowBytes)}, [&](Range rows) {
    // A plain read and write would fault twice.
    for (size_t i = rows.begin; i < rows.end(); ++i)
      __atomic_fetch_or(reinterpret_cast<volatile uint8_t*>(gram[i]), 0, __ATOMIC_RELAXED);
  });
}

void runPasses(const Layer& layer, const Batch& batch, double scale, bool float64Gram,
               const Statistics& statistics) {
  const auto pass = [&](auto zero, auto block) {
    return FusedPass<decltype(zero), decltype(block)>(layer, batch, scale, statistics,
                                                      std::move(block));
  };
  const auto floatPass = [&](auto zero, auto sumZero) {
    using Sum = decltype(sumZero);
    const PanelKernels* const kernels = instructionSet().panels;
    if (kernels) return pass(zero, PanelGramBlock<Sum>(layer.nodes, *kernels)).add();
    pass(zero, BlasGramBlock<Sum>(layer.nodes)).add();
  };
  claimPages(statistics.gram);
  if (layer.precision == Precision::Float32 && !float64Gram) return floatPass(float{}, float{});
  if (layer.precision == Precision::Int8) {
    if (const std::vector<RowClass> classes = fewWeights(batch); !classes.empty()) {
      auto exact = pass(float{}, ByteGramBlock(layer.nodes, levelsOf(layer.activation)));
      for (const RowClass rowClass : classes) exact.add(rowClass);
      return;
    }
  }
  withComputeType(layer, [&](auto zero) { floatPass(zero, double{}); });
}

} // namespace

void accumulate(const Layer& layer, const Batch& batch, double scale, bool float64Gram,
                const Statistics& statistics) {
  const auto work = [&] { runPasses(layer, batch, scale, float64Gram, statistics); };
  const double size = double(rowCount(batch.input) + 32) * double(layer.nodes) *
                      double(layer.nodes + 2 * layer.inputs);
  size < 1e7 ? runAsTask(work) : work();
}

} // namespace ulmus
