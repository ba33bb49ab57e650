#include "allocations/counter.h"

#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <new>

namespace {

std::atomic<std::int64_t> other_calls = 0;
std::atomic<std::int64_t> used_bytes = 0;
thread_local std::int64_t own_allocations = 0;
thread_local bool is_out_of_memory = false;

void* counted(void* memory, int sign) {
  thread_local const bool is_first_thread = gettid() == getpid();
  if (!is_first_thread && memory != nullptr) ++other_calls;
  if (sign > 0) ++own_allocations;
  used_bytes += sign * static_cast<std::int64_t>(malloc_usable_size(memory));
  return memory;
}

}  // namespace

std::int64_t earshot::test::memory_calls_of_other_threads() { return other_calls; }
std::int64_t earshot::test::allocations_of_this_thread() { return own_allocations; }
std::int64_t earshot::test::bytes_in_use() { return used_bytes; }
void earshot::test::set_out_of_memory(bool is_out) { is_out_of_memory = is_out; }

// A sanitizer has every form of its own, so each is replaced here.
#pragma GCC visibility push(default)
void* operator new(std::size_t size, std::align_val_t alignment) {
  if (is_out_of_memory) throw std::bad_alloc();
  void* memory = nullptr;
  if (posix_memalign(&memory, std::max(sizeof(void*), static_cast<std::size_t>(alignment)), size) !=
      0)
    throw std::bad_alloc();
  return counted(memory, 1);
}
void* operator new(std::size_t size) { return operator new (size, std::align_val_t{16}); }
void* operator new[](std::size_t size) { return operator new(size); }
void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  return operator new(size);
}
void operator delete(void* memory) noexcept { std::free(counted(memory, -1)); }
void operator delete[](void* memory) noexcept { operator delete(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { operator delete(memory); }
void operator delete[](void* memory, std::size_t /*size*/) noexcept { operator delete(memory); }
void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept {
  operator delete(memory);
}
void operator delete(void* memory, std::size_t /*size*/, std::align_val_t /*alignment*/) noexcept {
  operator delete(memory);
}
#pragma GCC visibility pop
