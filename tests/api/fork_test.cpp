// The C++ API in the child of a fork, as in the workers of a data loader.

#include <earshot/earshot.h>

#include <filesystem>
#include <optional>
#include <vector>

#include "support/child.h"

namespace earshot::test {
namespace {

std::ptrdiff_t count_threads() {
  return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {});
}

TEST_CASE("a forked child renders on with its parent's renderer, and destroys it") {
  std::string scene = R"({"sounds": {"n": {"signal": "noise"}}, "sources": [)";
  for (int source = 0; source < 32; ++source) scene += R"({"sound": "n", "position": [1, 0, 2]},)";
  scene += "]}";
  const auto next_block = [](Renderer& renderer) {
    std::vector<float> block(20000);
    renderer.render(block);
    return block;
  };
  Renderer alone = Renderer::from_json(scene);
  next_block(alone);
  const std::vector<float> expected = next_block(alone);

  const std::ptrdiff_t threads = count_threads();
  std::optional shared(Renderer::from_json(scene, ".", {.threads = 3}));
  next_block(*shared);
  REQUIRE(count_threads() == threads + 2);
  for (const bool renders : {true, false}) {
    CHECK(status_of_child([&] {
            const bool is_right = !renders || next_block(*shared) == expected;
            shared.reset();
            return is_right;
          }) == 0);
  }
  CHECK((next_block(*shared) == expected));
}

}  // namespace
}  // namespace earshot::test
