#include "player/plays.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "player/own_al.h"
#include "player/player.h"

namespace earshot::player {

/// Turns the engine's runs into stretches of plays.
class PlayFollower::Observer final : public engine::RunObserver {
 public:
  Observer(const scene::Scene& scene, Frame frames, const Cancellation& cancellation,
           PlayReceiver receive)
      : openal_(scene, {.cancellation = &cancellation}, {.early = false, .late = false}),
        player_(scene, openal_),
        rendered_(openal_.rendered()),
        receive_(std::move(receive)),
        end_(frames) {
    rendered_.observe_runs(*this);
  }

  void play_to(Frame frame) { player_.render(std::min(frame, end_) - player_.clock(), nullptr); }

  void turn_to(al::SourceName source) override { name_ = source; }

  void hear(const engine::HeardRun& run) override {
    const Frame from = run.from + rendered_.device_lead();
    const Frame to = std::min(end_, run.to + rendered_.device_lead());
    if (to <= from) return;
    const int sound = sound_of(run);
    if (sound == scene::kNoSound) return;
    Play& play = play_of(run);
    // A stream can go on to another sound with no command, which counts as a play of that sound.
    bool begins_play = run.begins_play || sound != play.sound;
    if (begins_play) play = {sound, player_.index_of(name_), from};
    // If a track drives a setting, each tick is a stretch, so that no value of it is missed.
    const int ticks_each = run.source.automates_more_than_path() ? 1 : run.ticks.count;
    const Frame first_tick = run.from / engine::kTick * engine::kTick + rendered_.device_lead();
    const auto start_of = [&](int tick) {
      return std::clamp(first_tick + tick * engine::kTick, from, to);
    };
    const auto read_by = [&](int tick) {
      return run.first_read + run.frames_read * tick / run.ticks.count;
    };
    const propagation::HeardSeries& heard = run.ticks.heard;
    for (int first = 0; first < run.ticks.count && start_of(first) < to; first += ticks_each) {
      PlayStretch stretch{.sound = play.sound,
                          .source = play.source,
                          .play_start = play.start,
                          .begins_play = std::exchange(begins_play, false),
                          .frames = start_of(first + ticks_each) - start_of(first),
                          .first_read = read_by(first),
                          .frames_read = read_by(first + ticks_each) - read_by(first),
                          .attenuation = attenuation_at(run, first),
                          .distance = {},
                          .distance_gain = {},
                          .gain = {},
                          .run = run};
      for (int i = first; i < first + ticks_each && start_of(i) < to; ++i) {
        stretch.distance.include(heard.distance[i]);
        stretch.distance_gain.include(heard.distance_gain[i]);
        stretch.gain.include(heard.gain[i]);
      }
      receive_(stretch);
    }
  }

 private:
  struct Play {
    int sound = scene::kNoSound;
    int source = 0;
    Frame start = 0;
  };

  /// With distance delay, a source's unspatialised play is heard at once, while its earlier,
  /// spatialised one may still be arriving. So a source has a latest play of each kind.
  Play& play_of(const engine::HeardRun& run) {
    const auto index = static_cast<std::size_t>(name_);
    if (index >= latest_.size()) latest_.resize(index + 1);
    return latest_[index][run.is_spatialised ? 1 : 0];
  }

  [[nodiscard]] int sound_of(const engine::HeardRun& run) const {
    // The delay is that of the first tick's end. It can differ by a few frames from the delay at
    // the run's beginning, so the time of emission is taken a tick early, but within the play.
    const double delay = run.ticks.heard.delay[0];
    const Frame travelled = delay > 0 ? run.surroundings.frame_at(delay) + engine::kTick : 0;
    const Frame emitted = std::max(run.play_sent, run.from - travelled);
    return player_.sound_at(name_, emitted + rendered_.device_lead(), run.first_read);
  }

  static acoustics::Attenuation attenuation_at(const engine::HeardRun& run, int tick) {
    using enum al::Attribute;
    acoustics::Attenuation attenuation = run.surroundings.attenuation_of(run.source);
    if (!run.source.automates_more_than_path()) return attenuation;
    const double emitted = run.ticks.listener->seconds[tick] - run.ticks.heard.delay[tick];
    attenuation.rolloff = {run.source.value_at(reference_distance, emitted).x,
                           run.source.value_at(max_distance, emitted).x,
                           run.source.value_at(rolloff_factor, emitted).x};
    return attenuation;
  }

  OwnAl openal_;
  Player player_;
  engine::ContextRenderer& rendered_;
  PlayReceiver receive_;
  Frame end_;
  al::SourceName name_{};                    ///< of the source that is being rendered
  std::vector<std::array<Play, 2>> latest_;  ///< by AL name; see `play_of`
};

PlayFollower::PlayFollower(const scene::Scene& scene, Frame frames,
                           const Cancellation& cancellation, PlayReceiver receive)
    : observer_(std::make_unique<Observer>(scene, frames, cancellation, std::move(receive))) {}

PlayFollower::~PlayFollower() = default;

void PlayFollower::follow_to(Frame frame) { observer_->play_to(frame); }

}  // namespace earshot::player
