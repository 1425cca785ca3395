// Elementary functions on vectors of ULMUS_VECTOR_BYTES, good to a few units in the last place.
// Private to each instruction set's file, which includes target.h first.
#pragma once

namespace ulmus {
namespace {

template <class T> struct Format;

template <> struct Format<float> {
  typedef float Vector __attribute__((vector_size(ULMUS_VECTOR_BYTES)));
  typedef uint32_t Bits __attribute__((vector_size(ULMUS_VECTOR_BYTES)));
  static constexpr int kMantissa = 23, kExponentBias = 127, kExpTerms = 7, kSineTerms = 6;
  // Beyond this exp() is clamped, which keeps even its square clear of slow subnormal numbers.
  static constexpr float kExpLimit = 40, kSineLimit = 4096;
  // Leading parts are short, so their product with the reduction's whole number is exact.
  static constexpr float kLn2[] = {0x1.62e4p-1f, 0x1.7f7d1cp-20f};
  static constexpr float kPi[] = {0x1.92p+1f, 0x1.fb4p-11f, 0x1.4442d2p-23f};
};

template <> struct Format<double> {
  typedef double Vector __attribute__((vector_size(ULMUS_VECTOR_BYTES)));
  typedef uint64_t Bits __attribute__((vector_size(ULMUS_VECTOR_BYTES)));
  static constexpr int kMantissa = 52, kExponentBias = 1023, kExpTerms = 13, kSineTerms = 10;
  static constexpr double kExpLimit = 345, kSineLimit = 1e6;
  static constexpr double kLn2[] = {0x1.62e42feep-1, 0x1.a39ef35793c76p-33};
  static constexpr double kPi[] = {0x1.921fb544p+1, 0x1.0b4611a6p-33, 0x1.3198a2e037073p-68};
};

constexpr double inverseFactorial(int n) { return n < 2 ? 1 : inverseFactorial(n - 1) / n; }

template <class T> struct Simd : Format<T> {
  using F = Format<T>;
  using Vector = typename F::Vector;
  using Bits = typename F::Bits;
  static constexpr size_t kLanes = sizeof(Vector) / sizeof(T);
  // Adding this rounds to a whole number and leaves it in the low bits.
  static constexpr T kRounder = T(uint64_t{3} << (F::kMantissa - 1));

  static Vector splat(T value) { return value - Vector{}; }
  static Vector load(const T* from) {
    Vector vector;
    std::memcpy(&vector, from, sizeof vector);
    return vector;
  }
  static void store(T* to, Vector vector) { std::memcpy(to, &vector, sizeof vector); }

  // a b + c. Float32 is never fused: its last bit can decide an int8 level, and those must agree
  // on every instruction set.
  static Vector multiplyAdd(Vector a, Vector b, Vector c) {
#if defined(ULMUS_FUSED_FLOAT64)
    if constexpr (std::is_same_v<T, double>) return ULMUS_FUSED_FLOAT64(a, b, c);
#endif
    return a * b + c;
  }

  // These keep NaN, so that an overflow is seen in the result.
  static Vector atLeast(Vector x, T bound) { return x < bound ? splat(bound) : x; }
  static Vector atMost(Vector x, T bound) { return x > bound ? splat(bound) : x; }
  static Vector clamp(Vector x, T bound) { return atMost(atLeast(x, -bound), bound); }
  static Vector round(Vector x) { return (x + kRounder) - kRounder; }

  // 1/First! + x/(First + Step)! + ..., of Terms terms.
  template <int First, int Step, int Terms> static Vector series(Vector x) {
    constexpr T coefficient = T(inverseFactorial(First));
    if constexpr (Terms == 1) {
      return splat(coefficient);
    } else {
      return multiplyAdd(x, series<First + Step, Step, Terms - 1>(x), splat(coefficient));
    }
  }

  // exp(x) = power (1 + rest), with power = 2^n and n the whole number nearest to x / ln 2.
  struct Exponential {
    Vector power, rest;
  };
  static Exponential exponential(Vector x) {
    x = clamp(x, F::kExpLimit);
    const Vector shifted = multiplyAdd(x, splat(T(M_LOG2E)), splat(kRounder)),
                 n = shifted - kRounder;
    const Vector r = multiplyAdd(n, splat(-F::kLn2[1]), multiplyAdd(n, splat(-F::kLn2[0]), x));
    const Vector square = r * r;
    // Even and odd terms apart: two short dependency chains instead of one long one.
    constexpr int half = F::kExpTerms / 2;
    const Vector tail = multiplyAdd(r, series<3, 2, half>(square), series<2, 2, half>(square));
    return {Vector((Bits(shifted) + F::kExponentBias) << F::kMantissa),
            multiplyAdd(square, tail, r)};
  }

  static Vector exp(Vector x) {
    const Exponential e = exponential(x);
    return multiplyAdd(e.power, e.rest, e.power);
  }

  static Vector tanh(Vector x) {
    const Exponential e = exponential(x + x);
    const Vector expm1 = multiplyAdd(e.power, e.rest, e.power - 1);
    return expm1 / (expm1 + 2);
  }

  // sin(x) = (-1)^n sin(x - n pi)
  static Vector sin(Vector x) {
    const Vector shifted = x * T(M_1_PI) + kRounder, n = shifted - kRounder;
    const Vector r = ((x - n * F::kPi[0]) - n * F::kPi[1]) - n * F::kPi[2], square = -(r * r);
    const Vector reduced = r + r * square * series<3, 2, F::kSineTerms>(square);
    Vector result = Vector(Bits(reduced) ^ (Bits(shifted) << (8 * sizeof(T) - 1)));
    for (size_t lane = 0; lane < kLanes; ++lane) {
      if (std::fabs(x[lane]) > F::kSineLimit) result[lane] = T(std::sin(double{x[lane]}));
    }
    return result;
  }

  static Vector power(Vector x, size_t degree) {
    Vector result = splat(1);
    for (; degree > 0; degree /= 2, x *= x) {
      if (degree % 2 == 1) result *= x;
    }
    return result;
  }

  static Vector sqrt(Vector x) {
    for (size_t lane = 0; lane < kLanes; ++lane) x[lane] = std::sqrt(x[lane]);
    return x;
  }
};

typedef int32_t SignedWords __attribute__((vector_size(ULMUS_VECTOR_BYTES)));

// Reads each lane as a signed whole number.
inline Simd<float>::Vector signedToFloat(Simd<float>::Bits bits) {
  return __builtin_convertvector(SignedWords(bits), Simd<float>::Vector);
}

} // namespace
} // namespace ulmus
