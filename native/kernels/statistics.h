// The fused pass: scale, project, activate and add to the normal equations, a block at a time.
#pragma once

#include "kernels/layer.h"
#include "kernels/targets.h"

namespace ulmus {

struct Batch {
  LayerInput input;
  Targets targets;
  const double* weights; // null for all ones; a row of weight zero is skipped
};

// Sums over rows of weight w, with h = features - origin and t = (targets - targetOrigin, 1).
struct Statistics {
  const double* origin; // in int8, the middle of the activation's levels
  const double* targetOrigin;
  View<double> gram;   // w h h', lower triangle
  View<double> cross;  // w t h'
  View<double> totals; // a row of w t, and a row of w t^2
};

// statistics += scale * (the batch's sums). `float64Gram` multiplies float32 features in float64.
void accumulate(const Layer& layer, const Batch& batch, double scale, bool float64Gram,
                const Statistics& statistics);

} // namespace ulmus
