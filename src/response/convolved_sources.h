#pragma once

#include <array>
#include <memory>
#include <vector>

#include "response/convolved_source.h"

namespace earshot::response {

/// The sources of one render that are played through their impulse responses; see
/// convolution_plan.h. The render's own engine still follows each of them along its main path, for
/// the trace, the sends to effects and a shared tail, but leaves out what the response stands for.
class ConvolvedSources {
 public:
  /// Takes over the still sources from `openal`, which must not have rendered yet. `player` plays
  /// `scene` on it, with `components`. This object must last as long as `openal` renders.
  ConvolvedSources(const scene::Scene& scene, const player::Player& player, player::OwnAl& openal,
                   const mixer::Execution& execution, const propagation::Components& components);
  ConvolvedSources(const ConvolvedSources&) = delete;
  ConvolvedSources& operator=(const ConvolvedSources&) = delete;

  /// Makes every response at once. Otherwise each is made as its source begins to play, which
  /// could hold up live sound.
  void warm_up();

 private:
  using Sources = std::vector<std::unique_ptr<ConvolvedSource>>;

  void add(Frame from, Frame to, mixer::Mixer& mixer);

  Sources waiting_;        ///< those that have not begun; the next to begin is last
  std::size_t begun_ = 0;  ///< how many have left `waiting_`
  /// The sources that have begun and not ended. The mixer's threads share out these groups.
  std::array<Sources, mixer::Mixer::kGroups> groups_;
};

}  // namespace earshot::response
