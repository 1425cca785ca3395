#pragma once

#include <cstdint>
#include <vector>

#include "bindings/arguments.h"

namespace ulmus {

// The next argument as `count` indices from `least` up to `end`. They are copied before they are
// checked, since another thread may write to the array.
inline std::vector<int32_t> readIndices(Arguments& args, size_t count, size_t end,
                                        int32_t least = 0) {
  const int32_t* const given = args.vector<const int32_t>(count);
  std::vector<int32_t> indices(given, given + count);
  const auto inRange = [&](int32_t index) { return index >= least && index < int64_t(end); };
  args.expect(std::all_of(indices.begin(), indices.end(), inRange), "indices within range");
  return indices;
}

} // namespace ulmus
