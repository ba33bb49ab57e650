// The probe lasts a minute:
//
//    0 to  2 s   beeps, at the reference distance
//    2 to 26 s   the source turns once around, which shows any cone
//   26 to 28 s   beeps again
//   28 to 30 s   it comes to an eighth of the reference distance
//   30 to 59 s   it goes out to four times the maximum distance, rests for a second, and comes back
//
// The sound is a low, steady tone, which distance filters and cheap resamplers leave alone, and
// whose level no Doppler shift changes. The beeps give the latency and the drift, and their pauses
// show the noise. They all come before the source moves, since a Doppler shift would change their
// times. The source stays straight ahead, so that panning never changes its level. Each distance
// and angle is passed in both directions, so a path that runs late is not taken for a wrong
// setting.

#include "measuring/probe.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "math/portable.h"
#include "measuring/statistics.h"
#include "scene/json/changes.h"
#include "scene/json/write_json.h"
#include "scene/read/read_scene.h"
#include "scene/read/schema.h"
#include "text/escape.h"
#include "text/json_writer.h"
#include "text/words.h"

namespace earshot::measuring {
namespace {

constexpr int kProbeSeconds = 60;
constexpr int kRowsPerSecond = 50;

/// make_probe() fills in the rate and the duration.
constexpr std::string_view kProbeText = R"({
  "version": 2,
  "description": "Play probe.wav once in your engine, moving it as probe.csv says, with the listener at the origin facing -Z. Record that, and run: earshot measure probe.json RECORDING",
  "output": {"rate": null, "layout": "stereo", "duration": null},
  "world": {"distance_model": "inverse_clamped", "doppler_factor": 0},
  "sources": [
    {
      "name": "probe",
      "sound": {"file": "probe.wav"},
      "position": {"csv": "probe.csv"},
      "direction": {"csv": "probe.csv", "columns": {"time": "time", "x": "facing_x", "y": "facing_y", "z": "facing_z"}},
      "reference_distance": 2,
      "max_distance": 50,
      "rolloff_factor": 1,
      "gain": 1,
      "max_gain": 2,
      "cone_inner_angle": 360,
      "cone_outer_angle": 360,
      "cone_outer_gain": 0
    }
  ]
})";

/// The distances that the source visits.
struct Reach {
  double reference = 2;
  double nearest = reference / 8;
  double furthest = 100 * reference;
};

/// How far `seconds` is on the way from `from` to `to`, from 0 to 1.
double progress(double seconds, double from, double to) {
  return std::clamp((seconds - from) / (to - from), 0.0, 1.0);
}

std::vector<float> probe_sound() {
  constexpr double kHertz = 320;
  constexpr double kAmplitude = 0.25;
  constexpr double kRampSeconds = 0.005;
  // The pauses, in seconds. Their lengths and gaps all differ, so that only one latency matches.
  constexpr auto kPauses = std::to_array<std::array<double, 2>>({{-1, 0.2},
                                                                 {0.333, 0.437},
                                                                 {0.65, 1.05},
                                                                 {1.226, 1.363},
                                                                 {1.617, 1.69},
                                                                 {26.2, 26.287},
                                                                 {26.513, 26.67},
                                                                 {26.785, 27.233},
                                                                 {27.527, 27.644}});
  // The tone outlasts the scene, so that it does not end early in an engine that plays it fast.
  std::vector<float> samples(std::size_t{kProbeSeconds + 1} * kProbeRate);
  for (std::size_t frame = 0; frame < samples.size(); ++frame) {
    const double seconds = static_cast<double>(frame) / kProbeRate;
    double gain = 1 - progress(seconds, kProbeSeconds + 0.9, kProbeSeconds + 1);
    for (const auto [from, to] : kPauses) {
      if (seconds < from - kRampSeconds || seconds > to + kRampSeconds) continue;
      gain =
          progress(seconds, to, to + kRampSeconds) + progress(seconds, from, from - kRampSeconds);
    }
    samples[frame] =
        static_cast<float>(kAmplitude * gain * portable::sincos_turns(kHertz * seconds).sin);
  }
  return samples;
}

/// The distance changes by equal ratios in equal times, except that the source slows down towards
/// the far end, where it would otherwise be very fast.
double distance_at(double seconds, const Reach& reach) {
  if (seconds < 30)
    return reach.reference *
           portable::pow(reach.nearest / reach.reference, progress(seconds, 28, 30));
  const double outward = progress(seconds, 30, 44) - progress(seconds, 45, 59);
  return reach.nearest *
         portable::pow(reach.furthest / reach.nearest, portable::sincos_turns(outward / 4).sin);
}

std::string probe_track(const Reach& reach) {
  std::string csv = "time,x,y,z,facing_x,facing_y,facing_z\n";
  for (int row = 0; row <= kProbeSeconds * kRowsPerSecond; ++row) {
    const double seconds = static_cast<double>(row) / kRowsPerSecond;
    const auto [sin, cos] = portable::sincos_turns(progress(seconds, 2, 26));
    csv += fmt::format("{:.2f},0,0,{:.6g},{:.6g},0,{:.6g}\n", seconds, -distance_at(seconds, reach),
                       without_negative_zero(sin), without_negative_zero(cos));
  }
  return csv;
}

/// The distances that show all of an attenuation. A distance of 1e9 or more counts as no limit. A
/// curve of points has no reference distance, so it gets one of at most 1/25 of its length.
Reach reach_for(const acoustics::Attenuation& attenuation) {
  double reference = attenuation.rolloff.reference_distance;
  double maximum = attenuation.rolloff.max_distance;
  if (const acoustics::DistanceCurve* curve = attenuation.curve;
      curve != nullptr && curve->engine) {
    reference = curve->engine->reference_distance();
    maximum = curve->engine->max_distance().value_or(al::kAny);
  } else if (curve != nullptr) {
    maximum = curve->points.back().distance;
    const auto first =
        std::ranges::find_if(curve->points, [](const auto& point) { return point.distance > 0; });
    reference = first != curve->points.end() ? std::min(first->distance, maximum / 25) : 0;
  }
  const bool has_maximum = maximum > reference && maximum < 1e9;
  if (reference <= 0 || reference >= 1e9) reference = has_maximum ? maximum / 25 : 1;
  return {reference, reference / 8, has_maximum ? 4 * maximum : 100 * reference};
}

/// An object's text, with a line for each of its members and for each member of its `sources`.
std::string text_of(const scene::Json::Object& object, const std::string& indent) {
  std::vector<std::string> lines;
  for (const auto& [key, value] : object) {
    text::JsonWriter writer(text::JsonWriter::Style::spaced);
    const auto* list = key == "sources" ? std::get_if<scene::Json::Array>(&value.value) : nullptr;
    const auto* source = list != nullptr && list->size() == 1
                             ? std::get_if<scene::Json::Object>(&list->front().value)
                             : nullptr;
    if (source != nullptr) {
      writer.raw(fmt::format("[\n    {}\n  ]", text_of(*source, "    ")));
    } else {
      scene::write_json(value, writer);
    }
    lines.push_back(fmt::format("{}  {}: {}", indent, text::json_string(key), writer.view()));
  }
  return fmt::format("{{\n{}\n{}}}", fmt::join(lines, ",\n"), indent);
}

/// Removes the probe's own distance settings, which a curve leaves unused.
void drop_unused_settings(scene::Json& root) {
  auto& members = std::get<scene::Json::Object>(root.value);
  const auto sources = std::ranges::find(members, "sources", &scene::Json::Member::key);
  if (sources == members.end()) return;
  auto* list = std::get_if<scene::Json::Array>(&sources->value.value);
  if (list == nullptr || list->empty()) return;
  scene::Json& source = list->front();
  if (source.find("attenuation") == nullptr && source.find("distance_curve") == nullptr) return;
  std::erase_if(std::get<scene::Json::Object>(source.value), [](const scene::Json::Member& member) {
    const auto& [key, value] = member;
    const bool is_from_user = value.line == 0;  // a value from `--set` has no line in the text
    return !is_from_user &&
           (key == "reference_distance" || key == "max_distance" || key == "rolloff_factor");
  });
}

/// Aims a change at the probe's source, unless it begins with a key of the scene itself. A change
/// to `defaults` is aimed at the source too, because the source's own keys would override it.
void aim_at_source(scene::Change& change, const scene::Json& scene_keys) {
  const std::string first = change.path.substr(0, change.path.find_first_of(".["));
  if (text::equal_ignoring_case(first, "defaults")) {
    change.path.replace(0, first.size(), "sources[0]");
  } else if (scene_keys.find(first) == nullptr) {
    change.path.insert(0, "sources[0].");
  }
}

}  // namespace

std::optional<Probe> make_probe(const std::filesystem::path& folder,
                                std::vector<scene::Change> changes,
                                scene::Diagnostics& diagnostics) {
  scene::Json root = scene::parse_json(std::string(kProbeText));
  scene::apply_change({"output.rate", std::to_string(kProbeRate)}, root);
  scene::apply_change({"output.duration", std::to_string(kProbeSeconds)}, root);
  const scene::Json schema = scene::parse_json(scene::json_schema());
  for (scene::Change& change : changes) {
    aim_at_source(change, *schema.find("properties"));
    if (!diagnostics.attempt([&] { scene::apply_change(change, root); })) return std::nullopt;
  }
  drop_unused_settings(root);
  Probe probe{text_of(std::get<scene::Json::Object>(root.value), "") + '\n', probe_sound(), {}};

  scene::ReadOptions options;
  options.resolver.add_samples(kProbeSound, probe.sound, 1, kProbeRate);
  options.resolver.add_file(kProbeTrack, probe_track({}));
  inputs::SoundLibrary library;
  const std::optional<scene::Scene> scene =
      scene::parse_scene(probe.scene, folder / kProbeScene, {}, library, diagnostics, options);
  if (!scene) return std::nullopt;
  probe.track = probe_track(
      scene->sources.empty() ? Reach{} : reach_for(scene->attenuation_of(scene->sources.front())));
  return probe;
}

}  // namespace earshot::measuring
