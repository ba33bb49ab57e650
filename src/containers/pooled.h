#pragma once

#include <memory>
#include <memory_resource>
#include <utility>

namespace earshot {

struct PoolDeleter {
  std::pmr::memory_resource* memory = nullptr;

  template <class Object>
  void operator()(Object* object) const {
    std::pmr::polymorphic_allocator<>(memory).delete_object(object);
  }
};

/// Owns an object that lives in a memory resource.
template <class Object>
using Pooled = std::unique_ptr<Object, PoolDeleter>;

template <class Object, class... Arguments>
Pooled<Object> make_pooled(std::pmr::memory_resource* memory, Arguments&&... arguments) {
  std::pmr::polymorphic_allocator<> allocator(memory);
  return {allocator.new_object<Object>(std::forward<Arguments>(arguments)...), {memory}};
}

}  // namespace earshot
