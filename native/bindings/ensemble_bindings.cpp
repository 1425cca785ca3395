#include "bindings/exports.h"
#include "kernels/losses.h"
#include "kernels/median.h"
#include "kernels/sampling.h"
#include "kernels/sorting.h"
#include "kernels/votes.h"

namespace ulmus {

void exportEnsembleKernels(Exports& exports) {
  exports.add("softmax", [](Arguments& args) { softmaxInPlace(args.matrix<double>()); });

  exports.add("softmaxMoments", [](Arguments& args) {
    const auto probabilities = args.matrix<double>();
    const size_t rows = probabilities.rows, classes = probabilities.cols;
    args.expect(classes > 0, "at least one class");
    const auto slopes = args.array<const double>();
    const double* const bias = args.optionalVector<const double>(classes);
    const auto parts = args.matrix<const double>(rows, slopes.size * classes);
    const double* const weights = args.vector<const double>(rows);
    const auto moments = args.matrix<double>(slopes.size + 1, slopes.size + classes);
    double total = 0;
    runAsTask(
        [&] { total = softmaxMoments(parts, weights, slopes.data, bias, probabilities, moments); });
    return total;
  });

  exports.add("logisticLoss", [](Arguments& args) {
    const auto scores = args.matrix<const double>();
    const Targets targets = args.targets(scores.rows);
    args.expect(targets.width == scores.cols, "a target for each score");
    double* const losses = args.vector<double>(scores.rows);
    double* const curvatures = args.vector<double>(scores.rows);
    logisticLoss(scores, targets, losses, curvatures,
                 args.matrix<double>(scores.rows, scores.cols));
  });

  exports.add("tubeLoss", [](Arguments& args) {
    const auto [residuals, rows] = args.array<const double>();
    const double epsilon = args.number(), sharpness = args.number();
    double* const losses = args.vector<double>(rows);
    double* const curvatures = args.vector<double>(rows);
    tubeLoss({residuals, rows, 1}, epsilon, sharpness, losses, curvatures,
             args.vector<double>(rows));
  });

  exports.add("thinRows", [](Arguments& args) {
    const auto [hashes, rows] = args.array<const double>();
    const double fraction = args.number();
    const uint64_t key = args.key();
    thinRows(hashes, rows, fraction, key, args.vector<double>(rows));
  });

  exports.add("randomSubset", [](Arguments& args) {
    const size_t count = args.size();
    const uint64_t key = args.key();
    const auto [subset, size] = args.array<int32_t>();
    args.expect(size <= count, "no more places than there are numbers");
    std::copy_n(randomSubset(count, size, key).begin(), size, subset);
  });

  exports.add("resampleCounts", [](Arguments& args) {
    const size_t draws = args.size();
    const uint64_t key = args.key();
    const auto [counts, size] = args.array<double>();
    resampleCounts(double(draws), key, size, counts);
  });

  exports.add("ascendingOrder", [](Arguments& args) {
    const auto [values, count] = args.array<const double>();
    args.expect(count <= INT_MAX, "fewer than 2^31 values");
    ascendingOrder(values, count, args.vector<int32_t>(count));
  });

  exports.add("weightedMedian", [](Arguments& args) {
    const auto [values, count] = args.array<const double>();
    return weightedMedian(values, args.vector<const double>(count), count);
  });

  exports.add("addVotes", [](Arguments& args) {
    const auto scores = args.matrix<const double>();
    const double tieShare = args.number();
    addVotes(scores, tieShare, args.matrix<double>(scores.rows, scores.cols));
  });
}

} // namespace ulmus
