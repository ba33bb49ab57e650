#pragma once

#include <memory_resource>
#include <vector>

namespace earshot {

/// An allocator whose blocks start on a cache line, so that a vector load does not needlessly span
/// two lines. It takes its memory from a `std::pmr::memory_resource`.
template <class Value>
struct CacheLineAllocator {
  // NOLINTBEGIN(readability-identifier-naming): the standard's names
  using value_type = Value;
  using propagate_on_container_move_assignment = std::true_type;
  using propagate_on_container_swap = std::true_type;
  // NOLINTEND(readability-identifier-naming)
  static constexpr std::size_t kAlignment = 64;

  std::pmr::memory_resource* memory = std::pmr::new_delete_resource();

  Value* allocate(std::size_t count) {
    return static_cast<Value*>(memory->allocate(bytes_for(count), kAlignment));
  }
  void deallocate(Value* values, std::size_t count) {
    memory->deallocate(values, bytes_for(count), kAlignment);
  }
  friend bool operator==(CacheLineAllocator a, CacheLineAllocator b) = default;

 private:
  /// Rounds up to whole cache lines, so that no other block shares the last one.
  static std::size_t bytes_for(std::size_t count) {
    return (count * sizeof(Value) + kAlignment - 1) / kAlignment * kAlignment;
  }
};

/// Samples or filter taps that start on a cache line.
using AlignedFloats = std::vector<float, CacheLineAllocator<float>>;
using AlignedDoubles = std::vector<double, CacheLineAllocator<double>>;

}  // namespace earshot
