#include "scene/read/microphones.h"

#include <fmt/format.h>

#include "math/portable.h"
#include "scene/read/tracks.h"

namespace earshot::scene {
namespace {

constexpr auto kPresets = std::to_array<text::Named<spatial::Layout>>(
    {{"ortf", spatial::Layout::ortf}, {"ab", spatial::Layout::ab}});

spatial::Microphone read_microphone(const Field& field) {
  const Fields fields(field, {"position", "direction", "pattern"});
  spatial::Microphone microphone;
  fields.with("position", [&](const Field& f) { microphone.position = read_point(f); });
  fields.with("direction", [&](const Field& f) {
    microphone.direction = normalized(read_point(f));
    if (microphone.direction == Vec3{}) f.fail("a direction cannot be zero; [0, 0, -1] is ahead");
  });
  fields.with("pattern", [&](const Field& f) {
    microphone.omni_share = f.is_text() && !text::parse_number(f.text())
                                ? f.choice(kPatterns, "pattern")
                                : f.number(0, 1);
  });
  if (field.has("direction") && !field.has("pattern"))
    field.warn("the microphone has a `direction`, but is `omni`; give it a `pattern`");
  return microphone;
}

}  // namespace

void read_microphones(const Field& field, spatial::OutputFormat& device) {
  if (field.is_text()) {
    device.layout = field.choice(kPresets, "preset");
    return;
  }
  if (field.size() == 0 || field.size() > sound::kMaxChannels)
    field.fail(fmt::format("there are {} microphones, and a layout has 1 to {}", field.size(),
                           sound::kMaxChannels));
  for (std::size_t i = 0; i < field.size(); ++i)
    device.microphones.push_back(read_microphone(field[i]));
  device.layout = spatial::Layout::microphones;
}

void place_preset_microphones(Scene& scene) {
  spatial::OutputFormat& device = scene.output.device;
  const auto place_pair = [&](double meters_apart, double degrees_out, double omni_share) {
    const double half = meters_apart / 2 / scene.medium().meters_per_unit;
    device.microphones = {{{-half, 0, 0}, portable::direction_of(degrees_out, 0), omni_share},
                          {{half, 0, 0}, portable::direction_of(-degrees_out, 0), omni_share}};
  };
  // ORTF is two cardioids that are angled outwards. AB is two omnidirectional microphones.
  if (device.layout == spatial::Layout::ortf) place_pair(0.17, 55, 0.5);
  if (device.layout == spatial::Layout::ab) place_pair(0.5, 0, 1);
}

}  // namespace earshot::scene
