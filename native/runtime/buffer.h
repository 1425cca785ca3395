#pragma once

#if defined(__linux__)
#include <sys/mman.h>
#endif

#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>

namespace ulmus {

// Large pages take fewer faults to touch and fewer misses to walk. Only a hint: contents stay.
inline void preferHugePages([[maybe_unused]] void* data, [[maybe_unused]] size_t bytes) {
#if defined(MADV_HUGEPAGE)
  constexpr size_t kHugePage = size_t{1} << 21;
  if (std::align(kHugePage, kHugePage, data, bytes))
    madvise(data, bytes - bytes % kHugePage, MADV_HUGEPAGE);
#endif
}

// Uninitialised, cache-aligned storage that only grows.
template <class T> class Buffer {
public:
  // Room for `count` elements. Growing discards the contents.
  T* reserve(size_t count) {
    if (count > capacity_) {
      if (count > PTRDIFF_MAX / sizeof(T)) throw std::bad_alloc();
      data_.reset(static_cast<T*>(::operator new(count * sizeof(T), kAlignment)));
      capacity_ = count;
      preferHugePages(data(), count * sizeof(T));
    }
    return data();
  }
  T* data() const { return data_.get(); }

private:
  static constexpr std::align_val_t kAlignment{64};
  struct Release {
    void operator()(T* data) const { ::operator delete(data, kAlignment); }
  };
  std::unique_ptr<T, Release> data_;
  size_t capacity_ = 0;
};

} // namespace ulmus
