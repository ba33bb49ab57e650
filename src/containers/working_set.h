#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace earshot {

/// A short list of the places in memory that a piece of work will read, so that they can all be
/// prefetched at once. Work that finds them by following pointers waits for one cache miss after
/// another. The list affects only speed: it may be incomplete, and its places may have been freed.
class WorkingSet {
 public:
  void clear() { size_ = 0; }

  /// Adds the `bytes` bytes from `first` on, which are at most a few thousand. A full list ignores
  /// them.
  void add(const void* first, std::size_t bytes) {
    if (size_ == places_.size()) return;
    const auto address = reinterpret_cast<std::uintptr_t>(first);
    const std::uintptr_t offset = address % kLineBytes;
    places_[size_++] = address - offset + (offset + bytes - 1) / kLineBytes % kLineBytes;
  }

  template <class Object>
  void add(const Object& object) {
    add(&object, sizeof object);
  }

  /// Adds the bytes [first, end) of one object.
  void add_between(const void* first, const void* end) {
    add(first, static_cast<const char*>(end) - static_cast<const char*>(first));
  }

  /// Inlined by force, because GCC drops the call of a function that only prefetches.
  __attribute__((always_inline)) void prefetch() const {
    for (std::size_t i = 0; i < size_; ++i) {
      const std::uintptr_t last = places_[i] + places_[i] % kLineBytes * kLineBytes;
      for (std::uintptr_t address = places_[i]; address <= last; address += kLineBytes)
        __builtin_prefetch(std::bit_cast<const void*>(address));
    }
  }

 private:
  static constexpr std::size_t kLineBytes = 64;

  std::size_t size_ = 0;
  /// Each is the address of a cache line. Its low bits count the further lines that follow.
  std::array<std::uintptr_t, 15> places_{};
};

}  // namespace earshot
