#include "bindings/exports.h"
#include "kernels/kernel_matrix.h"
#include "linalg/inverse_diagonal.h"

namespace ulmus {

void exportKernelMatrix(Exports& exports) {
  exports.add("computeLowerFeatures", [](Arguments& args) {
    const Layer layer = args.layer();
    const LayerInput input = args.layerInput();
    args.expect(rowCount(input) == layer.nodes && columnCount(input) == layer.inputs,
                "a row for each node and a column for each input");
    computeLowerFeatures(layer, input, args.matrix<double>(layer.nodes, layer.nodes));
  });

  // The trailing block of a factor gives the trailing entries of the diagonal.
  exports.add("laplaceSlopes", [](Arguments& args) { laplaceSlopes(args.matrix<double>()); });

  exports.add("inverseDiagonal", [](Arguments& args) {
    const auto lower = args.squareMatrix<const double>();
    const Array<double> diagonal = args.array<double>();
    args.expect(diagonal.size <= lower.rows, "at most an entry for each row");
    const Range tail{lower.rows - diagonal.size, diagonal.size};
    if (tail.size > 0) inverseDiagonal(lower.block(tail, tail), diagonal.data);
  });
}

} // namespace ulmus
