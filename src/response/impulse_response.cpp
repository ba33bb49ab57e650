#include "response/impulse_response.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>
#include <span>

#include "effects/parameters.h"
#include "math/float_environment.h"
#include "player/own_al.h"
#include "player/player.h"
#include "preflight/containment.h"
#include "preflight/path_lengths.h"
#include "response/impulse_scene.h"
#include "scene/limits.h"
#include "text/escape.h"

namespace earshot::response {
namespace {

/// Drops the last frames that together hold less than -140 dB of the energy, which is below the
/// rounding of a float.
void trim_silence(ImpulseResponse& response) {
  constexpr double kNegligible = 1e-14;
  const std::vector<float>& samples = response.interleaved;
  // Several sums are kept, as each addition to a single one would wait for the last.
  std::array<double, 8> energies{};
  const std::size_t whole = samples.size() / energies.size() * energies.size();
  for (std::size_t first = 0; first < whole; first += energies.size()) {
    for (std::size_t i = 0; i < energies.size(); ++i)
      energies[i] += double{samples[first + i]} * samples[first + i];
  }
  for (const double sample : std::span(samples).subspan(whole)) energies[0] += sample * sample;
  double allowance = kNegligible * std::accumulate(energies.begin(), energies.end(), 0.0);
  Frame kept = std::ssize(samples);
  for (; kept > 1; --kept) {
    allowance -= double{samples[kept - 1]} * samples[kept - 1];
    if (allowance < 0) break;
  }
  response.interleaved.resize((kept + response.channels - 1) / response.channels *
                              response.channels);
}

bool is_linear_and_steady(effects::Type type) {
  using enum effects::Type;
  return type == reverb || type == standard_reverb || type == echo || type == equalizer ||
         type == convolution;
}

void warn_of_effects(const scene::Scene& impulse, scene::Diagnostics& diagnostics) {
  const scene::Source& source = impulse.sources.front();
  for (int send = 0; send < al::kMaxSends; ++send) {
    // A send names its effect by the effect's index plus 1, and 0 stands for none.
    const auto slot = static_cast<std::size_t>(
        source.settings.initial(al::send_attribute(send, al::SendProperty::slot)));
    if (slot == 0 || is_linear_and_steady(impulse.effects[slot - 1].parameters.type)) continue;
    diagnostics.warn(source.location,
                     fmt::format("{} sends to {}, which treats other sounds differently from an "
                                 "impulse, so the response does not describe that effect",
                                 text::backticked(source.name),
                                 text::backticked(impulse.effects[slot - 1].name)));
  }
}

void warn_of_cut_ringing(const scene::Scene& impulse, scene::Diagnostics& diagnostics) {
  const scene::Source& source = impulse.sources.front();
  const bool is_delayed =
      source.settings.distance_delay.value_or(impulse.world.distance_delay == true);
  if (!is_delayed || !source.is_spatialised() ||
      source.settings.initial(al::Attribute::relative) != 0)
    return;
  const double least = preflight::shortest_causal_length(impulse);
  if (std::ranges::none_of(preflight::path_lengths(impulse).direct,
                           [&](double length) { return length > 0 && length < least; }))
    return;
  diagnostics.warn(
      source.location,
      fmt::format("{} is within {:.3g} of {}, so the resampler's ringing before the direct sound "
                  "would begin before time 0, and is cut; for an exact response, raise the rate",
                  text::backticked(source.name), least,
                  impulse.output.device.has_microphones() ? "a microphone" : "the listener"));
}

std::optional<Frame> direct_arrival(const scene::Scene& impulse) {
  if (!impulse.space.room || impulse.sources.front().settings.initial(al::Attribute::relative) != 0)
    return std::nullopt;
  const spatial::OutputFormat& format = impulse.output.device;
  const double seconds =
      std::ranges::max(preflight::path_lengths(impulse).direct) / impulse.medium().speed;
  // An HRTF's own latency is unknown, but is within its length.
  return std::llround(std::min<double>(seconds, scene::kMaxResponseSeconds) * format.rate) +
         (format.binaural() ? format.hrtf->ring_frames() : 0);
}

void warn_of_silence(const scene::Scene& impulse, double seconds, bool is_whole,
                     scene::Diagnostics& diagnostics) {
  const scene::Source& source = impulse.sources.front();
  const bool is_turned_down = source.settings.initial(al::Attribute::gain) == 0 ||
                              source.settings.initial(al::Attribute::fader) == 0 ||
                              impulse.listener.initial(al::Attribute::gain) == 0;
  diagnostics.warn(
      source.location,
      fmt::format(
          "the response of {} is silent{}", text::backticked(source.name),
          is_turned_down
              ? fmt::format(", as a gain is 0 at {:.3f} s; choose another time with --at", seconds)
          : is_whole ? ""
                     : " in that component"));
}

}  // namespace

ImpulseResponse render_impulse(const scene::Scene& impulse, const mixer::Execution& execution,
                               const propagation::Site& site) {
  constexpr Frame kStride = 1024;
  const StandardFloatEnvironment float_environment;
  const spatial::OutputFormat& format = impulse.output.device;
  player::OwnAl openal(format, execution, site);
  player::Player player(impulse, openal);
  ImpulseResponse response{format.rate, format.channels()};
  const auto render_until = [&](Frame end) {
    response.interleaved.resize(end * response.channels);
    player.render(end - player.clock(),
                  response.interleaved.data() + player.clock() * response.channels);
  };
  const Frame longest = Frame{scene::kMaxResponseSeconds} * format.rate;
  // Once every path has rung out, the engine can tell how long its tails and effects will last.
  std::optional<Frame> quiet_from;
  while (!quiet_from && player.clock() < longest) {
    render_until(std::min(player.clock() + kStride, longest));
    quiet_from = openal.rendered().quiet_from();
  }
  // The engine leaves out of that time the binaural filters that act on the mix.
  const Frame ears = format.binaural() ? format.hrtf->ring_frames() : 0;
  render_until(std::min(std::max(quiet_from.value_or(0), player.clock()) + ears, longest));
  trim_silence(response);
  return response;
}

ImpulseResponse response_at(const preflight::PreparedScene& alone, Frame frame,
                            const mixer::Execution& execution,
                            const propagation::Components& components,
                            scene::Diagnostics& diagnostics) {
  const StandardFloatEnvironment float_environment;
  if (alone.scene.calls)
    throw InputError(
        "a take has no impulse response, as its program sets the places; write a scene with the "
        "place that you want");
  const scene::Source& source = alone.scene.sources.front();
  const std::string name = text::backticked(source.name);
  if (const auto fault = preflight::containment_fault_at(alone, frame)) throw InputError(*fault);
  const scene::Scene impulse = impulse_scene(alone.scene, frame);
  if (std::ranges::any_of(source.all_clips(),
                          [](const scene::Clip* clip) { return clip->channels() > 1; })) {
    diagnostics.warn(
        source.location,
        name + " has a sound of several channels; this is the response for a mono sound");
  }
  if (components.direct) warn_of_cut_ringing(impulse, diagnostics);
  if (components.late) warn_of_effects(impulse, diagnostics);
  ImpulseResponse response =
      render_impulse(impulse, execution, player::site_of(impulse, components));
  if (components.direct) response.direct_arrival = direct_arrival(impulse);
  if (std::ranges::all_of(response.interleaved, [](float sample) { return sample == 0; })) {
    warn_of_silence(impulse, alone.seconds(frame), components == propagation::Components{},
                    diagnostics);
  } else if (response.frames() >= Frame{scene::kMaxResponseSeconds} * response.rate) {
    diagnostics.warn(source.location, fmt::format("the response of {} is cut at the limit of {} s",
                                                  name, scene::kMaxResponseSeconds));
  }
  return response;
}

}  // namespace earshot::response
