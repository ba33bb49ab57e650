// The other library cannot tell how each source is heard, so the scene is played silently on
// Earshot's own OpenAL. The sources are inspected there, in each window of 20 ms in which the other
// library's level is wrong. This also finds settings that change while the scene plays.

#include "golden/known_differences.h"

#include <fmt/format.h>

#include <map>

#include "acoustics/distance.h"
#include "al/tokens.h"
#include "player/own_al.h"
#include "player/player.h"
#include "text/escape.h"

namespace earshot::golden {
namespace {

using al::Attribute;

/// Where no tolerance of levels is given, levels that are closer than this, in dB, count as equal.
constexpr double kCloseDb = 0.1;
/// The lower of the limits that versions of OpenAL Soft put on a source's gain.
constexpr double kGainLimit = 16;

bool differs_in(Frame window, const Levels& expected, const Levels& actual, double allowed_db) {
  std::optional<AudioDiff::Level> worst;
  for (int channel = 0; channel < expected.shape.channels; ++channel) {
    AudioDiff::Level{0, channel, expected.at(window, channel), actual.at(window, channel)}
        .keep_if_worse(worst);
  }
  return worst && worst->difference_db() > allowed_db;
}

/// Collects the known differences that apply at the instants that it is shown, each only once.
class DifferenceFinder {
 public:
  DifferenceFinder(const preflight::PreparedScene& prepared, const mixer::Execution& execution)
      : prepared_(prepared), openal_(prepared.scene, execution), player_(prepared.scene, openal_) {}

  /// Frames must come in rising order.
  void look_at(Frame frame) {
    player_.render(frame + 1 - player_.clock(), nullptr);
    for (const player::TraceRow& row : player_.observe()) look_at_source(row);
  }

  [[nodiscard]] std::vector<std::string> sentences() const {
    std::vector<std::string> all;
    for (const auto& [name, cause] : found_) {
      all.push_back(
          fmt::format("this may be a known difference of OpenAL Soft, \"{}\" in docs/openal.md: {}",
                      name, cause));
    }
    return all;
  }

 private:
  void look_at_source(const player::TraceRow& row) {
    const double seconds = prepared_.seconds(row.frame);
    const auto setting = [&](Attribute attribute) {
      return openal_.context()
          .get_source(player_.name_of(row.source), attribute, seconds)
          .value_or(Vec3{});
    };
    const auto note = [&](std::string_view name, std::string_view cause) {
      if (found_.contains(name)) return;
      found_[name] = fmt::format("at {:.3f} s, source \"{}\" {}", seconds,
                                 text::printable(prepared_.scene.sources[row.source].name), cause);
    };
    if (row.at("gain") == 0) return;
    const double distance = row.at("distance");
    if (model_of(setting(Attribute::distance_model).x) ==
            acoustics::DistanceModel{acoustics::DistanceLaw::linear, /*clamped=*/false} &&
        distance > setting(Attribute::max_distance).x && setting(Attribute::rolloff_factor).x > 0) {
      note("linear cap",
           "is beyond its max_distance, where Earshot holds the gain and OpenAL Soft lets it fall; "
           "both hold it under `linear_clamped`");
    }
    if (distance == 0 && setting(Attribute::direction) != Vec3{} &&
        setting(Attribute::cone_inner_angle).x < 360) {
      note("cone at distance 0",
           "is at the listener, where Earshot ignores the cone and OpenAL Soft applies it");
    }
    if (row.at("gain") > kGainLimit)
      note("gain limit", "has a gain above 16, where some versions of OpenAL Soft limit it");
    if (prepared_.channels() > 1 && prepared_.scene.sources[row.source].is_spatialised())
      note("panning", "is panned, which each library does in its own way; use the layout `mono`");
  }

  /// The model in force for a source whose own model has this token.
  std::optional<acoustics::DistanceModel> model_of(double source_token) {
    al::Context& context = openal_.context();
    const double token = context.is_enabled(al::Capability::source_distance_model)
                             ? source_token
                             : context.get_world(Attribute::distance_model).value_or(0);
    const al::ModelInfo* info = al::find_model(static_cast<al::Token>(token));
    return info != nullptr ? std::optional(info->model) : std::nullopt;
  }

  const preflight::PreparedScene& prepared_;
  player::OwnAl openal_;
  player::Player player_;
  std::map<std::string_view, std::string> found_;  ///< by the name of the difference
};

}  // namespace

std::vector<std::string> name_known_differences(const preflight::PreparedScene& prepared,
                                                const Levels& expected, const Levels& actual,
                                                const scene::Tolerance& tolerance,
                                                const mixer::Execution& execution) {
  const AudioDiff diff = compare_levels(expected, actual);
  if (!diff.is_comparable() || expected.shape.frames != actual.shape.frames) return {};
  const double allowed_db = tolerance.levels_db.value_or(kCloseDb);
  const Frame length = level_window(expected.shape.rate);
  DifferenceFinder finder(prepared, execution);
  for (Frame window = 0; window < actual.windows(); ++window) {
    if (differs_in(window, expected, actual, allowed_db))
      finder.look_at(std::min(window * length + length / 2, prepared.frames - 1));
  }
  if (!tolerance.levels_db && diff.worst_level && diff.worst_level->difference_db() <= kCloseDb) {
    return {fmt::format(
        "the levels agree within {} dB, so this may be a known difference of OpenAL Soft, "
        "\"resampling\" in docs/openal.md; compare with --levels or `verify.openal.levels_db`",
        kCloseDb)};
  }
  return finder.sentences();
}

}  // namespace earshot::golden
