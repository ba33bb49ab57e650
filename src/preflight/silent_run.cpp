#include "preflight/silent_run.h"

#include <algorithm>

namespace earshot::preflight {

SilentRun::SilentRun(const scene::Scene& scene)
    :  // A tail outlasts the images.
      openal_(scene, {}, {.early = scene.space.tail_shapes.empty()}),
      player_(scene, openal_),
      sources_(static_cast<int>(scene.sources.size())) {}

std::vector<int> SilentRun::playing() {
  std::vector<int> indices;
  for (int index = 0; index < sources_; ++index) {
    if (openal_.state(player_.name_of(index)) == al::SourceState::playing) indices.push_back(index);
  }
  return indices;
}

void SilentRun::play_until(Frame limit) {
  constexpr Frame kStride = 8192;
  if (!looping_) {
    player_.render(std::min(limit, player_.last_command()) - player_.clock(), nullptr);
    if (player_.clock() < player_.last_command()) return;
    player_.give_due_commands();
    looping_ = playing();
    std::erase_if(*looping_, [this](int index) {
      return openal_.context().get_source(player_.name_of(index), al::Attribute::looping) == Vec3{};
    });
  }
  while (!end_ && player_.clock() <= limit) {
    // A `looping` that is still on its way may find that the sound has ended.
    const auto endless = std::ranges::find_if(*looping_, [this](int index) {
      return openal_.rendered().loops_for_ever(player_.name_of(index));
    });
    if (endless != looping_->end()) {
      endless_loop_ = *endless;
      return;
    }
    player_.render(kStride, nullptr);
    end_ = openal_.rendered().quiet_from();
  }
}

}  // namespace earshot::preflight
