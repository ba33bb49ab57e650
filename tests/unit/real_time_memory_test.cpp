#include "engine/real_time_memory.h"

#include <doctest/doctest.h>

#include <cstdint>
#include <cstring>
#include <set>

#include "allocations/counter.h"

namespace earshot::test {
namespace {

TEST_CASE("real-time memory reuses its blocks, at any size and alignment") {
  engine::RealTimeMemory memory;
  for (const std::size_t alignment : {8, 64}) {
    for (const std::size_t bytes : {1, 64, 65, 2048, 8256, 1 << 20}) {
      CAPTURE(alignment);
      CAPTURE(bytes);
      std::set<void*> seen;
      for (int round = 0; round < 3; ++round) {
        const std::int64_t allocations = allocations_of_this_thread();
        auto* first = static_cast<char*>(memory.allocate(bytes, alignment));
        auto* second = static_cast<char*>(memory.allocate(bytes, alignment));
        const bool has_allocated = allocations_of_this_thread() != allocations;
        std::memset(first, 1, bytes);
        std::memset(second, 2, bytes);
        CHECK(!has_allocated);
        CHECK(reinterpret_cast<std::uintptr_t>(first) % alignment == 0);
        CHECK(std::count(first, first + bytes, 1) == bytes);
        seen.insert({first, second});
        memory.deallocate(first, bytes, alignment);
        memory.deallocate(second, bytes, alignment);
      }
      CHECK(seen.size() == 2);
    }
  }
}

}  // namespace
}  // namespace earshot::test
