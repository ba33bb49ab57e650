#pragma once

#include <memory_resource>
#include <vector>

namespace earshot {

/// Starts memory on a cache line, so that no vector load from it needlessly spans two.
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
  /// Whole lines, as a pool aligns a block by its size.
  static std::size_t bytes_for(std::size_t count) {
    return (count * sizeof(Value) + kAlignment - 1) / kAlignment * kAlignment;
  }
};

using AlignedFloats = std::vector<float, CacheLineAllocator<float>>;

}  // namespace earshot
