#pragma once

#include <algorithm>

#include "kernels/elementwise.h"

namespace ulmus {

// votes += (1 - tieShare) (1 for the highest score of the row) + tieShare scores
inline void addVotes(View<const double> scores, double tieShare, View<double> votes) {
  forEachRow(scores, [&](size_t i) {
    const double* const best = std::max_element(scores[i], scores[i] + scores.cols);
    votes[i][best - scores[i]] += 1 - tieShare;
    for (size_t k = 0; k < scores.cols; ++k) votes[i][k] += tieShare * scores[i][k];
  });
}

} // namespace ulmus
