#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <memory>
#include <memory_resource>
#include <utility>

namespace earshot::engine {

/// A memory resource for a real-time mixing thread, which must not wait for the system's allocator.
/// Freed blocks are reused, and new ones are cut from a region that was reserved beforehand. Only
/// when that region runs out does it allocate. Use it from one thread at a time.
///
/// The standard's pool resource would not do: in libc++, it never reuses a block that is aligned to
/// a cache line.
class RealTimeMemory final : public std::pmr::memory_resource {
  /// Enough for about 2,000 binaural voices. Pages that are never used take no memory.
  static constexpr std::size_t kReservedBytes = std::size_t{48} << 20;
  /// Every block starts on a cache line, and is a whole number of lines.
  static constexpr std::size_t kLineBytes = 64;
  /// Larger blocks come from the heap, since they would seldom be reused.
  static constexpr std::size_t kLargestBlock = std::size_t{1} << 20;

  struct FreeBlock {
    FreeBlock* next;
  };

  static bool is_pooled(std::size_t bytes, std::size_t alignment) {
    return bytes <= kLargestBlock && alignment <= kLineBytes;
  }

  /// The blocks of size class n have 2^n cache lines.
  static std::size_t size_class_of(std::size_t bytes) {
    return std::bit_width((std::max<std::size_t>(bytes, 1) - 1) / kLineBytes);
  }

  void* do_allocate(std::size_t bytes, std::size_t alignment) override {
    if (!is_pooled(bytes, alignment))
      return std::pmr::new_delete_resource()->allocate(bytes, alignment);
    const std::size_t size_class = size_class_of(bytes);
    FreeBlock*& first = free_blocks_[size_class];
    if (first != nullptr) return std::exchange(first, first->next);
    return arena_.allocate(kLineBytes << size_class, kLineBytes);
  }

  void do_deallocate(void* block, std::size_t bytes, std::size_t alignment) override {
    if (!is_pooled(bytes, alignment))
      return std::pmr::new_delete_resource()->deallocate(block, bytes, alignment);
    FreeBlock*& first = free_blocks_[size_class_of(bytes)];
    first = new (block) FreeBlock{first};
  }

  [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override {
    return this == &other;
  }

  std::unique_ptr<std::byte[]> reserved_ =
      std::make_unique_for_overwrite<std::byte[]>(kReservedBytes);
  std::pmr::monotonic_buffer_resource arena_{reserved_.get(), kReservedBytes};
  /// A linked list for each size class.
  std::array<FreeBlock*, std::bit_width(kLargestBlock / kLineBytes)> free_blocks_{};
};

}  // namespace earshot::engine
