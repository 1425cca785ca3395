#include "bindings/exports.h"
#include "bindings/indices.h"
#include "kernels/columns.h"
#include "kernels/elementwise.h"
#include "kernels/gather.h"
#include "kernels/random.h"
#include "kernels/row_hashes.h"
#include "kernels/warp.h"

namespace ulmus {

void exportMatrixKernels(Exports& exports) {
  exports.add("firstNonFinite", [](Arguments& args) {
    return std::visit([](auto view) { return firstNonFinite(view); }, args.input());
  });

  exports.add("takeRows", [](Arguments& args) {
    const auto take = [&](auto source) {
      using Element = std::remove_const_t<std::remove_pointer_t<decltype(source.data)>>;
      const Array<const int32_t> indices = args.array<const int32_t>();
      takeRows(source, indices.data, args.matrix<Element>(indices.size, source.cols));
    };
    std::visit(take, args.input());
  });

  exports.add("combine", [](Arguments& args) {
    const double alpha = args.number();
    const auto x = args.matrix<const double>();
    const double beta = args.number();
    combine(alpha, x, beta, args.matrix<double>(x.rows, x.cols));
  });

  exports.add("scale", [](Arguments& args) {
    const auto a = args.matrix<double>();
    const double* const rowFactors = args.optionalVector<const double>(a.rows);
    scale(a, rowFactors, args.optionalVector<const double>(a.cols));
  });

  exports.add("addToRows", [](Arguments& args) {
    const auto a = args.matrix<double>();
    const double* const values = args.vector<const double>(a.cols);
    addToRows(a, values, args.number());
  });

  exports.add("copyLower", [](Arguments& args) {
    const auto from = args.squareMatrix<const double>();
    if (args.nextIs<float>()) return copyLower(from, args.matrix<float>(from.rows, from.cols));
    copyLower(from, args.matrix<double>(from.rows, from.cols));
  });

  exports.add("scaleInputs", [](Arguments& args) {
    const Input input = args.input();
    const double* const shift = args.vector<const double>(columnCount(input));
    const double* const factor = args.vector<const double>(columnCount(input));
    const auto out = args.matrix<double>(rowCount(input), columnCount(input));
    std::visit([&](auto view) { scaleInputs(view, shift, factor, out); }, input);
  });

  exports.add("warpColumns", [](Arguments& args) {
    const Input input = args.input();
    const auto knots = args.array<const double>();
    const size_t count = knots.size;
    const double* const values = args.vector<const double>(count);
    const std::vector<int32_t> starts = readIndices(args, columnCount(input) + 1, count + 1);
    const auto out = args.matrix<double>(rowCount(input), columnCount(input));
    std::visit([&](auto view) { warpColumns(view, {starts.data(), knots.data, values}, out); },
               input);
  });

  exports.add("rowDots", [](Arguments& args) {
    const auto a = args.matrix<const double>();
    const auto b = args.matrix<const double>(a.rows, a.cols);
    rowDots(a, b, args.vector<double>(a.rows));
  });

  exports.add("rowSumNorm",
              [](Arguments& args) { return rowSumNorm(args.matrix<const double>()); });

  exports.add("addColumnSums", [](Arguments& args) {
    const Input input = args.input();
    const double* const weights = args.optionalVector<const double>(rowCount(input));
    const double weightSoFar = args.number();
    const auto sums = args.matrix<double>(kColumnSumRows, columnCount(input));
    return std::visit([&](auto view) { return addColumnSums(view, weights, weightSoFar, sums); },
                      input);
  });

  exports.add("quantizeColumns", [](Arguments& args) {
    const auto matrix = args.matrix<const double>();
    const View<int8_t> bytes(args.vector<int8_t>(matrix.rows * matrix.cols), matrix.rows,
                             matrix.cols);
    quantizeColumns(matrix, bytes, args.vector<double>(matrix.cols));
  });

  exports.add("fillRandom", [](Arguments& args) {
    const auto out = args.matrix<double>();
    const auto distribution = args.choice<Distribution>();
    const double key = args.number();
    args.expect(key >= 0 && key <= 0x1p53, "a key from 0 to 2^53");
    fillRandom(out, distribution, uint64_t(key));
  });

  exports.add("hashRows", [](Arguments& args) {
    const Input input = args.input();
    const Targets targets = args.targets(rowCount(input));
    double* const hashes = args.vector<double>(rowCount(input));
    std::visit([&](auto view) { hashRows(view, targets, hashes); }, input);
  });
}

} // namespace ulmus
