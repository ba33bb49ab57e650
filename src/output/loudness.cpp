// libebur128 uses the C library's maths, so its last digits differ between systems. Rounding the
// gain to a step of 0.01 dB keeps those digits out of the samples.

#include "output/loudness.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "errors/errors.h"
#include "math/portable.h"
#include "output/normalization.h"

namespace earshot::output {
namespace {

constexpr double kStepsPerDb = LoudnessMeter::kStepsPerDecibel;

/// The meter's absolute gate ignores each block of 400 ms that is under -70 LUFS. This gain, in
/// steps, is above any real one, so it lifts every block over that gate.
constexpr int kUnboundedSteps = 1'000'000;

/// The highest gain in steps that keeps `peak` under the ceiling.
int most_steps_under(double ceiling_db, float peak) {
  // Room for rounding the samples to 16 bits with dither, so that a ceiling of 0 dB never clips.
  constexpr double kMarginDb = 0.001;
  if (peak == 0) return kUnboundedSteps;
  const double headroom_db = ceiling_db - kMarginDb - portable::gain_to_decibels(peak);
  return static_cast<int>(std::floor(headroom_db * kStepsPerDb));
}

/// The gain in steps, up to `most_steps`, that brings the measured signal to `target_lufs`.
///
/// A gain does not simply add to the loudness. A lower gain also puts more quiet blocks under the
/// absolute gate. The blocks that remain have a louder mean, which calls for a lower gain still. So
/// the search starts with every block and only ever goes down, until a gain suits the blocks that
/// it lets through.
int steps_to_reach(double target_lufs, int most_steps, const LoudnessMeter& meter,
                   std::vector<std::string>& warnings) {
  const auto wanted_after = [&](int steps) -> std::optional<int> {
    const std::optional<double> lufs = meter.lufs_gated_for(steps);
    if (!lufs) return std::nullopt;
    return static_cast<int>(std::lround((target_lufs - *lufs) * kStepsPerDb));
  };
  std::optional<int> wanted = wanted_after(kUnboundedSteps);
  if (!wanted) {
    warnings.push_back(fmt::format(
        "the mix is silent to a loudness meter, so no gain brings it to {:g} LUFS", target_lufs));
    return std::min(0, most_steps);
  }
  int steps = 0;
  do {
    steps = std::min(*wanted, most_steps);
    wanted = wanted_after(steps).value_or(*wanted);
  } while (*wanted < steps);
  if (*wanted > most_steps) {
    warnings.push_back(fmt::format(
        "the true peak reaches its limit first, so the mix is {:.2f} LU short of {:g} LUFS; lower "
        "the scene's highest peaks, or ask for less loudness",
        (*wanted - steps) / kStepsPerDb, target_lufs));
  }
  return steps;
}

}  // namespace

double loudness_gain(const preflight::PreparedScene& prepared, const RendererOptions& options,
                     const LoudnessTarget& target, ProgressMeter& progress,
                     std::vector<std::string>& warnings) {
  LoudnessMeter loudness(prepared.scene.output.device);
  if (target.lufs && prepared.frames < loudness.block_frames()) {
    throw InputError(fmt::format(
        "ITU-R BS.1770 measures loudness in blocks of 0.4 s, and the scene lasts {:.4g} s; make it "
        "longer, as with --duration 0.5, or set the level with --normalize",
        prepared.seconds()));
  }
  dsp::TruePeakMeter true_peak(prepared.rate(), prepared.channels());
  measure_whole_mix(prepared, options, target.lufs ? "--loudness" : "--true-peak", progress,
                    [&](std::span<const float> block) {
                      if (target.lufs) loudness.add(block);
                      if (target.true_peak_db) true_peak.add(block);
                    });
  const int most_steps = target.true_peak_db
                             ? most_steps_under(*target.true_peak_db, true_peak.peak())
                             : kUnboundedSteps;
  const int steps = target.lufs ? steps_to_reach(*target.lufs, most_steps, loudness, warnings)
                                : std::min(0, most_steps);
  return portable::decibels_to_gain(steps / kStepsPerDb);
}

FileLoudnessMeter::FileLoudnessMeter(const spatial::OutputFormat& format,
                                     audiofile::Encoding encoding)
    : loudness_(format),
      true_peak_(format.rate, format.channels()),
      clips_(encoding != audiofile::Encoding::f32) {}

void FileLoudnessMeter::add(std::span<const float> interleaved) {
  if (clips_) {
    clipped_.resize(interleaved.size());
    std::ranges::transform(interleaved, clipped_.begin(),
                           [](float sample) { return std::clamp(sample, -1.0F, 1.0F); });
    interleaved = clipped_;
  }
  loudness_.add(interleaved);
  true_peak_.add(interleaved);
}

Loudness FileLoudnessMeter::result() const {
  return {loudness_.lufs_gated_for(/*gain_steps=*/0),
          portable::gain_to_decibels(true_peak_.peak())};
}

}  // namespace earshot::output
