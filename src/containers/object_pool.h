#pragma once

#include <cstddef>
#include <memory_resource>
#include <new>
#include <utility>

#include "containers/arena.h"
#include "platform/sanitizer.h"

namespace earshot {

/// A memory resource for `make_pooled`, when there may be very many objects. All must have the same
/// type, since any freed block is given to the next object. Use it from one thread at a time.
class ObjectPool final : public std::pmr::memory_resource {
  struct FreeBlock {
    FreeBlock* next;
  };

  void* do_allocate(std::size_t bytes, std::size_t alignment) override {
    if (uses_heap_) return std::pmr::new_delete_resource()->allocate(bytes, alignment);
    return free_ != nullptr ? std::exchange(free_, free_->next) : arena_.allocate(bytes, alignment);
  }

  void do_deallocate(void* block, std::size_t bytes, std::size_t alignment) override {
    if (uses_heap_) return std::pmr::new_delete_resource()->deallocate(block, bytes, alignment);
    free_ = new (block) FreeBlock{free_};
  }

  [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override {
    return this == &other;
  }

  /// Only on the heap can a sanitizer see that a destroyed object is used.
  bool uses_heap_ = platform::has_address_sanitizer();
  Arena arena_;
  FreeBlock* free_ = nullptr;
};

}  // namespace earshot
