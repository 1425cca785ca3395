// Code between ULMUS_BEGIN_TARGET and ULMUS_END_TARGET may use the named processor features.
// Shared headers are included here, ahead of it: an inline function compiled for one processor
// could otherwise be the copy that the linker keeps for all.
#pragma once

#include <cmath>
#include <cstring>
#include <limits>

#include "kernels/simd/instruction_set.h"
#include "runtime/buffer.h"

#define ULMUS_PRAGMA(text) _Pragma(#text)
#define ULMUS_UNROLL ULMUS_PRAGMA(GCC unroll 32)

#if defined(__clang__)
#define ULMUS_BEGIN_TARGET(features)                                                               \
  ULMUS_PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define ULMUS_END_TARGET ULMUS_PRAGMA(clang attribute pop)
#else
#define ULMUS_BEGIN_TARGET(features)                                                               \
  ULMUS_PRAGMA(GCC push_options)                                                                   \
  ULMUS_PRAGMA(GCC target(features))
#define ULMUS_END_TARGET ULMUS_PRAGMA(GCC pop_options)
#endif
