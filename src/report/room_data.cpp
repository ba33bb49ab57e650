#include "report/room_data.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "acoustics/decay.h"
#include "player/own_al.h"
#include "player/timeline.h"
#include "response/figures.h"
#include "response/impulse_scene.h"
#include "scene/part.h"

namespace earshot::report {
namespace {

constexpr int kDecayPoints = 120;
constexpr double kLowestDecayDecibels = -90;

struct OctaveDecay {
  int hertz;
  std::optional<double> t30;
  std::vector<double> levels;  ///< in dB, at each of `decay_times`
};

struct RoomDecay {
  std::string place{};  ///< ends the chart's heading
  double seconds = 0;
  std::vector<OctaveDecay> octaves{};
};

std::vector<double> decay_times(double seconds) {
  std::vector<double> times(kDecayPoints);
  for (int i = 0; i < kDecayPoints; ++i) times[i] = seconds * i / (kDecayPoints - 1);
  return times;
}

RoomDecay predicted_decay(const acoustics::Room& room, const scene::Scene& scene) {
  const acoustics::Decay decay = *decay_of(room, scene.medium());
  RoomDecay predicted{"at a typical distance", 0.01};
  for (int octave = 0; octave < kOctaves; ++octave) {
    const double t30 = decay.t30(acoustics::Band::octave(octave));
    predicted.seconds = std::max(predicted.seconds, t30);
    predicted.octaves.push_back({static_cast<int>(octave_center(octave)), t30});
  }
  for (int octave = 0; octave < kOctaves; ++octave) {
    predicted.octaves[octave].levels =
        decay.levels(acoustics::Band::octave(octave), decay_times(predicted.seconds));
  }
  return predicted;
}

/// The decay of a scene's only source, from its place at `frame`.
RoomDecay measured_decay(scene::Scene alone, Frame frame, const mixer::Execution& execution) {
  // The room is measured with no effects, and with no gain that could silence it.
  scene::Scene impulse = response::impulse_scene(std::move(alone), frame);
  response::remove_effects_and_output_gains(impulse);
  impulse.sources.front().settings.assign(al::Attribute::gain, tracks::Track(1.0));
  const spatial::OutputFormat& format = impulse.output.device;
  std::vector<response::BandFigures> bands =
      response::measure(response::render_impulse(impulse, execution, player::site_of(impulse, {})),
                        response::channel_to_measure(format))
          .bands;
  std::erase_if(bands, [](const auto& band) { return band.hertz == 0 || band.decay.empty(); });
  RoomDecay measured{fmt::format("from {} at {:.3f} s", impulse.sources.front().name,
                                 static_cast<double>(frame) / format.rate),
                     0.01};
  // A band's curve has a level for each millisecond. The chart ends where the last is 60 dB down.
  for (const response::BandFigures& band : bands) {
    const auto above = std::ranges::count_if(band.decay, [](double level) { return level > -60; });
    measured.seconds = std::max(measured.seconds, static_cast<double>(above) / 1000);
  }
  for (const response::BandFigures& band : bands) {
    measured.octaves.push_back({band.hertz, band.t30.value});
    for (const double time : decay_times(measured.seconds)) {
      const auto index = static_cast<std::size_t>(std::llround(time * 1000));
      measured.octaves.back().levels.push_back(index < band.decay.size() ? band.decay[index]
                                                                         : kLowestDecayDecibels);
    }
  }
  return measured;
}

RoomDecay decay_to_draw(const acoustics::Room& room, const preflight::PreparedScene& prepared,
                        const mixer::Execution& execution) {
  const scene::Scene& scene = prepared.scene;
  if (!room.has_tail) return {};
  const player::Timelines timelines(scene);
  for (int index = 0; !scene.calls && index < std::ssize(scene.sources); ++index) {
    const Frame start = timelines.span_of(index).from;
    if (start < prepared.frames && scene.sources[index].is_spatialised() &&
        timelines.of(index, al::Attribute::relative).value_at(start) == Vec3{})
      return measured_decay(scene::PartMaker(scene).part(std::array{index}), start, execution);
  }
  return predicted_decay(room, scene);
}

}  // namespace

void write_room(const acoustics::Room& room, const preflight::PreparedScene& prepared,
                const mixer::Execution& execution, text::JsonWriter& json) {
  const RoomDecay decay = decay_to_draw(room, prepared, execution);
  json.begin_object();
  json.key("x").array(std::array{room.min.x, room.max.x});
  json.key("z").array(std::array{room.min.z, room.max.z});
  json.member("place", decay.place).member("seconds", decay.seconds).key("octaves").begin_array();
  for (const auto& [hertz, t30, levels] : decay.octaves) {
    json.begin_object().member("hertz", hertz).key("t30").fixed(t30.value_or(NAN), 2);
    json.key("levels").begin_array();
    for (const double level : levels) json.fixed(std::max(level, kLowestDecayDecibels), 2);
    json.end().end();
  }
  json.end().end();
}

}  // namespace earshot::report
