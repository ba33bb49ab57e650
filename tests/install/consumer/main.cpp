// Prints the frames of a scene, its last sample, and the message for a bad one.

#include <earshot/earshot.h>

#include <iostream>
#include <vector>

int main() {
  auto renderer = earshot::Renderer::from_json(
      R"({"sources": [{"sound": {"signal": "constant"}, "position": [0, 0, -4]}]})", ".",
      {.layout = "mono"});
  std::vector<float> block(1000);
  std::int64_t frames = 0;
  while (const std::int64_t count = renderer.render(block)) frames += count;
  std::cout << frames << ' ' << block.back() << '\n';
  try {
    earshot::Renderer::from_json("{}");
  } catch (const earshot::Error& error) {
    std::cout << error.what();
  }
}
