#include "preflight/overrun.h"

#include <algorithm>
#include <cmath>

#include "preflight/silent_run.h"
#include "scene/limits.h"
#include "scene/part.h"

namespace earshot::preflight {
namespace {

// The rates are primes, so that no usual period of a track beats with their ticks.

/// All sources are played at this rate, with a tick every 1.4 s, to find suspects.
constexpr int kSurveyRate = 47;
constexpr double kSuspectSeconds = 0.99 * scene::kMaxSeconds;
/// A suspect is played alone at this rate, with a tick every 13 ms.
constexpr int kTrialRate = 4801;
constexpr double kGuiltySeconds = scene::kMaxSeconds + 30;

/// A sound of which only the length counts.
class Silence final : public sound::SampleStore {
 public:
  explicit Silence(Frame frames) : frames_(frames) {}
  [[nodiscard]] Frame frames() const override { return frames_; }
  void copy(int /*channel*/, Frame /*first*/, Frame count, float* out) const override {
    std::fill_n(out, count, 0.0F);
  }

 private:
  Frame frames_;
};

/// One sound as long as a source's queue, at `share` of its rate, so that the bounds on a voice's
/// step hold as they did. `extra` frames are added before the length is rounded down.
inputs::Sound stand_in(const scene::Source& source, double share, double extra) {
  const sound::Samples& first = *source.sounds.front();
  const int rate = std::max(1, static_cast<int>(first.rate * share));
  const auto frames = static_cast<double>(source.frames);
  const auto length = std::max<Frame>(1, static_cast<Frame>(frames * rate / first.rate + extra));
  return std::make_shared<sound::Samples>(
      sound::Samples{rate, first.channels, {}, first.mask, std::make_shared<Silence>(length)});
}

void keep_offset_inside(scene::Settings& settings, const scene::Source& source) {
  if (!settings.offset || source.sounds.empty()) return;
  const sound::Samples& sound = *source.sounds.front();
  settings.offset =
      std::min(*settings.offset, static_cast<double>(sound.frames() - 1) / sound.rate);
}

scene::Scene at_rate(scene::Scene scene, int rate, double extra_frames) {
  rate = std::min(rate, scene.output.device.rate);
  const double share = static_cast<double>(rate) / scene.output.device.rate;
  const auto scaled = [share](Frame frame) {
    return static_cast<Frame>(static_cast<double>(frame) * share);
  };
  scene.output.device = {rate, spatial::Layout::mono, sound::Interpolation::linear};
  scene.space = {};
  for (scene::Effect& effect : scene.effects) effect.parameters = effects::Parameters();
  std::erase_if(scene.events,
                [](const scene::Event& event) { return event.effect_change != nullptr; });
  // Times that fall together keep a `start` before an event and that before a `stop`, so rounding
  // never leaves a source playing.
  for (scene::Source& source : scene.sources) {
    if (source.start) source.start = scaled(*source.start);
    for (Frame& start : source.restarts) start = scaled(start);
    if (source.stop) source.stop = scaled(*source.stop) + 2;
    if (!source.sounds.empty()) source.sounds = {stand_in(source, share, extra_frames)};
    keep_offset_inside(source.settings, source);
  }
  for (scene::Event& event : scene.events) {
    event.frame = scaled(event.frame) + 1;
    for (const int source : event.sources)
      keep_offset_inside(event.settings, scene.sources[source]);
  }
  return scene;
}

/// The sources that are playing `seconds` in, or after the last command if that is later.
std::vector<Overrun> still_playing(const scene::Scene& scene, double seconds) {
  SilentRun run(scene);
  run.play_until(
      std::max(static_cast<Frame>(seconds * scene.output.device.rate), run.last_command()));
  if (run.endless_loop()) return {{run.endless_loop(), true}};
  std::vector<Overrun> found;
  for (const int source : run.playing()) found.push_back({source});
  return found;
}

}  // namespace

std::optional<Overrun> find_overrun(const scene::Scene& scene) {
  const std::vector<Overrun> suspects =
      still_playing(at_rate(scene, kSurveyRate, 1), kSuspectSeconds);
  if (suspects.empty()) return std::nullopt;
  const scene::Scene trial = at_rate(scene, kTrialRate, 0);
  const scene::PartMaker parts(trial);
  for (const Overrun& suspect : suspects) {
    const int source = suspect.source.value_or(0);
    const auto alone = still_playing(parts.part({&source, 1}), kGuiltySeconds);
    if (!alone.empty()) return Overrun{suspect.source, alone.front().loops};
  }
  return std::nullopt;
}

}  // namespace earshot::preflight
