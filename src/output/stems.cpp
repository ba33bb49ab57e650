#include "output/stems.h"

#include <fmt/core.h>

#include "files/digest.h"

namespace earshot::output {

std::string stem_file_name(std::string_view source) {
  constexpr std::size_t kLongest = 200;
  std::string name;
  for (const char letter : source) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool unsafe = byte < 0x20 || byte == 0x7F ||
                        std::string_view(R"(%/\:*?"<>|)").find(letter) != std::string_view::npos ||
                        (name.empty() && letter == '.');
    if (name.size() >= kLongest && (byte & 0xC0) != 0x80)
      return fmt::format("{}%-{:.16}.wav", name, files::sha256(source));
    name += unsafe ? fmt::format("%{:02X}", byte) : std::string(1, letter);
  }
  return name + ".wav";
}

std::vector<int> sources_with_stems(const scene::Scene& scene) {
  std::vector<int> indices;
  for (int index = 0; index < std::ssize(scene.sources); ++index) {
    if (!scene.sources[index].is_idle) indices.push_back(index);
  }
  return indices;
}

}  // namespace earshot::output
