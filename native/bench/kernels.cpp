// Checks the byte product of every instruction set against a plain loop, then times the kernels
// on one core. With --check it stops after the checks.
#include <chrono>
#include <cstdio>
#include <string>
#include <vector>

#include "kernels/byte_panels.h"
#include "kernels/random.h"
#include "linalg/panel_product.h"

namespace {

using namespace ulmus;

// Random bytes, or the extremes that overflow a saturating or a 16-bit sum.
std::vector<int8_t> makeBytes(size_t count, int fill, uint64_t key) {
  std::vector<int8_t> bytes(count);
  for (size_t i = 0; i < count; ++i)
    bytes[i] = fill != 0 ? int8_t(fill) : int8_t(mix(mix(key) + i));
  return bytes;
}

bool multipliesExactly(const InstructionSet& set, size_t depth, int fillA, int fillB) {
  const size_t rows = 2 * kPanel, cols = 2 * kGroup;
  const auto a = makeBytes(depth * rows, fillA, 1), b = makeBytes(depth * cols, fillB, 2);
  std::vector<int32_t> expected(rows * cols, 7), actual = expected;
  for (size_t k = 0; k < depth; ++k) {
    for (size_t i = 0; i < rows * cols; ++i)
      expected[i] += a[k * rows + i / cols] * b[k * cols + i % cols];
  }
  Buffer<uint32_t> left, right;
  set.multiplyBytes(packColumns({a.data(), depth, rows}, left),
                    packColumns({b.data(), depth, cols}, right), {actual.data(), rows, cols});
  return actual == expected;
}

bool check(const InstructionSet& set) {
  bool exact = multipliesExactly(set, kMaxByteDepth, -128, -128);
  for (const size_t depth : {1u, 3u, 4u, 257u, 784u, 1031u}) {
    for (const int fillA : {0, -128, 127}) {
      for (const int fillB : {0, -128, 127})
        exact = exact && multipliesExactly(set, depth, fillA, fillB);
    }
  }
  std::printf("%-14s %s\n", set.name, exact ? "gives the exact integers" : "IS WRONG");
  return exact;
}

// Prints the best rate of several runs of `work`, which returns its count of operations.
template <class Work> void printRate(const InstructionSet& set, const char* kernel, Work work) {
  double best = 0;
  for (int run = 0; run < 10; ++run) {
    const auto start = std::chrono::steady_clock::now();
    const double operations = work();
    const std::chrono::duration<double, std::nano> time = std::chrono::steady_clock::now() - start;
    best = std::max(best, operations / time.count());
  }
  std::printf("%-14s %-16s %6.0f billion operations a second\n", set.name, kernel, best);
}

template <class T> void timePanels(const InstructionSet& set, const char* kernel) {
  constexpr size_t kOrder = 1000;
  std::vector<T> a(kOrder * kOrder, T(0.5)), c(a.size());
  const View<T> view(a.data(), kOrder, kOrder);
  printRate(set, kernel, [&] {
    addPackedProduct<T>(*set.panels, 1, view, Op::Plain, view, Op::Transposed,
                        {c.data(), kOrder, kOrder}, false);
    return 2.0 * kOrder * kOrder * kOrder;
  });
}

void timeKernels(const InstructionSet& set) {
  constexpr size_t kDepth = 8192, kEdge = 256, kStride = kEdge + kPanel;
  const auto bytes = makeBytes(kDepth * kEdge, 0, 1);
  Buffer<uint32_t> buffer;
  Buffer<int32_t> sums;
  const BytePanels panels = packColumns({bytes.data(), kDepth, kEdge}, buffer);
  printRate(set, "int8 product", [&] {
    const View<int32_t> c(sums.reserve(kEdge * kStride), kEdge, kEdge, kStride);
    fillZero(c);
    set.multiplyBytes(panels, panels, c);
    return 2.0 * kDepth * kEdge * kEdge;
  });
  if (set.panels) {
    timePanels<float>(set, "float32 product");
    timePanels<double>(set, "float64 product");
  }
  const char* const names[] = {"float64 ceiling", "float32 ceiling", "int8 ceiling"};
  for (int index = 0; set.spin && index < int(Precision::Count); ++index) {
    printRate(set, names[index], [&] { return set.spin(Precision(index), 1000000); });
  }
}

} // namespace

int main(int count, char** arguments) {
  bool exact = true;
  for (const InstructionSet* set : supportedInstructionSets()) exact = check(*set) && exact;
  if (count > 1 && std::string(arguments[1]) == "--check") return exact ? 0 : 1;
  for (const InstructionSet* set : supportedInstructionSets()) timeKernels(*set);
  return exact ? 0 : 1;
}
