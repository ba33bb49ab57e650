// The search has two steps. A survey plays all sources together at a rate that is very fast and
// only roughly right. Each source that it finds still playing near the limit is then played alone,
// at a rate that is exact enough to be sure.

#include "preflight/overrun.h"

#include <algorithm>
#include <cmath>

#include "preflight/silent_run.h"
#include "scene/limits.h"
#include "scene/part.h"

namespace earshot::preflight {
namespace {

// Tracks are sampled once a tick (64 frames). The rates, in Hz, are primes, so that the samples do
// not alias with any usual period of a track.

/// All sources are played at this rate, with a tick every 1.4 s, to find suspects.
constexpr int kSurveyRate = 47;
/// A source that still plays at this time in the survey is a suspect.
constexpr double kSuspectSeconds = 0.99 * scene::kMaxSeconds;
/// A suspect is played alone at this rate, with a tick every 13 ms.
constexpr int kConfirmingRate = 4801;
/// A suspect that still plays at this time is an overrun.
constexpr double kConfirmedSeconds = scene::kMaxSeconds + 30;

/// Samples for a sound of which only the length matters.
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

/// One silent sound that lasts as long as a source's whole queue. Its rate is scaled by `share`, as
/// the output's is, so that the limits on the resampling ratio act as they do in the real scene.
/// `extra` frames are added before the length is rounded down.
inputs::Sound stand_in(const scene::Source& source, double share, double extra) {
  const sound::Samples& first = *source.sounds.front();
  const int rate = std::max(1, static_cast<int>(first.rate * share));
  const auto frames = static_cast<double>(source.frames);
  const auto length = std::max<Frame>(1, static_cast<Frame>(frames * rate / first.rate + extra));
  return std::make_shared<sound::Samples>(
      sound::Samples{rate, first.channels, {}, first.mask, std::make_shared<Silence>(length)});
}

/// Rounding may have made the stand-in shorter than an `offset` into the real sound.
void keep_offset_inside(scene::Settings& settings, const scene::Source& source) {
  if (!settings.offset || source.sounds.empty()) return;
  const sound::Samples& sound = *source.sounds.front();
  settings.offset =
      std::min(*settings.offset, static_cast<double>(sound.frames() - 1) / sound.rate);
}

/// The scene at a lower sample rate, in mono, without room, air or effects. See `stand_in` for
/// `extra_frames`.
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
  // Different times may round to one frame. Events are moved by one frame and stops by two, which
  // keeps them after the starts, so that rounding never leaves a source playing.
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
std::vector<Overrun> still_playing(const scene::Scene& scene, double seconds,
                                   const Cancellation& cancellation) {
  SilentRun run(scene, cancellation);
  run.play_until(
      std::max(static_cast<Frame>(seconds * scene.output.device.rate), run.last_command()));
  if (run.endless_loop()) return {{run.endless_loop(), true}};
  std::vector<Overrun> found;
  for (const int source : run.playing()) found.push_back({source});
  return found;
}

}  // namespace

std::optional<Overrun> find_overrun(const scene::Scene& scene, const Cancellation& cancellation) {
  const std::vector<Overrun> suspects =
      still_playing(at_rate(scene, kSurveyRate, 1), kSuspectSeconds, cancellation);
  if (suspects.empty()) return std::nullopt;
  const scene::Scene finer = at_rate(scene, kConfirmingRate, 0);
  const scene::PartMaker parts(finer);
  for (const Overrun& suspect : suspects) {
    const int source = suspect.source.value_or(0);
    const auto alone = still_playing(parts.part({&source, 1}), kConfirmedSeconds, cancellation);
    if (!alone.empty()) return Overrun{suspect.source, alone.front().loops};
  }
  return std::nullopt;
}

}  // namespace earshot::preflight
