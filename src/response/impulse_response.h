#pragma once

#include <optional>
#include <vector>

#include "mixer/execution.h"
#include "preflight/prepared_scene.h"
#include "propagation/site.h"

/// An impulse response is what each output channel gets from a unit impulse at a source's place. It
/// is made by the engine that renders scenes, so it holds for every layout.
namespace earshot::response {

/// Frame 0 is the moment at which the impulse leaves the source.
struct ImpulseResponse {
  int rate = 0;
  int channels = 1;
  std::vector<float> interleaved;
  /// The frame by which the direct sound has arrived, if it is known and has reflections to follow.
  std::optional<Frame> direct_arrival{};

  [[nodiscard]] Frame frames() const { return std::ssize(interleaved) / channels; }
};

/// Renders an `impulse_scene` until it has rung out, for at most scene::kMaxResponseSeconds. Even a
/// silent response has one frame. `site` is a player::site_of that scene, or of the whole scene.
ImpulseResponse render_impulse(const scene::Scene& impulse, const mixer::Execution& execution,
                               const propagation::Site& site);

/// The response of a scene's only source, from its place at `frame`. It warns of all that keeps a
/// convolution with the response from giving the render. Throws InputError if there is no response,
/// as for a source outside its room.
ImpulseResponse response_at(const preflight::PreparedScene& alone, Frame frame,
                            const mixer::Execution& execution,
                            const propagation::Components& components,
                            scene::Diagnostics& diagnostics);

}  // namespace earshot::response
