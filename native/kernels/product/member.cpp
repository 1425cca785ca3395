// The Newton step of one member: (H'hH + ridge I) B = H'r for each output, over all of its nodes.
//
// The constant and the nodes P a are a basis G of them, H = G T. So the sums are taken of G alone,
// at a quarter of the cost, and the ridge becomes the penalty ridge inverse(T T') on T B.
#include "kernels/product/block.h"
#include "linalg/small_solve.h"

namespace ulmus {
namespace {

constexpr size_t kTileBlocks = 16, kTaskBlocks = 1024;
// The Gram matrix is summed in tiles of 4 x 2 entries.
constexpr size_t kTall = 4, kWide = 2;

// The nodes of some blocks, with kTileBlocks vectors for each: the basis, then the complements.
class Nodes {
public:
  explicit Nodes(size_t splits)
      : height_(roundUp(splits + 1, kTall)),
        data_(buffer_.zeros((height_ + splits) * kTileBlocks)) {
    std::fill_n(data_, kTileBlocks, Floats::splat(1));
  }

  size_t height() const { return height_; }
  Lanes* operator[](size_t row) const { return data_ + row * kTileBlocks; }

  void compute(const std::vector<Split>& splits, View<const float> columns, Range blocks) const {
    for (size_t s = 0; s < splits.size(); ++s) {
      const Split split = splits[s];
      const size_t p = split.parent;
      const Lanes* const parent = (*this)[p % 2 == 1 || p == 0 ? (p + 1) / 2 : height_ + p / 2 - 1];
      Lanes *const child = (*this)[s + 1], *const complement = (*this)[height_ + s];
      for (size_t b = 0; b < blocks.size; ++b) {
        child[b] = parent[b] * rampOf(split, columns, blocks.begin + b);
        complement[b] = parent[b] - child[b];
      }
    }
  }

private:
  LaneBuffer buffer_;
  size_t height_;
  Lanes* data_;
};

// The lower triangle of sums += G' diag(h) G, with a sum for each lane.
void addGram(const Nodes& nodes, const Lanes* h, size_t blocks, Lanes* sums) {
  const size_t height = nodes.height();
  for (size_t i = 0; i < height; i += kTall) {
    Lanes weighted[kTileBlocks][kTall];
    for (size_t b = 0; b < blocks; ++b) {
      for (size_t a = 0; a < kTall; ++a) weighted[b][a] = nodes[i + a][b] * h[b];
    }
    for (size_t j = 0; j < i + kTall; j += kWide) {
      Lanes tile[kTall][kWide] = {};
      for (size_t b = 0; b < blocks; ++b) {
        ULMUS_UNROLL
        for (size_t a = 0; a < kTall; ++a) {
          for (size_t c = 0; c < kWide; ++c) tile[a][c] += weighted[b][a] * nodes[j + c][b];
        }
      }
      ULMUS_UNROLL
      for (size_t a = 0; a < kTall; ++a) {
        for (size_t c = 0; c < kWide; ++c) sums[(i + a) * height + j + c] += tile[a][c];
      }
    }
  }
}

// G' r, in the row after the Gram matrix.
void addCross(const Nodes& nodes, const Lanes* r, size_t blocks, Lanes* sums) {
  for (size_t i = 0; i < nodes.height(); i += kTall) {
    Lanes tile[kTall] = {};
    for (size_t b = 0; b < blocks; ++b) {
      for (size_t a = 0; a < kTall; ++a) tile[a] += nodes[i + a][b] * r[b];
    }
    for (size_t a = 0; a < kTall; ++a) sums[i + a] += tile[a];
  }
}

// For each output, order + 1 rows of `order`: the Gram matrix, then the right side.
std::vector<double> sumBlocks(const ProductRows& rows, View<const float> outputs,
                              const std::vector<Split>& splits, Range blocks) {
  const Nodes nodes(splits.size());
  const size_t height = nodes.height(), size = (height + 1) * height, order = splits.size() + 1;
  // The squared loss has one curvature for all outputs.
  const size_t grams = rows.link == Link::Identity ? 1 : outputs.rows;
  LaneBuffer sumBuffer, termBuffer;
  Lanes* const sums = sumBuffer.zeros(outputs.rows * size);
  Lanes* const r = termBuffer.reserve(2 * outputs.rows * kTileBlocks);
  Lanes* const h = r + outputs.rows * kTileBlocks;
  const Tiling tiles{blocks.size, kTileBlocks};
  vectorised([&] {
    for (size_t t = 0; t < tiles.count(); ++t) {
      const Range tile{blocks.begin + tiles[t].begin, tiles[t].size};
      nodes.compute(splits, rows.columns, tile);
      for (size_t b = 0; b < tile.size; ++b)
        newtonTerms(rows, outputs, tile.begin + b, r + b, h + b, kTileBlocks);
      for (size_t k = 0; k < outputs.rows; ++k) {
        if (k < grams) addGram(nodes, h + k * kTileBlocks, tile.size, sums + k * size);
        addCross(nodes, r + k * kTileBlocks, tile.size, sums + k * size + height * height);
      }
    }
  });
  std::vector<double> totals(outputs.rows * (order + 1) * order);
  for (size_t k = 0; k < outputs.rows; ++k) {
    const View<double> own(totals.data() + k * (order + 1) * order, order + 1, order);
    for (size_t i = 0; i < order; ++i) {
      for (size_t j = 0; j <= i; ++j) own[i][j] = totalOf(sums[k % grams * size + i * height + j]);
      own[order][i] = totalOf(sums[k * size + height * height + i]);
    }
  }
  return totals;
}

// inverse(T T'), where column n of T gives node n in the basis.
std::vector<double> penaltyOf(const std::vector<Split>& splits) {
  const size_t order = splits.size() + 1;
  std::vector<double> nodeData((2 * order - 1) * order), squareData(order * order),
      inverse(order * order);
  const View<double> nodes(nodeData.data(), 2 * order - 1, order);
  const View<double> square(squareData.data(), order, order), penalty(inverse.data(), order, order);
  nodes[0][0] = 1;
  for (size_t s = 0; s < splits.size(); ++s) {
    nodes[2 * s + 1][s + 1] = 1;
    if (splits[s].terms == 0) continue;
    std::copy_n(nodes[splits[s].parent], order, nodes[2 * s + 2]);
    nodes[2 * s + 2][s + 1] = -1;
  }
  blas::syrk<double>(1, nodes, Op::Transposed, 0, square);
  for (size_t i = 0; i < order; ++i) penalty[i][i] = 1;
  solveSmall(square, penalty);
  return inverse;
}

// The blocks before and after the held-out ones, in tasks.
std::vector<Range> trainingTasks(size_t blocks, Range heldOut) {
  std::vector<Range> tasks;
  for (const Range part : {Range{0, heldOut.begin}, Range{heldOut.end(), blocks - heldOut.end()}}) {
    const Tiling tiling{part.size, kTaskBlocks};
    for (size_t t = 0; t < tiling.count(); ++t)
      tasks.push_back({part.begin + tiling[t].begin, tiling[t].size});
  }
  return tasks;
}

void addMember(const ProductRows& rows, const std::vector<Split>& splits, View<const float> weights,
               View<float> outputs, Range blocks) {
  const Nodes nodes(splits.size());
  const Tiling tiles{blocks.size, kTileBlocks};
  vectorised([&] {
    for (size_t t = 0; t < tiles.count(); ++t) {
      const Range tile{blocks.begin + tiles[t].begin, tiles[t].size};
      nodes.compute(splits, rows.columns, tile);
      for (size_t k = 0; k < outputs.rows; ++k) {
        for (size_t first = 0; first < tile.size; first += kBlock) {
          Lanes sums[kBlock] = {};
          for (size_t j = 0; j < weights.rows; ++j) {
            for (size_t b = 0; b < kBlock; ++b) sums[b] += weights[j][k] * nodes[j][first + b];
          }
          for (size_t b = 0; b < std::min(kBlock, tile.size - first); ++b) {
            float* const at = outputs[k] + (tile.begin + first + b) * kBlock;
            Floats::store(at, Floats::load(at) + sums[b]);
          }
        }
      }
    }
  });
}

} // namespace

void fitMember(const ProductRows& rows, const MemberShape& shape, const Growing& network,
               const std::vector<Split>& splits, View<float> weights) {
  // A confidently wrong row has almost no curvature, and would take an endless step.
  constexpr double kLongestStep = 20;
  const size_t blocks = network.outputs.cols / kBlock, order = splits.size() + 1;
  const std::vector<Range> tasks = trainingTasks(blocks, network.heldOut);
  std::vector<std::vector<double>> parts(tasks.size());
  parallelFor(tasks.size(),
              [&](size_t t) { parts[t] = sumBlocks(rows, network.outputs, splits, tasks[t]); });
  std::vector<double> totals(weights.cols * (order + 1) * order);
  for (const std::vector<double>& part : parts) {
    for (size_t i = 0; i < totals.size(); ++i) totals[i] += part[i];
  }
  runAsTask([&] {
    const std::vector<double> penalty = penaltyOf(splits);
    for (size_t k = 0; k < weights.cols; ++k) {
      const View<double> sums(totals.data() + k * (order + 1) * order, order + 1, order);
      // The float32 sums of many rows are only so exact, and the ridge must stand above that.
      const double ridge = std::max(shape.ridge, 1e-6 * sums[0][0]);
      for (size_t i = 0; i < penalty.size(); ++i) sums.data[i] += ridge * penalty[i];
      const bool solved = solveSmall(sums.rowRange({0, order}), sums[order]);
      double longest = kLongestStep;
      for (size_t j = 0; j < order && rows.link != Link::Identity; ++j)
        longest = std::max(longest, std::fabs(sums[order][j]));
      const double rate = solved ? shape.learningRate * kLongestStep / longest : 0;
      for (size_t j = 0; j < order; ++j) {
        const double weight = rate * sums[order][j];
        weights[j][k] = std::fabs(weight) < 1e30 ? float(weight) : 0;
      }
    }
  });
  parallelFor(Tiling{blocks, kTaskBlocks},
              [&](Range task) { addMember(rows, splits, weights, network.outputs, task); });
}

} // namespace ulmus
