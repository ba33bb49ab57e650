#include "inventory/inventory.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "math/portable.h"
#include "mixer/worker_pool.h"
#include "text/levels.h"

namespace earshot::inventory {
namespace {

/// A peak under this factor, which is -60 dBFS, counts as inaudible.
constexpr double kAudible = 0.001;

/// Whether the distances differ so much that a listener would expect to hear it, whatever the
/// reference distance is.
bool ranges_widely(const Placement& placement) {
  constexpr double kRatio = 5;
  return placement.distance.most >= kRatio * std::max(1.0, placement.distance.least);
}

// Each of the next three functions returns a Finding's message, or nothing if the sound is fine.

std::string why_not_placed(const SoundUse& use, const scene::Sound& sound) {
  const Placement& placement = use.ignored;
  if (!placement.is_far && !placement.is_to_side && !ranges_widely(placement)) return "";
  return fmt::format(
      "{}, so its position, up to {:.4g} from the listener, is ignored; only a mono sound is "
      "panned and attenuated",
      sound.channels == 2 ? "is stereo" : fmt::format("has {} channels", sound.channels),
      placement.distance.most);
}

std::string why_inaudible(const SoundUse& use, const scene::Sound& sound) {
  using portable::gain_to_decibels;
  if (use.plays == 0 || std::max(use.peak, use.send_peak) >= kAudible) return "";
  std::string cause = fmt::format("its gain is at most {:.1f} dB", gain_to_decibels(use.gain.most));
  if (use.sample_peak < kAudible || use.sample_peak < use.gain.most) {
    // A sound that was cut off, as at the end of a take, may only have had a quiet beginning.
    if (use.frames_read < sound.frames / 2 && use.gain.most >= kAudible) return "";
    cause = fmt::format("its own samples peak at {}, and {}", text::dbfs(use.sample_peak), cause);
  } else if (!use.has_unspatialised_play &&
             use.distance_gain.most * use.distance_gain.most <= use.gain.most) {
    // Distance takes away at least half of the decibels that are lost.
    cause =
        fmt::format("it comes no nearer than {:.4g}, and its distance_gain is at most {:.1f} dB",
                    use.distance.least, gain_to_decibels(use.distance_gain.most));
  }
  return "is never audible, as it stays under -60 dBFS: " + cause;
}

/// The linear models fall to silence at `max_distance`, so they stay level if that was never set.
std::string settings_at_fault(const scene::AttenuationTerms& terms) {
  const bool lacks_end = terms.model.starts_with("linear") && !terms.has_max_distance();
  return lacks_end ? terms.text() + ", and no max_distance" : terms.text();
}

std::string why_not_attenuated(const SoundUse& use, const scene::Sound& /*sound*/) {
  const Placement& placement = use.placed;
  // Some games turn OpenAL's attenuation off, and lower the source's gain themselves.
  const bool has_own_fall = placement.own_gain_at_farthest <= placement.own_gain.most / 2;
  if (use.is_attenuated || has_own_fall || !(placement.is_far || ranges_widely(placement)))
    return "";
  return fmt::format("never attenuates, though it is heard from as far as {:.4g}: {}",
                     use.distance.most,
                     use.distance_gain.least < 1
                         ? "its min_gain, or a gain above its max_gain, undoes the distance_gain"
                         : "it has " + settings_at_fault(use.attenuations.front()));
}

std::string describe_clipping(const MixPeak& mix, const preflight::PreparedScene& prepared) {
  return fmt::format(
      "{}: it first passes full scale at {:.3f} s, and reaches {:+.2f} dBFS within a second",
      prepared.scene.output.device.limiter ? "would clip without its limiter" : "clips",
      prepared.seconds(*mix.first_over), portable::gain_to_decibels(mix.peak));
}

std::vector<Finding> find_mistakes(const Inventory& inventory,
                                   const preflight::PreparedScene& prepared) {
  using Check = std::string (*)(const SoundUse&, const scene::Sound&);
  constexpr auto kChecks = std::to_array<text::Named<Check>>({
      {"not_placed", why_not_placed},
      {"inaudible", why_inaudible},
      {"not_attenuated", why_not_attenuated},
  });
  std::vector<Finding> findings;
  for (const auto& [kind, check] : kChecks) {
    for (const int sound : inventory.order) {
      std::string message = check(inventory.uses[sound], prepared.scene.sounds[sound]);
      if (!message.empty()) findings.push_back({kind, sound, std::move(message)});
    }
  }
  if (inventory.mix.first_over)
    findings.push_back({"clipping", std::nullopt, describe_clipping(inventory.mix, prepared)});
  return findings;
}

}  // namespace

Inventory take_inventory(const preflight::PreparedScene& prepared,
                         const mixer::Execution& execution) {
  Tally tally(prepared.scene);
  player::PlayFollower follower(prepared.scene, prepared.frames, *execution.cancellation,
                                [&tally](const auto& stretch) { tally.add(stretch); });
  mixer::Execution mixing = execution;
  mixing.threads = std::max(1, execution.threads - 1);
  PeakFinder finder(prepared, mixing);
  // One thread follows the plays while the others mix. It keeps just one step ahead, so the mixer
  // finds a take's streams in the cache, already decoded.
  constexpr Frame kStep = 65536;
  mixer::WorkerPool pool(std::min(2, execution.threads));
  for (Frame frame = 0; !finder.is_done(); frame += kStep) {
    pool.run(2, [&](int job) {
      return job == 0 ? finder.mix_to(frame) : follower.follow_to(frame + kStep);
    });
  }
  follower.follow_to(kNever);
  Inventory inventory{.uses = tally.uses(), .order = {}, .mix = finder.found(), .findings = {}};
  inventory.order.resize(inventory.uses.size());
  std::iota(inventory.order.begin(), inventory.order.end(), 0);
  std::ranges::stable_sort(inventory.order, {},
                           [&](int sound) { return inventory.uses[sound].first_start; });
  inventory.findings = find_mistakes(inventory, prepared);
  return inventory;
}

}  // namespace earshot::inventory
