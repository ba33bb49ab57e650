#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <memory_resource>
#include <utility>
#include <vector>

#include "platform/pages.h"

namespace earshot {

/// A memory resource for very many small objects that are destroyed at about the same time. It
/// frees nothing until it is destroyed itself. Use it from one thread at a time.
///
/// Page faults are most of the cost of new memory, so it asks for all the pages of a chunk at once.
/// The standard's monotonic resource would not do: its chunks grow without limit, so up to half of
/// those pages would go unused.
class Arena final : public std::pmr::memory_resource {
  static constexpr std::size_t kLargestChunkBytes = 256 << 10;

  void* do_allocate(std::size_t bytes, std::size_t alignment) override {
    if (std::align(alignment, bytes, next_, bytes_left_) == nullptr) {
      chunk_bytes_ = std::min(2 * chunk_bytes_, kLargestChunkBytes);
      bytes_left_ = std::max(chunk_bytes_, bytes + alignment);
      next_ = chunks_.emplace_back(std::make_unique_for_overwrite<std::byte[]>(bytes_left_)).get();
      platform::populate_pages(next_, bytes_left_);
      std::align(alignment, bytes, next_, bytes_left_);
    }
    bytes_left_ -= bytes;
    return std::exchange(next_, static_cast<std::byte*>(next_) + bytes);
  }

  void do_deallocate(void* /*block*/, std::size_t /*bytes*/, std::size_t /*alignment*/) override {}

  [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override {
    return this == &other;
  }

  std::vector<std::unique_ptr<std::byte[]>> chunks_;
  std::size_t chunk_bytes_ = 2048;  ///< doubles with each chunk
  void* next_ = nullptr;            ///< the unused part of the newest chunk
  std::size_t bytes_left_ = 0;
};

}  // namespace earshot
