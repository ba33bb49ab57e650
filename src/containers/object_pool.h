#pragma once

#include <cstddef>
#include <memory_resource>
#include <new>
#include <utility>

#include "containers/arena.h"

namespace earshot {

/// A memory resource for `make_pooled`, when there may be very many objects. All must have the same
/// type, since any freed block is given to the next object. Use it from one thread at a time.
class ObjectPool final : public std::pmr::memory_resource {
  struct FreeBlock {
    FreeBlock* next;
  };

  void* do_allocate(std::size_t bytes, std::size_t alignment) override {
    return free_ != nullptr ? std::exchange(free_, free_->next) : arena_.allocate(bytes, alignment);
  }

  void do_deallocate(void* block, std::size_t /*bytes*/, std::size_t /*alignment*/) override {
    free_ = new (block) FreeBlock{free_};
  }

  [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override {
    return this == &other;
  }

  Arena arena_;
  FreeBlock* free_ = nullptr;
};

}  // namespace earshot
