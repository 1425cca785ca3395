#include "kernels/product/network.h"

#include <vector>

#include "runtime/monitor.h"
#include "runtime/vectorised.h"

namespace ulmus {
namespace {

// The rows that pass through the network together, column by column.
constexpr size_t kTileRows = 32;

template <size_t Rows>
void addTile(ProductNetwork network, const double* columns, size_t width, double* __restrict sums) {
  double nodes[2 * kMostSplits + 1][Rows];
  std::fill_n(nodes[0], Rows, 1.0);
  const size_t outputs = network.weights.cols;
  for (size_t r = 0, s = 0; r < network.weights.rows; ++r, s = s + 1 < network.splits ? s + 1 : 0) {
    const double* const parent = nodes[std::min(size_t(network.parents[r]), 2 * s)];
    // Most nodes are 0 at any one row, and so is all below them.
    if (Rows == 1 && parent[0] == 0) {
      nodes[2 * s + 1][0] = nodes[2 * s + 2][0] = 0;
      continue;
    }
    double z[Rows], child[Rows];
    std::fill_n(z, Rows, double{network.offsets[r]});
    const size_t end = std::min(size_t(network.starts[r + 1]), network.terms);
    for (auto t = size_t(network.starts[r]); t < end; ++t) {
      const double* const x = columns + std::min(size_t(network.inputs[t]), width - 1) * Rows;
      const double slope = network.slopes[t];
      for (size_t i = 0; i < Rows; ++i) z[i] += slope * x[i];
    }
    for (size_t i = 0; i < Rows; ++i) {
      const double floored = z[i] > 0 ? z[i] : 0;
      child[i] = parent[i] * (floored < 1 ? floored : 1);
      z[i] = parent[i] - child[i];
    }
    std::copy_n(child, Rows, nodes[2 * s + 1]);
    std::copy_n(z, Rows, nodes[2 * s + 2]);
    if (Rows == 1 && child[0] == 0) continue;
    const float* const weights = network.weights[r];
    for (size_t k = 0; k < outputs; ++k) {
      for (size_t i = 0; i < Rows; ++i) sums[k * Rows + i] += double{weights[k]} * child[i];
    }
  }
}

template <size_t Rows>
void addRows(const ProductNetwork& network, View<const double> input, View<double> outputs) {
  std::vector<double> columns(input.cols * Rows), sums(outputs.cols * Rows);
  for (size_t i = 0; i < input.rows; ++i) {
    for (size_t k = 0; k < input.cols; ++k) columns[k * Rows + i] = input[i][k];
  }
  vectorised([&] { addTile<Rows>(network, columns.data(), input.cols, sums.data()); });
  for (size_t i = 0; i < input.rows; ++i) {
    for (size_t k = 0; k < outputs.cols; ++k) outputs[i][k] += sums[k * Rows + i];
  }
}

} // namespace

void addProductOutputs(const ProductNetwork& network, View<const double> input,
                       View<double> outputs) {
  if (input.empty() || outputs.empty()) return;
  if (input.rows == 1) return runAsTask([&] { addRows<1>(network, input, outputs); });
  const Tiling rounds{input.rows, 256 * kTileRows};
  for (size_t round = 0; round < rounds.count(); ++round) {
    parallelFor(Tiling{rounds[round].size, kTileRows}, [&](Range tile) {
      const Range rows{rounds[round].begin + tile.begin, tile.size};
      addRows<kTileRows>(network, input.rowRange(rows), outputs.rowRange(rows));
    });
    reportProgress(double(round + 1) / double(rounds.count()));
  }
}

} // namespace ulmus
