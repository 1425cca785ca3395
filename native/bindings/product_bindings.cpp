#include "bindings/exports.h"
#include "bindings/indices.h"
#include "kernels/product/training.h"

namespace ulmus {
namespace {

// With more rows than this and more threads than networks, threads share the work of one network.
constexpr size_t kRowsWorthSharing = 4096;

View<const float> readColumns(Arguments& args) {
  const auto columns = args.matrix<const float>();
  args.expect(!columns.empty() && columns.cols % kBlock == 0, "whole blocks of rows");
  return columns;
}

ProductRows readRows(Arguments& args) {
  ProductRows rows{readColumns(args), args.matrix<const float>(), nullptr, {}, Link::Identity};
  const size_t count = rows.columns.cols, inputs = rows.columns.rows;
  args.expect(rows.targets.cols == count && rows.targets.rows > 0, "targets for each row");
  rows.weights = args.vector<const float>(count);
  rows.link = args.choice<Link>();
  const auto bins = args.matrix<const uint8_t>();
  args.expect(bins.cols == count, "a bin for each row");
  const auto centres = args.matrix<const float>(bins.rows, kMostBins);
  const auto fields = readIndices(args, bins.rows * kVariableFields, inputs + kMostBins + 1);
  for (size_t v = 0; v < bins.rows; ++v) {
    const int32_t* const own = fields.data() + v * kVariableFields;
    const Variable variable{size_t(own[kFirstInput]), size_t(own[kBinCount]), own[kIsCategory] != 0,
                            bins[v], centres[v]};
    const size_t end = variable.input + (variable.isCategory ? variable.binCount : 2);
    args.expect(variable.binCount <= kMostBins && end <= inputs + 1, "variables within the inputs");
    rows.variables.push_back(variable);
  }
  return rows;
}

MemberShape readShape(Arguments& args) {
  // Braces evaluate from left to right, in the order of the arguments.
  const MemberShape shape{args.size(),   args.size(),   args.size(),  args.size(),
                          args.number(), args.number(), args.number()};
  args.expect(shape.levels <= kMostSplits / kSplitsPerLevel && shape.mixtures <= 1024 &&
                  shape.ridge >= 0 && shape.ridge < 1e30,
              "a member of a possible shape");
  return shape;
}

// A split as a row: the parent, the offset, the number of terms, their inputs and their slopes.
void writeSplit(const Split& split, double* row) {
  row[0] = double(split.parent);
  row[1] = split.offset;
  row[2] = double(split.terms);
  std::copy_n(split.slopes, kMostTerms, std::copy_n(split.inputs, kMostTerms, row + 3));
}

// Adds some members to each of several networks. Network n is not fitted to the blocks from
// folds[n] up to folds[n + 1].
void growNetworks(Arguments& args) {
  const ProductRows rows = readRows(args);
  const MemberShape shape = readShape(args);
  const size_t networks = args.size(), members = args.size();
  args.expect(networks <= 1024 && members <= 1024, "at most 1024 networks and members");
  const uint64_t key = args.key();
  const size_t count = rows.columns.cols, width = rows.targets.rows;
  const std::vector<int32_t> folds = readIndices(args, networks + 1, count / kBlock + 1);
  args.expect(std::is_sorted(folds.begin(), folds.end()), "ascending folds");
  const auto outputs = args.matrix<float>(networks * width, count);
  const auto gains = args.matrix<double>(networks, rows.columns.rows);
  const auto uses = args.matrix<double>(networks, rows.variables.size());
  const size_t splits = shape.levels * kSplitsPerLevel;
  const auto found = args.matrix<double>(networks * members * splits, 3 + 2 * kMostTerms);
  const auto weights = args.matrix<float>(networks * members * (splits + 1), width);
  const auto heldOut = args.matrix<double>(size_t(folds.back()) * kBlock, width);

  const auto grow = [&](size_t n) {
    const Range blocks{size_t(folds[n]), size_t(folds[n + 1] - folds[n])};
    const Growing network{outputs.rowRange({n * width, width}), blocks, gains[n], uses[n]};
    Draws draws(mix(key) + n);
    for (size_t place = n * members; place < (n + 1) * members; ++place) {
      const std::vector<Split> member = searchSplits(rows, shape, network, draws);
      fitMember(rows, shape, network, member, weights.rowRange({place * (splits + 1), splits + 1}));
      for (size_t s = 0; s < splits; ++s) writeSplit(member[s], found[place * splits + s]);
    }
    for (size_t i = blocks.begin * kBlock; i < blocks.end() * kBlock; ++i) {
      for (size_t k = 0; k < width; ++k) heldOut[i][k] = network.outputs[k][i];
    }
  };
  // The tiles are the same either way, and so is the result.
  if (threadBudget() <= networks || count < kRowsWorthSharing) return parallelFor(networks, grow);
  for (size_t n = 0; n < networks; ++n) grow(n);
}

} // namespace

void exportProductKernels(Exports& exports) {
  exports.add("binColumns", [](Arguments& args) {
    const auto columns = readColumns(args);
    const float* const weights = args.vector<const float>(columns.cols);
    const size_t mostBins = args.size(), inputs = columns.rows;
    args.expect(mostBins >= 2 && mostBins <= kMostBins, "from 2 to 256 bins");
    const View<int32_t> variables(args.vector<int32_t>(inputs * kVariableFields), inputs,
                                  kVariableFields);
    const auto bins = args.matrix<uint8_t>(inputs, columns.cols);
    return binColumns(columns, weights, mostBins,
                      {variables, bins, args.matrix<float>(inputs, kMostBins)});
  });

  exports.add("growNetworks", growNetworks);

  exports.add("addProductOutputs", [](Arguments& args) {
    const size_t splits = args.size();
    args.expect(splits >= 1 && splits <= kMostSplits, "from 1 to 64 splits");
    const auto weights = args.matrix<const float>();
    const auto [inputs, terms] = args.array<const int32_t>();
    const float* const slopes = args.vector<const float>(terms);
    const int32_t* const starts = args.vector<const int32_t>(weights.rows + 1);
    const int32_t* const parents = args.vector<const int32_t>(weights.rows);
    const float* const offsets = args.vector<const float>(weights.rows);
    const auto input = args.matrix<const double>();
    addProductOutputs({splits, terms, parents, offsets, starts, inputs, slopes, weights}, input,
                      args.matrix<double>(input.rows, weights.cols));
  });
}

} // namespace ulmus
