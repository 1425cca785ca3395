#include "bindings/exports.h"
#include "linalg/cholesky.h"
#include "linalg/eigen.h"
#include "linalg/product.h"
#include "linalg/qr.h"
#include "linalg/svd.h"
#include "linalg/transpose.h"
#include "linalg/triangular.h"

namespace ulmus {
namespace {

Op readOp(Arguments& args) { return args.flag() ? Op::Transposed : Op::Plain; }

template <class T> size_t rowsOf(View<T> a, Op op) { return op == Op::Plain ? a.rows : a.cols; }

// Each operation is written once, for the element type T of its first argument.

struct AddProduct {
  template <class T> static void run(Arguments& args) {
    const auto a = args.matrix<const T>();
    const Op opA = readOp(args);
    const auto b = args.matrix<const T>();
    const Op opB = readOp(args);
    args.expect(rowsOf(a, flip(opA)) == rowsOf(b, opB), "matrices whose inner sizes agree");
    const auto c = args.matrix<T>(rowsOf(a, opA), rowsOf(b, flip(opB)));
    addProduct(args.number(), a, opA, b, opB, c);
  }
};

struct AddGram {
  template <class T> static void run(Arguments& args) {
    const auto a = args.matrix<const T>();
    const Op op = readOp(args);
    const auto c = args.matrix<T>(rowsOf(a, op), rowsOf(a, op));
    addGram(args.number(), a, op, c);
  }
};

struct Transpose {
  template <class T> static void run(Arguments& args) {
    const auto from = args.matrix<const T>();
    transpose(from, args.matrix<T>(from.cols, from.rows));
  }
};

struct Mirror {
  template <class T> static void run(Arguments& args) {
    const auto a = args.squareMatrix<T>();
    mirror(a, args.flag() ? Triangle::Upper : Triangle::Lower);
  }
};

struct Cholesky {
  template <class T> static size_t run(Arguments& args) { return cholesky(args.squareMatrix<T>()); }
};

struct SolveTriangular {
  template <class T> static void run(Arguments& args) {
    const auto lower = args.squareMatrix<const T>();
    const Op op = readOp(args);
    const auto rows = args.matrix<T>();
    args.expect(rows.cols == lower.rows, "rows as long as the triangle");
    solveTriangular(lower, op, rows);
  }
};

struct InverseNormEstimate {
  template <class T> static double run(Arguments& args) {
    return inverseNormEstimate(args.squareMatrix<const T>());
  }
};

struct Qr {
  template <class T> static void run(Arguments& args) {
    const auto a = args.matrix<T>();
    const size_t rank = std::min(a.rows, a.cols);
    const auto q = args.matrix<T>(a.rows, rank);
    qr(a, q, args.matrix<T>(rank, a.cols));
  }
};

struct UpdateQr {
  template <class T> static void run(Arguments& args) {
    const auto r = args.squareMatrix<T>();
    const auto rows = args.matrix<T>();
    args.expect(rows.cols == r.cols, "rows as long as the triangle");
    updateQr(r, rows);
  }
};

struct Svd {
  template <class T> static void run(Arguments& args) {
    const auto a = args.matrix<T>();
    const size_t rank = std::min(a.rows, a.cols);
    const auto u = args.matrix<T>(a.rows, rank);
    T* const values = args.vector<T>(rank);
    svd(a, u, values, args.matrix<T>(rank, a.cols));
  }
};

struct SymmetricEigen {
  template <class T> static void run(Arguments& args) {
    const auto a = args.squareMatrix<T>();
    symmetricEigen(a, args.vector<T>(a.rows));
  }
};

template <class Operation> auto byElementType(Arguments& args) {
  return args.nextIs<float>() ? Operation::template run<float>(args)
                              : Operation::template run<double>(args);
}

} // namespace

void exportLinalg(Exports& exports) {
  exports.add("addProduct", byElementType<AddProduct>);
  exports.add("addGram", byElementType<AddGram>);
  exports.add("transpose", byElementType<Transpose>);
  exports.add("mirror", byElementType<Mirror>);
  exports.add("cholesky", byElementType<Cholesky>);
  exports.add("solveTriangular", byElementType<SolveTriangular>);
  exports.add("inverseNormEstimate", byElementType<InverseNormEstimate>);
  exports.add("qr", byElementType<Qr>);
  exports.add("updateQr", byElementType<UpdateQr>);
  exports.add("svd", byElementType<Svd>);
  exports.add("symmetricEigen", byElementType<SymmetricEigen>);
}

} // namespace ulmus
