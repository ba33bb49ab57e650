#include "response/dry_sound.h"

namespace earshot::response {
namespace {

scene::Scene dry_scene(const scene::Scene& alone, bool with_gain) {
  using enum al::Attribute;
  const auto keep_dry = [&](scene::Settings& settings) {
    std::erase_if(settings.assignments, [&](const scene::Assignment& assignment) {
      return assignment.attribute != pitch && assignment.attribute != looping &&
             !(assignment.attribute == gain && with_gain);
    });
    settings.model = nullptr;
    settings.distance_delay.reset();
  };
  scene::Scene dry;
  const spatial::OutputFormat& format = alone.output.device;
  dry.output.device = {format.rate, spatial::Layout::mono, format.interpolation};
  // Sound travels one unit in a frame, and loses nothing on the way, so the source's distance is
  // the lag.
  dry.world.assign(speed_of_sound, tracks::Track(static_cast<double>(format.rate)));
  dry.world.model = al::find_model(al::token_of({acoustics::DistanceLaw::none, false}, false));
  dry.world.distance_delay = true;
  scene::Settings& settings = dry.sources.emplace_back(alone.sources.front()).settings;
  keep_dry(settings);
  settings.assign(position, tracks::Track(Vec3{0, 0, DrySound::kLag}));
  settings.assign(max_gain, tracks::Track(al::kAny));
  for (const scene::Event& event : alone.events) {
    if (event.target == al::kSource) keep_dry(dry.events.emplace_back(event).settings);
  }
  return dry;
}

}  // namespace

DrySound::DrySound(const scene::Scene& alone, bool with_gain, const mixer::Execution& execution)
    : scene_(dry_scene(alone, with_gain)), openal_(scene_, execution), player_(scene_, openal_) {}

bool DrySound::is_idle_until(Frame frame) {
  return player_.next_due() >= frame && openal_.rendered().quiet_from().has_value();
}

std::span<const float> DrySound::play(std::span<float> block) {
  const bool is_idle = is_idle_until(clock() + std::ssize(block));
  player_.render(std::ssize(block), is_idle ? nullptr : block.data());
  return is_idle ? std::span<float>() : block;
}

}  // namespace earshot::response
