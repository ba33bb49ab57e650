// Time is measured here as a detour: how much further a reflection travels than the direct sound.

#include "rays/survey.h"

#include <algorithm>
#include <optional>

#include "math/portable.h"
#include "rays/tracer.h"

namespace earshot::rays {
namespace {

/// Batches of rays for each trace. A search for the absorption needs fewer, as its walls all absorb
/// alike, which makes the decay less noisy. The search's first, rough round needs only one.
constexpr int kSurveyBatches = 8;
constexpr int kSearchBatches = 4;
constexpr int kRoughBatches = 1;

/// Traces between two places on the room's diagonal, which are Room::typical_distance apart.
Echogram trace_typical(const acoustics::Room& room, const acoustics::Medium& medium, int batches) {
  // The receiver then lies at 65% of the diagonal. Both places are well away from the walls, and
  // the pair is off centre, since a symmetrical pair would get many reflections at the same time.
  constexpr double kSourceAlongDiagonal = 0.28;
  const Vec3 source = room.min + room.size() * kSourceAlongDiagonal;
  const Vec3 receiver = source + normalized(room.size()) * room.typical_distance();
  const Request request{.source = source,
                        .receivers = {&receiver, 1},
                        .image_order = 0,
                        .longest_detour = acoustics::kLongestDecaySeconds * medium.speed,
                        .seed = 0,
                        .batches = batches,
                        .wants_directions = false};
  return std::move(trace(*walls_of(room), request, {}).front());
}

/// The decay of an echogram, with each octave dying away `speedups` times as fast as was traced.
acoustics::Decay decay_from(const Echogram& echogram, const Octaves& speedups,
                            const acoustics::Room& room, const acoustics::Medium& medium) {
  // A step of at least half a mean free path holds many rays. Later steps widen with the detour, so
  // that even a long decay has few of them.
  const double shortest_step = room.mean_free_path() / 2;
  constexpr double kDetourPerStep = 40;
  std::vector<double> path_lengths;
  std::vector<Octaves> energies_per_length;
  const double end = echogram.start_of(echogram.bins()) / std::ranges::min(speedups);
  for (double detour = 0; detour < end;) {
    const double step = std::max(shortest_step, detour / kDetourPerStep);
    path_lengths.push_back(room.typical_distance() + detour + step / 2);
    Octaves& energy_per_length = energies_per_length.emplace_back();
    Bands energy{};
    for (int octave = 0; octave < kOctaves; ++octave) {
      const double speedup = speedups[octave];
      // One lookup gives all octaves, so it is reused while the speed-up is the same.
      if (octave == 0 || speedup != speedups[octave - 1])
        energy = echogram.between(detour * speedup, (detour + step) * speedup).energy;
      energy_per_length[octave] = energy[octave] / (step * speedup);
    }
    detour += step;
  }
  // A Decay needs lengths that start at 0, so the first value is repeated there.
  path_lengths.insert(path_lengths.begin(), 0);
  energies_per_length.insert(energies_per_length.begin(), Octaves(energies_per_length.front()));
  return {room, medium, std::move(path_lengths), energies_per_length};
}

/// How many times as fast sound dies away with the absorption `now` as with `before`. Each bounce
/// keeps 1 - absorption of the energy, so the decay rate is proportional to the logarithm of that.
Octaves speedups_between(const Octaves& before, const Octaves& now) {
  Octaves speedups{};
  for (int octave = 0; octave < kOctaves; ++octave)
    speedups[octave] = portable::log(1 - now[octave]) / portable::log(1 - before[octave]);
  return speedups;
}

}  // namespace

acoustics::Decay traced_decay(const acoustics::Room& room, const acoustics::Medium& medium) {
  return decay_from(trace_typical(room, medium, kSurveyBatches), in_all_octaves(1), room, medium);
}

acoustics::DecayModel traced_decay_model(const acoustics::Medium& medium) {
  struct Trace {
    Octaves absorption;
    Echogram echogram;
  };
  const auto is_slight = [](double speedup) { return std::abs(speedup - 1) < 0.1; };
  const auto predict = [=, last = std::optional<Trace>()](const acoustics::Room& room) mutable {
    const Octaves& absorption = room.absorption.front();  // in a search, all walls absorb alike
    if (!last || !std::ranges::all_of(speedups_between(last->absorption, absorption), is_slight))
      last = Trace{absorption, trace_typical(room, medium, kSearchBatches)};
    return decay_from(last->echogram, speedups_between(last->absorption, absorption), room, medium);
  };
  const auto predict_roughly = [=](const acoustics::Room& room) {
    return decay_from(trace_typical(room, medium, kRoughBatches), in_all_octaves(1), room, medium);
  };
  return {predict, predict_roughly};
}

}  // namespace earshot::rays
