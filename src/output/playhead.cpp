#include "output/playhead.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "output/scene_memory.h"

namespace earshot::output {

Playhead::Playhead(preflight::PreparedScene prepared, const mixer::Execution& execution)
    : renderer_(std::make_shared<const preflight::PreparedScene>(std::move(prepared)), {execution}),
      openal_(dynamic_cast<player::OwnAl&>(renderer_.openal())),
      capture_(renderer_.prepared().scene, renderer_.player(), openal_) {
  renderer_.warm_up();
}

void Playhead::skip_to(Frame frame, Frame longest_lead_in) {
  // Frames that can still affect the sound at `frame` are mixed and thrown away. The frames before
  // those pass without mixing. `memory_frames` says how many must be mixed. If it gives no bound,
  // all are mixed, up to `longest_lead_in`.
  const preflight::PreparedScene& prepared = renderer_.prepared();
  const Frame first_mixed =
      frame - memory_frames(prepared.scene).value_or(std::min(frame, longest_lead_in));
  renderer_.player().render(std::max<Frame>(0, first_mixed - clock()), nullptr);
  constexpr Frame kBlock = 8192;
  std::vector<float> unheard(kBlock * prepared.channels());
  while (clock() < frame)
    render(std::span(unheard).first(std::min(kBlock, frame - clock()) * prepared.channels()));
}

}  // namespace earshot::output
