#include "containers/arena.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <cstdint>
#include <set>
#include <span>
#include <vector>

#include "containers/object_pool.h"
#include "containers/pooled.h"

namespace earshot::test {
namespace {

TEST_CASE("an arena's blocks are aligned and keep their contents, at any size") {
  Arena arena;
  std::vector<std::span<std::uint8_t>> blocks;
  for (int round = 0; round < 5; ++round) {
    for (const std::size_t bytes : {1, 0, 24, 4095, 4097, 3, 100'000, 256 << 10, 1 << 20}) {
      for (const std::size_t alignment : {1, 8, 64}) {
        auto* block = static_cast<std::uint8_t*>(arena.allocate(bytes, alignment));
        CHECK(reinterpret_cast<std::uintptr_t>(block) % alignment == 0);
        std::fill_n(block, bytes, static_cast<std::uint8_t>(blocks.size()));
        blocks.emplace_back(block, bytes);
      }
    }
  }
  for (std::size_t i = 0; i < blocks.size(); ++i)
    CHECK(std::ranges::count(blocks[i], i) == std::ssize(blocks[i]));
}

TEST_CASE("an object pool takes no more blocks than there have been objects at once") {
  ObjectPool pool;
  std::set<const double*> addresses;
  for (int round = 0; round < 3; ++round) {
    std::vector<Pooled<double>> objects(1000);
    for (int i = 0; i < 1000; ++i) objects[i] = make_pooled<double>(&pool, i);
    for (int i = 0; i < 1000; ++i) {
      CHECK(*objects[i] == i);
      addresses.insert(objects[i].get());
    }
  }
  if (!platform::has_address_sanitizer()) CHECK(addresses.size() == 1000);
}

}  // namespace
}  // namespace earshot::test
