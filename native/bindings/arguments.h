#pragma once

#include <napi.h>

#include <climits>
#include <string>

#include "kernels/layer.h"
#include "kernels/targets.h"
#include "runtime/error.h"

namespace ulmus {

template <class T> struct Array {
  T* data;
  size_t size;
};

// Reads and checks a call's arguments from left to right. A matrix is three: data, rows, columns.
// Only primitives and typed arrays are read, so no getter can run and detach a buffer in use.
class Arguments {
public:
  explicit Arguments(const Napi::CallbackInfo& info) : info_(info) {}

  Napi::Env env() const { return info_.Env(); }
  Napi::Value value() { return info_[next_++]; }

  double number();
  bool flag();
  std::string text();
  // A whole number that BLAS can take as a dimension.
  size_t size();
  // Of random numbers.
  uint64_t key();
  // Consumes the next argument if it is null.
  bool skipNull();

  template <class Enum> Enum choice() {
    const size_t index = size();
    expect(index < size_t(Enum::Count), "a known choice");
    return Enum(index);
  }

  template <class T> bool nextIs() const { return nextHasType(typeOf<T>()); }

  template <class T> Array<T> array() {
    const Array<void> untyped = typedArray(typeOf<T>());
    return {static_cast<T*>(untyped.data), untyped.size};
  }

  template <class T> T* vector(size_t length) {
    const Array<T> values = array<T>();
    expect(values.size == length, "an array of the length that the other arguments imply");
    return values.data;
  }

  template <class T> T* optionalVector(size_t length) {
    return skipNull() ? nullptr : vector<T>(length);
  }

  template <class T> View<T> matrix() {
    const Array<T> values = array<T>();
    const size_t rows = size(), cols = size();
    expect(values.size == rows * cols, "a shape that matches the data's length");
    return {values.data, rows, cols};
  }

  template <class T> View<T> matrix(size_t rows, size_t cols) {
    const View<T> view = matrix<T>();
    expect(view.rows == rows && view.cols == cols, "the shape that the other arguments imply");
    return view;
  }

  template <class T> View<T> squareMatrix() {
    const View<T> view = matrix<T>();
    expect(view.rows == view.cols, "a square matrix");
    return view;
  }

  Input input();
  // Five arguments: row starts, column indices, values, rows, columns.
  SparseView sparse();
  LayerInput layerInput();
  Targets targets(size_t rows);
  Layer layer();

  // Blames the argument that was read last.
  void expect(bool condition, const char* expected) const;

private:
  template <class T> static constexpr napi_typedarray_type typeOf() {
    using Element = std::remove_const_t<T>;
    if constexpr (std::is_same_v<Element, double>) return napi_float64_array;
    if constexpr (std::is_same_v<Element, float>) return napi_float32_array;
    if constexpr (std::is_same_v<Element, int32_t>) return napi_int32_array;
    if constexpr (std::is_same_v<Element, int8_t>) return napi_int8_array;
    if constexpr (std::is_same_v<Element, uint8_t>) return napi_uint8_array;
  }

  bool nextHasType(napi_typedarray_type type) const;
  Array<void> typedArray(napi_typedarray_type type);

  const Napi::CallbackInfo& info_;
  size_t next_ = 0;
};

} // namespace ulmus
