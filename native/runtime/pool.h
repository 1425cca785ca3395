#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>

namespace ulmus {

// The most threads that compute at once in this process; 0 until it is first set.
size_t threadBudget();
void setThreadBudget(size_t threads);

// Runs task(0) .. task(count - 1) on the process's pool and returns when all have ended.
// Jobs take turns task by task, so a short one never waits for a long one to finish.
// Rethrows a task's exception; throws ABORTED if the caller's Monitor cancels.
// Called from within a task, it is a plain loop.
void parallelFor(size_t count, const std::function<void(size_t)>& task);

// Runs work that cannot be split, or is too small to share out, within the thread budget.
inline void runAsTask(const std::function<void()>& work) {
  parallelFor(1, [&](size_t) { work(); });
}

struct Range {
  size_t begin;
  size_t size;
  size_t end() const { return begin + size; }
};

constexpr size_t divideUp(size_t value, size_t divisor) { return (value + divisor - 1) / divisor; }
constexpr size_t roundUp(size_t value, size_t step) { return divideUp(value, step) * step; }

// [0, length) in pieces of `step`. A step depends on shapes alone, never on the thread count,
// which is why every thread count gives the same bits.
struct Tiling {
  size_t length;
  size_t step;
  size_t count() const { return divideUp(length, step); }
  Range operator[](size_t index) const {
    return {index * step, std::min(step, length - index * step)};
  }
};

inline void parallelFor(Tiling tiling, const std::function<void(Range)>& task) {
  parallelFor(tiling.count(), [&](size_t index) { task(tiling[index]); });
}

// Groups rows of `cols` elements into tasks that outweigh the cost of a hand-off.
inline Tiling rowTiling(size_t rows, size_t cols) {
  constexpr size_t kElementsPerTask = 1 << 17;
  return {cols == 0 ? 0 : rows, divideUp(kElementsPerTask, std::max<size_t>(cols, 1))};
}

// Visits the tiles on and below the diagonal. Diagonal tiles cost half, so they go last.
void parallelForLowerTiles(Tiling tiling, const std::function<void(Range, Range)>& task);

} // namespace ulmus
