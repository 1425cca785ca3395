// Maps an element type to its LAPACK routines. LAPACK is column-major, so it sees the transpose of
// each view: our lower triangle is its upper one, and our QR is its LQ. Nothing is copied.
#pragma once

#include <cmath>
#include <limits>
#include <string>
#include <vector>

#include "linalg/blas.h"
#include "runtime/error.h"

namespace ulmus::lapack {

using Int = const blasint*;
using Flag = const char*;

// Each trailing size_t is the hidden length of a Fortran string argument.
#define ULMUS_DECLARE_LAPACK(T, p)                                                                 \
  void p##potrf_(Flag, Int, T*, Int, blasint*, size_t);                                            \
  void p##lacn2_(Int, T*, T*, blasint*, T*, blasint*, blasint*);                                   \
  void p##gelqf_(Int, Int, T*, Int, T*, T*, Int, blasint*);                                        \
  void p##orglq_(Int, Int, Int, T*, Int, const T*, T*, Int, blasint*);                             \
  void p##tplqt_(Int, Int, Int, Int, T*, Int, T*, Int, T*, Int, T*, blasint*);                     \
  void p##tpmlqt_(Flag, Flag, Int, Int, Int, Int, Int, const T*, Int, const T*, Int, T*, Int, T*,  \
                  Int, T*, blasint*, size_t, size_t);                                              \
  void p##gesdd_(Flag, Int, Int, T*, Int, T*, T*, Int, T*, Int, T*, Int, blasint*, blasint*,       \
                 size_t);                                                                          \
  void p##syevd_(Flag, Flag, Int, T*, Int, T*, T*, Int, blasint*, Int, blasint*, size_t, size_t);

extern "C" {
ULMUS_DECLARE_LAPACK(float, s)
ULMUS_DECLARE_LAPACK(double, d)
}
#undef ULMUS_DECLARE_LAPACK

template <class T> constexpr auto potrf = blas::pick<T>(spotrf_, dpotrf_);
template <class T> constexpr auto lacn2 = blas::pick<T>(slacn2_, dlacn2_);
template <class T> constexpr auto gelqf = blas::pick<T>(sgelqf_, dgelqf_);
template <class T> constexpr auto orglq = blas::pick<T>(sorglq_, dorglq_);
template <class T> constexpr auto tplqt = blas::pick<T>(stplqt_, dtplqt_);
template <class T> constexpr auto tpmlqt = blas::pick<T>(stpmlqt_, dtpmlqt_);
template <class T> constexpr auto gesdd = blas::pick<T>(sgesdd_, dgesdd_);
template <class T> constexpr auto syevd = blas::pick<T>(ssyevd_, dsyevd_);

inline void check(blasint info, const char* operation) {
  if (info != 0) {
    throw Error("NUMERICAL_FAILURE",
                std::string(operation) + " failed with LAPACK status " + std::to_string(info));
  }
}

// LAPACK counts its workspace in 32 bits and would overflow in silence.
inline void requireWorkspace(double elements, const char* operation) {
  if (elements > std::numeric_limits<blasint>::max()) {
    throw Error("OUT_OF_MEMORY", std::string(operation) +
                                     " of this size needs more workspace than LAPACK can index");
  }
}

// The iterative routines may never end on NaN.
template <class T> void requireFinite(View<T> a) {
  for (size_t i = 0; i < a.rows; ++i) {
    if (!std::all_of(a[i], a[i] + a.cols, [](T value) { return std::isfinite(value); })) {
      throw Error("NUMERICAL_FAILURE", "Cannot decompose a matrix that holds NaN or Infinity");
    }
  }
}

// Calls routine(work, length, info) twice: to ask for the workspace size, then to compute.
template <class T, class Routine> void withWorkspace(const char* operation, Routine routine) {
  T wanted = 0;
  blasint length = -1;
  blasint info = 0;
  routine(&wanted, &length, &info);
  check(info, operation);
  // A float may have rounded the size down.
  const double elements = std::ceil(double{wanted} * (1 + 1e-6)) + 1;
  requireWorkspace(elements, operation);
  std::vector<T> work(static_cast<size_t>(elements));
  length = blas::dim(work.size());
  routine(work.data(), &length, &info);
  check(info, operation);
}

} // namespace ulmus::lapack
