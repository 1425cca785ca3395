#include "bindings/exports.h"
#include "bindings/indices.h"
#include "kernels/row_hashes.h"
#include "kernels/sparse/columns.h"
#include "kernels/sparse/dual_descent.h"
#include "kernels/sparse/product.h"
#include "kernels/warp.h"

namespace ulmus {
namespace {

void exportColumns(Exports& exports) {
  exports.add("hashSparseRows", [](Arguments& args) {
    const SparseView input = args.sparse();
    const Targets targets = args.targets(input.rows);
    hashRows(input, targets, args.vector<double>(input.rows));
  });

  exports.add("addSparseColumnSums", [](Arguments& args) {
    const SparseView input = args.sparse();
    const double* const weights = args.optionalVector<const double>(input.rows);
    const double weightSoFar = args.number();
    return addColumnSums(input, weights, weightSoFar,
                         args.matrix<double>(kColumnSumRows, input.cols));
  });

  exports.add("usedColumns", [](Arguments& args) {
    const SparseView input = args.sparse();
    const double* const weights = args.optionalVector<const double>(input.rows);
    const size_t most = std::min(input.cols, input.stored());
    int32_t* const columns = args.vector<int32_t>(most);
    double* const totals = args.vector<double>(most);
    const auto used = usedColumns(input, weights);
    for (size_t k = 0; k < used.size(); ++k) std::tie(columns[k], totals[k]) = used[k];
    return used.size();
  });

  exports.add("warpStored", [](Arguments& args) {
    const SparseView input = args.sparse();
    const auto [knots, count] = args.array<const double>();
    const double* const values = args.vector<const double>(count);
    const std::vector<int32_t> starts = readIndices(args, input.cols + 1, count + 1);
    double* const out = args.vector<double>(input.stored());
    for (size_t p = 0; p < input.stored(); ++p)
      out[p] = warpValue({starts.data(), knots, values}, size_t(input.columns[p]), input.values[p]);
  });

  exports.add("findListed", [](Arguments& args) {
    const auto listed = args.array<const int32_t>(), wanted = args.array<const int32_t>();
    findListed(listed.data, listed.size, wanted.data, wanted.size,
               args.vector<int32_t>(wanted.size));
  });
}

void exportProducts(Exports& exports) {
  exports.add("addSparseProduct", [](Arguments& args) {
    const SparseView input = args.sparse();
    const auto out = args.matrix<double>();
    args.expect(out.rows == input.rows, "a row of outputs for each row");
    const auto multiply = [&](auto zero) {
      using T = const decltype(zero);
      const View<T> weights(args.vector<T>(input.cols * out.cols), input.cols, out.cols);
      addSparseProduct(input, weights, args.optionalVector<const float>(input.cols), out);
    };
    if (args.nextIs<int8_t>()) return multiply(int8_t{});
    args.nextIs<float>() ? multiply(float{}) : multiply(double{});
  });

  exports.add("quantizeRows", [](Arguments& args) {
    const auto matrix = args.matrix<const float>();
    const View<int8_t> bytes(args.vector<int8_t>(matrix.rows * matrix.cols), matrix.rows,
                             matrix.cols);
    quantizeRows(matrix, bytes, args.vector<float>(matrix.rows));
  });
}

} // namespace

void exportSparseKernels(Exports& exports) {
  exportColumns(exports);
  exportProducts(exports);

  exports.add("descendDual", [](Arguments& args) {
    const SparseView input = args.sparse();
    const size_t outputs = args.size();
    args.expect(input.rows > 0 && outputs > 0, "at least one row and one output");
    const bool labelled = args.nextIs<int32_t>();
    const auto labels = labelled ? readIndices(args, input.rows, outputs) : std::vector<int32_t>();
    // Braces evaluate from left to right, in the order of the arguments.
    const DualProblem problem{input,
                              labelled ? labels.data() : nullptr,
                              labelled ? nullptr : args.vector<const double>(input.rows * outputs),
                              args.vector<const double>(input.rows),
                              args.choice<TargetRule>(),
                              args.number(),
                              args.flag()};
    const size_t mostPasses = args.size();
    const double enough = args.number();
    const uint64_t key = args.key();
    double* const intercept = args.vector<double>(outputs);
    const auto descend = [&](auto zero) {
      const auto duals = args.matrix<decltype(zero)>(input.rows, outputs);
      const auto weights = args.matrix<decltype(zero)>(input.cols, outputs);
      return descendDual(problem, mostPasses, enough, key, duals, intercept, weights);
    };
    return args.nextIs<float>() ? descend(float{}) : descend(double{});
  });
}

} // namespace ulmus
