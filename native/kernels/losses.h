// Losses of each row, with what a Newton step on them needs.
#pragma once

#include <numeric>
#include <vector>

#include "kernels/elementwise.h"
#include "kernels/targets.h"

namespace ulmus {

// Turns a row into its softmax, and returns the log of its sum of exp.
inline double softmaxRow(double* row, size_t count) {
  const double top = *std::max_element(row, row + count);
  double total = 0;
  for (size_t k = 0; k < count; ++k) total += row[k] = std::exp(row[k] - top);
  for (size_t k = 0; k < count; ++k) row[k] /= total;
  return top + std::log(total);
}

inline void softmaxInPlace(View<double> logits) {
  forEachRow(logits, [&](size_t i) { softmaxRow(logits[i], logits.cols); });
}

// For p = softmax(slopes . parts + bias), the weighted sum over rows of log sum exp, which it
// returns, and that sum's derivatives by the slopes and then the biases. Row i of `parts` holds its
// parts side by side. The rows of `moments` get the second derivatives by each slope, and last the
// gradient.
inline double softmaxMoments(View<const double> parts, const double* weights, const double* slopes,
                             const double* bias, View<double> probabilities, View<double> moments) {
  const size_t classes = probabilities.cols, count = moments.rows - 1;
  std::vector<double> means(count);
  double* const gradient = moments[count];
  double total = 0;
  fillZero(moments);
  for (size_t i = 0; i < parts.rows; ++i) {
    const View<const double> part(parts[i], count, classes);
    double* const p = probabilities[i];
    for (size_t k = 0; k < classes; ++k) {
      p[k] = bias ? bias[k] : 0;
      for (size_t f = 0; f < count; ++f) p[k] += slopes[f] * part[f][k];
    }
    total += weights[i] * softmaxRow(p, classes);
    for (size_t f = 0; f < count; ++f) {
      means[f] = std::inner_product(p, p + classes, part[f], 0.0);
      gradient[f] += weights[i] * means[f];
    }
    for (size_t k = 0; k < classes; ++k) {
      gradient[count + k] += weights[i] * p[k];
      for (size_t f = 0; f < count; ++f) {
        const double pull = weights[i] * p[k] * (part[f][k] - means[f]);
        moments[f][count + k] += pull;
        for (size_t g = 0; g < count; ++g) moments[f][g] += pull * (part[g][k] - means[g]);
      }
    }
  }
  return total;
}

// The log loss of softmax(scores), and a Newton step (targets - p) / curvature for each row.
// The one curvature of a row, max 2 p (1 - p), bounds its Hessian and is exact for two classes.
inline void logisticLoss(View<const double> scores, const Targets& targets, double* losses,
                         double* curvatures, View<double> steps) {
  // A row that is confidently wrong has almost no curvature, and would take an endless step.
  constexpr double kLongestStep = 4, kLeastCurvature = 1e-12;
  forEachRow(scores, [&](size_t i) {
    const double top = *std::max_element(scores[i], scores[i] + scores.cols);
    double total = 0, margin = 0, curvature = kLeastCurvature;
    for (size_t k = 0; k < scores.cols; ++k) {
      total += steps[i][k] = std::exp(scores[i][k] - top);
      margin += targets.at(i, k) * (scores[i][k] - top);
    }
    for (size_t k = 0; k < scores.cols; ++k) {
      const double p = steps[i][k] / total, error = targets.at(i, k) - p;
      curvature = std::max({curvature, 2 * p * (1 - p), std::fabs(error) / kLongestStep});
      steps[i][k] = error;
    }
    for (size_t k = 0; k < scores.cols; ++k) steps[i][k] /= curvature;
    losses[i] = std::log(total) - margin;
    curvatures[i] = curvature;
  });
}

namespace detail {

struct Wall {
  double loss, slope, curvature;
};

// p(x)^2 / 2 and its derivatives, for the softplus p(x) = log(1 + exp(sharpness x)) / sharpness.
inline Wall softWall(double x, double sharpness) {
  const double small = std::exp(-sharpness * std::fabs(x));
  const double p = std::max(x, 0.0) + std::log1p(small) / sharpness;
  const double sigmoid = (x > 0 ? 1 : small) / (1 + small);
  const double bend = small / ((1 + small) * (1 + small));
  return {p * p / 2, p * sigmoid, sigmoid * sigmoid + sharpness * bend * p};
}

} // namespace detail

// max(|r| - epsilon, 0)^2 / 2 of each residual r, smoothed unless the sharpness is infinite.
// Near r the loss is a parabola of the given curvature, whose least point is at `centres`.
inline void tubeLoss(View<const double> residuals, double epsilon, double sharpness, double* losses,
                     double* curvatures, double* centres) {
  forEachRow(residuals, [&](size_t i) {
    const double r = residuals[i][0];
    if (std::isinf(sharpness)) {
      const double excess = std::max(std::fabs(r) - epsilon, 0.0);
      losses[i] = excess * excess / 2;
      curvatures[i] = excess > 0;
      centres[i] = excess > 0 ? std::copysign(epsilon, r) : 0;
      return;
    }
    const detail::Wall above = detail::softWall(r - epsilon, sharpness);
    const detail::Wall below = detail::softWall(-r - epsilon, sharpness);
    const double curvature = above.curvature + below.curvature;
    // Smaller curvatures change no sum, and their products would be slow subnormal numbers.
    const bool flat = curvature < 1e-30;
    losses[i] = above.loss + below.loss;
    curvatures[i] = flat ? 0 : curvature;
    centres[i] = flat ? 0 : r - (above.slope - below.slope) / curvature;
  });
}

} // namespace ulmus
