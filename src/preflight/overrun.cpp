// The search has two steps. A survey plays all sources together at a rate that is very fast and
// only roughly right. Each source that it finds still playing near the limit is then played alone,
// at a rate that is exact enough to be sure.

#include "preflight/overrun.h"

#include <algorithm>
#include <cmath>
#include <map>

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

/// Replaces clips by silent sounds of the same length, for an output at a lower rate. A clip is the
/// sound, or queue of sounds, of one play. Equal clips share one stand-in, so that a random choice
/// among clips (`one_of`) comes out as in the real scene.
class StandIns {
 public:
  /// A sound's rate is scaled by `share`, as the output's is, so that the limits on the resampling
  /// ratio act as they do in the real scene. `extra` frames are added before a length is rounded
  /// down.
  StandIns(double share, double extra) : share_(share), extra_(extra) {}

  void replace(scene::Clips& clips) {
    for (scene::Clip& clip : clips) {
      inputs::Sound& stand_in = made_[clip.sounds];
      if (!stand_in) stand_in = make(clip);
      clip.sounds = {stand_in};
    }
  }

 private:
  [[nodiscard]] inputs::Sound make(const scene::Clip& clip) const {
    const sound::Samples& first = *clip.sounds.front();
    const int rate = std::max(1, static_cast<int>(first.rate * share_));
    const auto frames = static_cast<double>(clip.frames());
    const auto length = std::max<Frame>(1, static_cast<Frame>(frames * rate / first.rate + extra_));
    return std::make_shared<sound::Samples>(
        sound::Samples{rate, first.channels, {}, first.mask, std::make_shared<Silence>(length)});
  }

  double share_;
  double extra_;
  std::map<std::vector<inputs::Sound>, inputs::Sound> made_;
};

/// Rounding may have made a stand-in shorter than an `offset` into the real sound, so this limits
/// the offset to the stand-in's last frame. `frame` is that of the offset's event, or -1 for the
/// source's own offset.
void keep_offset_inside(scene::Settings& settings, const scene::Source& source, Frame frame) {
  if (!settings.offset) return;
  for (const scene::Clips* clips : source.clips_at(frame)) {
    for (const scene::Clip& clip : *clips) {
      settings.offset = std::min(settings.offset.value_or(0),
                                 static_cast<double>(clip.frames() - 1) / clip.rate());
    }
  }
}

/// The scene at a lower sample rate, in mono, without room, air or effects. See StandIns for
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
  StandIns stand_ins(share, extra_frames);
  for (scene::Source& source : scene.sources) {
    source.starts.scale(share);
    if (source.stop) source.stop = scaled(*source.stop) + 2;
    stand_ins.replace(source.clips);
    for (scene::SoundChange& change : source.sound_changes) {
      change.frame = scaled(change.frame) + 1;
      stand_ins.replace(change.clips);
    }
    keep_offset_inside(source.settings, source, -1);
  }
  for (scene::Event& event : scene.events) {
    event.frame = scaled(event.frame) + 1;
    for (const int source : event.sources)
      keep_offset_inside(event.settings, scene.sources[source], event.frame);
  }
  return scene;
}

/// The sources that are playing `seconds` in, or after the last command if that is later.
std::vector<Overrun> still_playing(const scene::Scene& scene, double seconds,
                                   const Cancellation& cancellation) {
  SilentRun run(scene, cancellation);
  run.play_until(
      std::max(static_cast<Frame>(seconds * scene.output.device.rate), run.last_command()));
  if (run.endless_loop()) return {{.source = run.endless_loop(), .loops = true}};
  std::vector<Overrun> found;
  for (const int source : run.playing()) found.push_back({source});
  return found;
}

}  // namespace

std::optional<Overrun> find_overrun(const scene::Scene& scene, const Cancellation& cancellation) {
  const std::vector<Overrun> suspects =
      still_playing(at_rate(scene, kSurveyRate, /*extra_frames=*/1), kSuspectSeconds, cancellation);
  if (suspects.empty()) return std::nullopt;
  const scene::Scene finer = at_rate(scene, kConfirmingRate, /*extra_frames=*/0);
  const scene::PartMaker parts(finer);
  for (const Overrun& suspect : suspects) {
    const int source = suspect.source.value_or(0);
    const auto alone = still_playing(parts.part({&source, 1}), kConfirmedSeconds, cancellation);
    if (!alone.empty()) return Overrun{suspect.source, alone.front().loops};
  }
  return std::nullopt;
}

}  // namespace earshot::preflight
