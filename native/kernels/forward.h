// Passes that map rows through a layer, a tile at a time.
#pragma once

#include "kernels/layer.h"

namespace ulmus {

// features = H, the rows x nodes matrix of the layer's outputs.
void computeFeatures(const Layer& layer, const LayerInput& input, View<double> features);

// outputs = H weights' + intercept, without holding H. `weights` has a row for each output.
void computeOutputs(const Layer& layer, const LayerInput& input, View<const double> weights,
                    const double* intercept, View<double> outputs);

} // namespace ulmus
