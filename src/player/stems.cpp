#include "player/stems.h"

#include <fmt/core.h>

#include <algorithm>

#include "files/digest.h"

namespace earshot::player {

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

StemMaker::StemMaker(const Program& program)
    : program_(&program), events_of_(program.scene.sources.size()) {
  for (int index = 0; index < std::ssize(program.scene.events); ++index) {
    const scene::Event& event = program.scene.events[index];
    if (event.target != al::kSource) shared_events_.push_back(index);
    for (const int source : event.sources) events_of_[source].push_back(index);
  }
}

Program StemMaker::solo(int source) const {
  const scene::Scene& whole = program_->scene;
  Program solo{{whole.file, whole.output, whole.world, whole.listener, {whole.sources[source]}},
               program_->frames};
  solo.scene.space = whole.space;
  solo.scene.calls = whole.calls;
  solo.scene.effects = whole.effects;
  solo.scene.output.device.limiter = false;  // it acts on the sum, of which a stem is a share
  std::vector<int> indices;
  std::ranges::merge(events_of_[source], shared_events_, std::back_inserter(indices));
  for (const int index : indices) {
    const scene::Event& event = whole.events[index];
    solo.scene.events.push_back({event.frame,
                                 event.location,
                                 event.target,
                                 {0},
                                 event.action,
                                 event.settings,
                                 event.effect_change});
  }
  return solo;
}

}  // namespace earshot::player
