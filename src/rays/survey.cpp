#include "rays/survey.h"

#include <algorithm>
#include <optional>

#include "math/portable.h"
#include "rays/tracer.h"

namespace earshot::rays {
namespace {

/// How many batches of rays a survey has. Those of a fit need fewer, because the decay is steadier
/// where all walls absorb alike.
constexpr int kSurveyBatches = 8;
constexpr int kFitBatches = 4;
constexpr int kEstimateBatches = 1;

Echogram trace_typical(const acoustics::Room& room, const acoustics::Medium& medium, int batches) {
  // The two places lie on a diagonal, Room::typical_distance apart.
  const Vec3 source = room.min + room.size() * 0.28;
  const Vec3 receiver = source + normalized(room.size()) * room.typical_distance();
  Request request{source, {&receiver, 1}, 0, acoustics::kLongestDecaySeconds * medium.speed, 0};
  request.batches = batches;
  return std::move(trace(*walls_of(room), request, {}).front());
}

/// The decay of an echogram, with each octave dying away `speeds` times as fast as it does there.
acoustics::Decay decay_from(const Echogram& echogram, const Octaves& speeds,
                            const acoustics::Room& room, const acoustics::Medium& medium) {
  std::vector<double> lengths;
  std::vector<Octaves> densities;
  const double end = echogram.start_of(echogram.bins()) / std::ranges::min(speeds);
  // The steps are wide enough for each to hold many rays.
  for (double detour = 0; detour < end;) {
    const double step = std::max(room.mean_free_path() / 2, detour / 40);
    lengths.push_back(room.typical_distance() + detour + step / 2);
    Octaves& density = densities.emplace_back();
    Bands energy{};
    for (int octave = 0; octave < kOctaves; ++octave) {
      const double speed = speeds[octave];
      if (octave == 0 || speed != speeds[octave - 1])
        energy = echogram.between(detour * speed, (detour + step) * speed).energy;
      density[octave] = energy[octave] / (step * speed);
    }
    detour += step;
  }
  lengths.insert(lengths.begin(), 0);
  densities.insert(densities.begin(), Octaves(densities.front()));
  return {room, medium, std::move(lengths), densities};
}

/// How many times as fast sound dies away with the absorption `now` as with `before`.
Octaves speeds_between(const Octaves& before, const Octaves& now) {
  Octaves speeds{};
  for (int octave = 0; octave < kOctaves; ++octave)
    speeds[octave] = portable::log(1 - now[octave]) / portable::log(1 - before[octave]);
  return speeds;
}

}  // namespace

acoustics::Decay survey(const acoustics::Room& room, const acoustics::Medium& medium) {
  return decay_from(trace_typical(room, medium, kSurveyBatches), in_all_octaves(1), room, medium);
}

acoustics::DecayModel survey_model(const acoustics::Medium& medium) {
  struct Traced {
    Octaves absorption;
    Echogram echogram;
  };
  const auto is_slight = [](double speed) { return std::abs(speed - 1) < 0.1; };
  return {.predict =
              [=, latest = std::optional<Traced>()](const acoustics::Room& room) mutable {
                const Octaves& absorption = room.absorption.front();
                if (!latest ||
                    !std::ranges::all_of(speeds_between(latest->absorption, absorption), is_slight))
                  latest = Traced{absorption, trace_typical(room, medium, kFitBatches)};
                return decay_from(latest->echogram, speeds_between(latest->absorption, absorption),
                                  room, medium);
              },
          .estimate =
              [=](const acoustics::Room& room) {
                return decay_from(trace_typical(room, medium, kEstimateBatches), in_all_octaves(1),
                                  room, medium);
              }};
}

}  // namespace earshot::rays
