#include "bindings/exports.h"
#include "bindings/indices.h"
#include "kernels/low_rank.h"
#include "kernels/retargeting.h"

namespace ulmus {

void exportMarginKernels(Exports& exports) {
  exports.add("dragTargets", [](Arguments& args) {
    const auto rows = args.matrix<double>();
    dragTargets(rows, readIndices(args, rows.rows, rows.cols).data());
  });

  exports.add("shiftTargets", [](Arguments& args) {
    const auto rows = args.matrix<double>();
    const auto labels = readIndices(args, rows.rows, rows.cols);
    const double pull = args.number();
    shiftTargets(rows, labels.data(), pull, args.vector<const double>(rows.cols));
  });

  exports.add("shrinkClassBlocks", [](Arguments& args) {
    const auto rows = args.matrix<double>();
    const auto labels = readIndices(args, rows.rows, rows.cols);
    const double* const weights = args.optionalVector<const double>(rows.rows);
    return shrinkClassBlocks(rows, labels.data(), weights, args.number());
  });

  exports.add("clipRows", [](Arguments& args) {
    const auto rows = args.matrix<double>();
    clipRows(rows, args.number());
  });

  exports.add("measureStep", [](Arguments& args) {
    const auto from = args.matrix<const double>();
    const auto to = args.matrix<const double>(from.rows, from.cols);
    const auto last = args.matrix<const double>(from.rows, from.cols);
    const auto sums = measureStep(from, to, last, args.optionalVector<const double>(from.rows));
    std::copy(sums.begin(), sums.end(), args.vector<double>(sums.size()));
  });
}

} // namespace ulmus
