#include "bindings/exports.h"
#include "kernels/derivatives.h"
#include "kernels/forward.h"
#include "kernels/packed_network.h"
#include "kernels/statistics.h"

namespace ulmus {
namespace {

LayerInput readInput(Arguments& args, const Layer& layer) {
  const LayerInput input = args.layerInput();
  args.expect(columnCount(input) == layer.inputs, "as many columns as the layer has inputs");
  return input;
}

void accumulateRows(Arguments& args, const Layer& layer, const LayerInput& input) {
  const size_t rows = rowCount(input);
  // Braces evaluate from left to right, in the order of the arguments.
  const Batch batch{input, args.targets(rows), args.optionalVector<const double>(rows)};
  const size_t width = batch.targets.width;
  const Statistics statistics{
      args.vector<const double>(layer.nodes), args.vector<const double>(width),
      args.matrix<double>(layer.nodes, layer.nodes), args.matrix<double>(width + 1, layer.nodes),
      args.matrix<double>(2, width + 1)};
  const double scale = args.number();
  accumulate(layer, batch, scale, args.flag(), statistics);
}

// 0 for a network so large that a call's own cost does not matter, or not in float64.
size_t packedLength(const Layer& layer, size_t outputs) {
  const auto header = PackedNetwork::headerOf(layer, outputs);
  if (*std::max_element(header.begin(), header.end()) > PackedNetwork::kLargestField) return 0;
  const size_t length = PackedNetwork::lengthOf(header);
  return layer.precision == Precision::Float64 && !layer.landmarks && length < (1 << 18) ? length
                                                                                         : 0;
}

void exportPackedNetwork(Exports& exports) {
  exports.add("packedLength", [](Arguments& args) {
    const Layer layer = args.layer();
    return packedLength(layer, args.size());
  });

  exports.add("packNetwork", [](Arguments& args) {
    const Layer layer = args.layer();
    const auto weights = args.matrix<const double>();
    const size_t length = packedLength(layer, weights.rows);
    args.expect(weights.cols == layer.nodes && length > 0, "a readout that can be packed");
    const double* const intercept = args.vector<const double>(weights.rows);
    PackedNetwork(PackedNetwork::headerOf(layer, weights.rows), args.vector<double>(length))
        .fill(layer, weights, intercept);
  });

  exports.add("predictPacked", [](Arguments& args) {
    const Array<double> packed = args.array<double>();
    PackedNetwork::Header header;
    args.expect(packed.size > header.size(), "a packed network");
    for (size_t k = 0; k < header.size(); ++k) {
      const double field = packed.data[k];
      args.expect(field >= 0 && field <= PackedNetwork::kLargestField, "a packed network");
      header[k] = size_t(field);
    }
    args.expect(packed.size == PackedNetwork::lengthOf(header), "a packed network");
    PackedNetwork(header, packed.data).predict();
  });
}

} // namespace

void exportLayerKernels(Exports& exports) {
  exportPackedNetwork(exports);

  exports.add("computeFeatures", [](Arguments& args) {
    const Layer layer = args.layer();
    const LayerInput input = readInput(args, layer);
    computeFeatures(layer, input, args.matrix<double>(rowCount(input), layer.nodes));
  });

  exports.add("computeOutputs", [](Arguments& args) {
    const Layer layer = args.layer();
    const LayerInput input = readInput(args, layer);
    const auto weights = args.matrix<const double>();
    args.expect(weights.cols == layer.nodes, "a weight for each node");
    const double* const intercept = args.vector<const double>(weights.rows);
    computeOutputs(layer, input, weights, intercept,
                   args.matrix<double>(rowCount(input), weights.rows));
  });

  exports.add("multiplyByDerivative", [](Arguments& args) {
    const auto activation = args.choice<Activation>();
    args.expect(hasDerivativeOfOutput(activation), "tanh, sigmoid or relu");
    const auto outputs = args.matrix<const double>();
    multiplyByDerivative(activation, outputs, args.matrix<double>(outputs.rows, outputs.cols));
  });

  exports.add("accumulateLevels", [](Arguments& args) {
    const auto levels = args.matrix<const uint8_t>();
    args.expect(levels.cols > 0, "at least one node");
    accumulateRows(args, layerOfLevels(levels.cols), levels);
  });

  exports.add("accumulate", [](Arguments& args) {
    const Layer layer = args.layer();
    accumulateRows(args, layer, readInput(args, layer));
  });
}

} // namespace ulmus
