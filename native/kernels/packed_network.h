// A float64 layer and its readout in one array, laid out for single rows. A call then checks one
// argument instead of twenty-five, and streams through aligned memory. It gives the same bits as
// computeOutputs. JavaScript owns the array, so nothing waits for a finalizer.
#pragma once

#include <array>

#include "kernels/layer.h"
#include "runtime/cpu.h"

namespace ulmus {

class PackedNetwork {
public:
  // The array begins with this header, then the row to predict, then its outputs.
  enum Field { kInputs, kNodes, kOutputs, kActivation, kDegree, kHasCurvature, kFields };
  using Header = std::array<size_t, kFields>;

  // One strip of computeOutputs. It also keeps all sizes far from overflow.
  static constexpr size_t kLargestField = 2048;

  static Header headerOf(const Layer& layer, size_t outputs) {
    return {layer.inputs, layer.nodes,
            outputs,      size_t(layer.activation),
            layer.degree, layer.curvature != nullptr};
  }

  static size_t lengthOf(const Header& header) {
    const size_t inputs = header[kInputs], outputs = header[kOutputs];
    return frontLength(header) + kAlignment +
           roundUp(header[kNodes], kGroup) * (inputs + kNodeRows + outputs);
  }

  // `data` has lengthOf(header) elements.
  PackedNetwork(const Header& header, double* data) : header_(header), data_(data) {
    const size_t inputs = header[kInputs], outputs = header[kOutputs];
    const size_t stride = roundUp(header[kNodes], kGroup);
    row_ = data + kFields;
    outputs_ = row_ + inputs;
    intercept_ = outputs_ + outputs;
    scaler_ = {intercept_ + outputs, 3, inputs};
    double* const front = data + frontLength(header);
    weights_ =
        front + (kAlignment - reinterpret_cast<uintptr_t>(front) / sizeof(double) % kAlignment);
    nodes_ = {weights_ + inputs * stride, kNodeRows, header[kNodes], stride};
    readout_ = {nodes_[kNodeRows], outputs, header[kNodes], stride};
  }

  void fill(const Layer& layer, View<const double> readout, const double* intercept) const {
    std::copy(header_.begin(), header_.end(), data_);
    std::copy_n(intercept, readout.rows, intercept_);
    std::copy_n(layer.shift, layer.inputs, scaler_[kShift]);
    std::copy_n(layer.factor, layer.inputs, scaler_[kFactor]);
    std::copy_n(layer.slope, layer.nodes, nodes_[kSlope]);
    std::copy_n(layer.bias, layer.nodes, nodes_[kBias]);
    if (layer.curvature) std::copy_n(layer.curvature, layer.nodes, nodes_[kCurvature]);
    const Tiling groups{layer.nodes, kGroup};
    for (size_t g = 0; g < groups.count(); ++g) {
      copy(std::get<View<const double>>(layer.weights).colRange(groups[g]), group(groups[g].begin));
    }
    copy(readout, readout_);
  }

  void predict() const {
    const FloatKernels<double>& kernels = instructionSet().float64;
    double* const scaled = scaler_[kScaled];
    double norm = 0;
    for (size_t k = 0; k < scaler_.cols; ++k) {
      scaled[k] = (row_[k] - scaler_[kShift][k]) * scaler_[kFactor][k];
      norm += scaled[k] * scaled[k];
    }
    for (size_t j = 0; j < nodes_.cols; j += kGroup) {
      kernels.multiplyDense({scaled, 1, scaler_.cols}, group(j),
                            {nodes_[kFeatures] + j, 1, kGroup});
    }
    const double* const curvature = header_[kHasCurvature] ? nodes_[kCurvature] : nullptr;
    kernels.activate({Activation(header_[kActivation]), false, nodes_[kSlope], nodes_[kBias],
                      curvature, &norm, header_[kDegree]},
                     nodes_.rowRange({kFeatures, 1}));
    std::copy_n(intercept_, readout_.rows, outputs_);
    kernels.addRowDots(readout_, nodes_[kFeatures], outputs_);
  }

private:
  enum ScalerRow { kShift, kFactor, kScaled };
  enum NodeRow { kSlope, kBias, kCurvature, kFeatures, kNodeRows };
  static constexpr size_t kAlignment = 64 / sizeof(double);

  static size_t frontLength(const Header& header) {
    return kFields + 4 * header[kInputs] + 2 * header[kOutputs];
  }

  // The input weights of kGroup nodes, from node `first` on.
  View<double> group(size_t first) const {
    return {weights_ + first * scaler_.cols, scaler_.cols, kGroup};
  }

  Header header_;
  double *data_, *row_, *outputs_, *intercept_, *weights_;
  View<double> scaler_, nodes_, readout_;
};

} // namespace ulmus
