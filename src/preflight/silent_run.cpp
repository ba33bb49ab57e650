#include "preflight/silent_run.h"

#include <algorithm>
#include <array>

#include "player/agenda.h"
#include "preflight/path_lengths.h"
#include "preflight/stillness.h"
#include "scene/part.h"

namespace earshot::preflight {

// A room's late reverberation outlasts its early reflections, so in a room that has late
// reverberation, the reflections need not be played.
SilentRun::SilentRun(const scene::Scene& scene, const Cancellation& cancellation)
    : openal_(scene, {.cancellation = &cancellation}, {.early = scene.space.tail_shapes.empty()}),
      player_(scene, openal_),
      sources_(static_cast<int>(scene.sources.size())),
      last_command_(player::last_cue_of(scene)) {
  if (!scene.space.tail_shapes.empty() || !may_convolve(scene)) return;
  // A convolved source renders faster than all its paths could be followed here. It is still, so
  // the last of its paths to fall silent is always the longest.
  const scene::PartMaker parts(scene);
  for (int index = 0; index < sources_; ++index) {
    const scene::Scene alone = parts.part(std::array{index});
    if (!is_still(alone)) continue;
    const acoustics::Mirror farthest = path_lengths(alone).farthest;
    for (const al::SourceName name : player_.names_of(index))
      openal_.rendered().leave_out(name, {.direct = false, .late = false}, farthest);
  }
}

std::vector<int> SilentRun::playing() {
  std::vector<int> indices;
  for (int index = 0; index < sources_; ++index) {
    if (player_.state_of(index) == al::SourceState::playing) indices.push_back(index);
  }
  return indices;
}

void SilentRun::play_until(Frame limit) {
  constexpr Frame kStride = 8192;
  // First play up to the last command, and note which sources are looping then.
  if (!looping_) {
    player_.render(std::min(limit, last_command_) - player_.clock(), nullptr);
    if (player_.clock() < last_command_) return;
    player_.make_due_calls();
    looping_ = playing();
    std::erase_if(*looping_, [this](int index) {
      return openal_.context().get_source(player_.name_of(index), al::Attribute::looping) == Vec3{};
    });
  }
  while (!end_ && player_.clock() <= limit) {
    // With distance delay, a change of `looping` travels to the listener with the sound. The sound
    // may end before the change arrives, so only the rendering side knows whether a loop is
    // endless.
    const auto endless = std::ranges::find_if(*looping_, [this](int index) {
      return std::ranges::any_of(player_.names_of(index), [this](al::SourceName name) {
        return openal_.rendered().loops_for_ever(name);
      });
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
