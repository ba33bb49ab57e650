#pragma once

#include <cstddef>
#include <memory>
#include <memory_resource>

namespace earshot::engine {

/// A memory resource for a real-time mixing thread, which must not wait for the system's allocator.
/// Freed blocks are reused, and new ones are cut from a region that was reserved beforehand. Only
/// when that region runs out does it allocate. Use it from one thread at a time.
class RealTimeMemory final : public std::pmr::memory_resource {
  /// Enough for about 2,000 binaural voices. Pages that are never used take no memory.
  static constexpr std::size_t kReservedBytes = std::size_t{48} << 20;
  /// Larger blocks come from the heap, since the pool could not reuse them.
  static constexpr std::size_t kLargestBlock = std::size_t{1} << 20;
  static constexpr std::size_t kBlocksAtOnce = 16;  ///< the most that the pool cuts in one go

  std::pmr::memory_resource* source_of(std::size_t bytes) {
    return bytes <= kLargestBlock ? &pool_ : std::pmr::new_delete_resource();
  }

  void* do_allocate(std::size_t bytes, std::size_t alignment) override {
    return source_of(bytes)->allocate(bytes, alignment);
  }
  void do_deallocate(void* block, std::size_t bytes, std::size_t alignment) override {
    source_of(bytes)->deallocate(block, bytes, alignment);
  }
  [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override {
    return this == &other;
  }

  std::unique_ptr<std::byte[]> reserved_ =
      std::make_unique_for_overwrite<std::byte[]>(kReservedBytes);
  std::pmr::monotonic_buffer_resource arena_{reserved_.get(), kReservedBytes};
  std::pmr::unsynchronized_pool_resource pool_{{kBlocksAtOnce, kLargestBlock}, &arena_};
};

}  // namespace earshot::engine
