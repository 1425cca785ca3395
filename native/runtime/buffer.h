#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>

namespace ulmus {

// Uninitialised, cache-aligned storage that only grows.
template <class T> class Buffer {
public:
  // Room for `count` elements. Growing discards the contents.
  T* reserve(size_t count) {
    if (count > capacity_) {
      if (count > PTRDIFF_MAX / sizeof(T)) throw std::bad_alloc();
      data_.reset(static_cast<T*>(::operator new(count * sizeof(T), kAlignment)));
      capacity_ = count;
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
