#include "bindings/exports.h"
#include "bindings/indices.h"
#include "kernels/elastic_net.h"
#include "kernels/neighbours.h"
#include "kernels/nonnegative_codes.h"

namespace ulmus {
namespace {

Points readPoints(Arguments& args) {
  const bool products = args.flag();
  return {products ? args.squareMatrix<const double>() : args.matrix<const double>(), products};
}

// For the kernels that take a graph, a matrix with a row for each of its points, and a result.
template <class Kernel> void applyGraph(Arguments& args, Kernel kernel) {
  const auto weights = args.matrix<const double>();
  const auto neighbours =
      readIndices(args, weights.rows * weights.cols, weights.rows, kNoNeighbour);
  const auto x = args.matrix<const double>();
  args.expect(x.rows == weights.rows, "a row for each point of the graph");
  kernel(SparseGraph{{neighbours.data(), weights.rows, weights.cols}, weights}, x,
         args.matrix<double>(x.rows, x.cols));
}

} // namespace

void exportGraphKernels(Exports& exports) {
  exports.add("nearestNeighbours", [](Arguments& args) {
    const Points points = readPoints(args);
    const size_t rows = points.data.rows, count = args.size();
    nearestNeighbours(points, {args.vector<int32_t>(rows * count), rows, count});
  });

  exports.add("nearestClassScores", [](Arguments& args) {
    const auto queries = args.matrix<const double>();
    const auto references = args.matrix<const double>();
    args.expect(references.cols == queries.cols, "references as wide as the queries");
    const auto scores = args.matrix<double>();
    args.expect(scores.rows == queries.rows, "a row for each query");
    const auto labels = readIndices(args, references.rows, scores.cols);
    nearestClassScores(queries, references, labels.data(), scores);
  });

  exports.add("reconstructionWeights", [](Arguments& args) {
    const Points points = readPoints(args);
    const auto weights = args.matrix<double>();
    args.expect(weights.rows == points.data.rows, "a row for each point");
    const auto neighbours = readIndices(args, weights.rows * weights.cols, weights.rows);
    reconstructionWeights(points, {neighbours.data(), weights.rows, weights.cols}, args.number(),
                          weights);
  });

  exports.add("heatWeights", [](Arguments& args) {
    const auto dots = args.matrix<double>();
    const double* const rowNorms = args.vector<const double>(dots.rows);
    const double* const columnNorms = args.vector<const double>(dots.cols);
    heatWeights(dots, rowNorms, columnNorms, args.number());
  });

  exports.add("graphResiduals", [](Arguments& args) { applyGraph(args, graphResiduals); });

  exports.add("addLaplacianProduct",
              [](Arguments& args) { applyGraph(args, addLaplacianProduct); });

  exports.add("nonNegativeCodes", [](Arguments& args) {
    const auto points = args.matrix<const double>();
    const double locality = args.number();
    const auto weights = args.matrix<double>();
    args.expect(weights.rows == points.rows, "a row for each point");
    int32_t* const neighbours = args.vector<int32_t>(weights.rows * weights.cols);
    nonNegativeCodes(points, locality, {neighbours, weights.rows, weights.cols}, weights);
  });

  exports.add("sweepElasticNets", [](Arguments& args) {
    const bool factored = args.flag();
    const auto form = factored ? args.matrix<const double>() : args.squareMatrix<const double>();
    const auto solutions = args.matrix<double>();
    args.expect(solutions.cols == form.rows, "a coefficient for each row of the form");
    const auto residuals = args.matrix<double>(solutions.rows, form.cols);
    const double* const penalties = args.vector<const double>(solutions.rows);
    const double ridge = args.number();
    sweepElasticNets(form, factored, ridge, penalties, args.size(), solutions, residuals);
  });
}

} // namespace ulmus
