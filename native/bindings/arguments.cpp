#include "bindings/arguments.h"

#include <cmath>

#include "kernels/simd/instruction_set.h"

namespace ulmus {

// Node leaves the type unwritten for a kind of array that it does not know. We accept none of
// these.
constexpr napi_typedarray_type kUnknownType = napi_biguint64_array;

void Arguments::expect(bool condition, const char* expected) const {
  if (condition) return;
  throw Error("INVALID_INPUT",
              "Native argument " + std::to_string(next_) + ": expected " + expected);
}

double Arguments::number() {
  double result = 0;
  expect(napi_get_value_double(env(), value(), &result) == napi_ok, "a number");
  return result;
}

bool Arguments::flag() {
  bool result = false;
  expect(napi_get_value_bool(env(), value(), &result) == napi_ok, "a boolean");
  return result;
}

std::string Arguments::text() {
  const Napi::Value next = value();
  expect(next.IsString(), "a string");
  return next.As<Napi::String>();
}

uint64_t Arguments::key() {
  const double given = number();
  expect(given >= 0 && given <= 0x1p53, "a key from 0 to 2^53");
  return uint64_t(given);
}

size_t Arguments::size() {
  const double result = number();
  expect(result >= 0 && result < INT_MAX && result == std::floor(result),
         "a whole number below 2^31 - 1");
  return size_t(result);
}

bool Arguments::skipNull() {
  const bool null = info_[next_].IsNull();
  next_ += null;
  return null;
}

bool Arguments::nextHasType(napi_typedarray_type type) const {
  napi_typedarray_type actual = kUnknownType;
  return napi_get_typedarray_info(env(), info_[next_], &actual, nullptr, nullptr, nullptr,
                                  nullptr) == napi_ok &&
         actual == type;
}

Array<void> Arguments::typedArray(napi_typedarray_type type) {
  napi_typedarray_type actual = kUnknownType;
  Array<void> array{};
  const napi_status status =
      napi_get_typedarray_info(env(), value(), &actual, &array.size, &array.data, nullptr, nullptr);
  expect(status == napi_ok && actual == type, "a typed array of another element type");
  return array;
}

Input Arguments::input() {
  if (nextIs<double>()) return matrix<const double>();
  if (nextIs<float>()) return matrix<const float>();
  return matrix<const uint8_t>();
}

SparseView Arguments::sparse() {
  const Array<const int32_t> starts = array<const int32_t>(), columns = array<const int32_t>();
  const double* const values = vector<const double>(columns.size);
  const size_t rows = size(), cols = size();
  expect(starts.size == rows + 1, "a start for each row, and an end");
  const auto indices = std::make_shared<std::vector<int32_t>>();
  indices->reserve(starts.size + columns.size);
  for (const auto [data, length] : {starts, columns})
    indices->insert(indices->end(), data, data + length);
  const int32_t *const first = indices->data(), *const end = first + starts.size;
  expect(first[0] == 0 && std::is_sorted(first, end) && size_t(first[rows]) == columns.size,
         "row starts that rise from 0 to the number of values");
  uint32_t greatest = 0;
  for (size_t p = 0; p < columns.size; ++p) greatest = std::max(greatest, uint32_t(end[p]));
  expect(columns.size == 0 || greatest < cols, "column indices within range");
  return {rows, cols, first, end, values, indices};
}

LayerInput Arguments::layerInput() {
  if (nextIs<int32_t>()) return sparse();
  return std::visit([](auto view) { return LayerInput(view); }, input());
}

Targets Arguments::targets(size_t rows) {
  const size_t width = size();
  if (nextIs<int32_t>()) return {width, vector<const int32_t>(rows), nullptr};
  return {width, nullptr, vector<const double>(rows * width)};
}

Layer Arguments::layer() {
  Layer layer{};
  layer.inputs = size();
  layer.nodes = size();
  expect(layer.inputs > 0 && layer.nodes > 0, "at least one input and one node");
  layer.activation = choice<Activation>();
  layer.precision = choice<Precision>();
  const bool int8 = layer.precision == Precision::Int8;
  expect(!int8 || isBounded(layer.activation), "a bounded activation for int8");
  layer.shift = vector<const double>(layer.inputs);
  layer.factor = vector<const double>(layer.inputs);

  const auto readWeights = [&](auto zero) {
    using T = const decltype(zero);
    layer.weights = View<T>(vector<T>(layer.inputs * layer.nodes), layer.inputs, layer.nodes);
  };
  const bool bytes = int8 && nextIs<int8_t>();
  if (nextIs<int32_t>()) {
    layer.landmarks = sparse();
    expect(layer.landmarks->rows == layer.nodes && layer.landmarks->cols == layer.inputs,
           "a landmark for each node");
  } else {
    bytes ? readWeights(int8_t{}) : withComputeType(layer, readWeights);
  }

  layer.slope = vector<const double>(layer.nodes);
  layer.bias = vector<const double>(layer.nodes);
  layer.curvature = optionalVector<const double>(layer.nodes);
  expect(!bytes || (!layer.curvature && layer.inputs <= kMaxByteDepth),
         "byte weights only for additive nodes with at most 65536 inputs");
  layer.degree = size();
  return layer;
}

} // namespace ulmus
