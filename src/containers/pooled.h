#pragma once

#include <memory>
#include <memory_resource>
#include <utility>

namespace earshot {

/// Destroys an object, and returns its memory to the resource that it came from.
struct PoolDeleter {
  std::pmr::memory_resource* memory = nullptr;

  template <class Object>
  void operator()(Object* object) const {
    std::pmr::polymorphic_allocator<>(memory).delete_object(object);
  }
};

/// A `unique_ptr` to an object that was allocated from a `std::pmr::memory_resource`. A real-time
/// renderer passes its own pool, so that it need not call the system's allocator while it plays.
template <class Object>
using Pooled = std::unique_ptr<Object, PoolDeleter>;

template <class Object, class... Arguments>
Pooled<Object> make_pooled(std::pmr::memory_resource* memory, Arguments&&... arguments) {
  std::pmr::polymorphic_allocator<> allocator(memory);
  return {allocator.new_object<Object>(std::forward<Arguments>(arguments)...), {memory}};
}

}  // namespace earshot
