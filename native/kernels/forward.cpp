#include "kernels/forward.h"

#include "kernels/chunk.h"
#include "linalg/blas.h"
#include "runtime/monitor.h"

namespace ulmus {
namespace {

// A small batch is one task, which its caller runs at once.
Tiling chunksOf(const Layer& layer, size_t rows) {
  const bool small = double(rows) * double(layer.nodes) * double(layer.inputs + 32) < 4e6;
  const size_t step = small ? rows : roundUp(rows / 8, kPanel);
  return {rows, std::clamp(step, kPanel, chunkRows(layer))};
}

// Calls use(rows, nodes, features) for every tile; one task sees all the nodes of its rows in
// order.
template <class Use> void forEachTile(const Layer& layer, const LayerInput& input, Use use) {
  constexpr size_t kChunksPerReport = 64;
  const Tiling chunks = chunksOf(layer, rowCount(input));
  const Tiling strips{layer.nodes, chunks.length == 1 ? size_t{2048} : size_t{256}};
  const Tiling rounds{chunks.count(), kChunksPerReport};
  withComputeType(layer, [&](auto zero) {
    for (size_t round = 0; round < rounds.count(); ++round) {
      parallelFor(rounds[round].size, [&](size_t index) {
        thread_local Chunk<decltype(zero)> chunk;
        const Range rows = chunks[rounds[round].begin + index];
        chunk.load(layer, input, {nullptr, rows.begin, rows.size});
        for (size_t s = 0; s < strips.count(); ++s) use(rows, strips[s], chunk.features(strips[s]));
      });
      reportProgress(double(round + 1) / double(rounds.count()));
    }
  });
}

} // namespace

void computeFeatures(const Layer& layer, const LayerInput& input, View<double> features) {
  preferHugePages(features.data, sizeof(double) * features.rows * features.cols);
  forEachTile(layer, input,
              [&](Range rows, Range nodes, auto tile) { copy(tile, features.block(rows, nodes)); });
}

void computeOutputs(const Layer& layer, const LayerInput& input, View<const double> weights,
                    const double* intercept, View<double> outputs) {
  if (outputs.empty()) return;
  forEachTile(layer, input, [&](Range rows, Range nodes, auto tile) {
    const View<const double> features = asFloat64(tile), part = weights.colRange(nodes);
    const View<double> out = outputs.rowRange(rows);
    if (nodes.begin == 0) copy(View<const double>(intercept, out.rows, out.cols, 0), out);
    if (out.rows > 1) return blas::gemm(1, features, Op::Plain, part, Op::Transposed, 1, out);
    instructionSet().float64.addRowDots(part, features[0], out[0]);
  });
}

} // namespace ulmus
