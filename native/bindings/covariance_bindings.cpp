#include "bindings/exports.h"
#include "linalg/covariance.h"

namespace ulmus {

void exportCovariance(Exports& exports) {
  exports.add("symmetricProduct", [](Arguments& args) {
    const auto lower = args.squareMatrix<const double>();
    const auto rows = args.matrix<const double>();
    args.expect(rows.cols == lower.rows, "rows as long as the matrix");
    symmetricProduct(lower, rows, args.matrix<double>(rows.rows, rows.cols));
  });

  exports.add("absorbRows", [](Arguments& args) {
    const auto features = args.matrix<const double>();
    const auto targets = args.matrix<const double>();
    args.expect(targets.rows == features.rows, "targets for each row");
    const double* const weights = args.vector<const double>(features.rows);
    const double leastPivot = args.number();
    const auto terms = args.matrix<double>();
    args.expect(terms.rows >= features.rows && terms.cols == features.cols, "a term for each row");
    double* const signs = args.vector<double>(terms.rows);
    return absorbRows({features, targets, weights}, leastPivot, terms, signs,
                      args.matrix<double>(targets.cols, features.cols));
  });
}

} // namespace ulmus
