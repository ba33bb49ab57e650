#include "measuring/measure.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "measuring/alignment.h"
#include "measuring/noise.h"
#include "measuring/recording.h"
#include "measuring/statistics.h"
#include "measuring/verdict.h"

namespace earshot::measuring {
namespace {

/// The share of the scene's sound that must be in the recording.
constexpr double kLeastShareRecorded = 0.9;

/// The steps at which the scene makes a sound, in order.
std::vector<int> sounding_steps(const Spectrogram& mix) {
  std::vector<int> steps;
  for (int step = 0; step < mix.steps(); ++step) {
    if (total_of(mix[step]) > 0) steps.push_back(step);
  }
  return steps;
}

void refuse_unusable(const Recording& recording, const Recording::Contents& contents,
                     const Expectation& expectation, const std::vector<int>& sounding) {
  const double needed = (sounding.back() - sounding.front()) * kStepSeconds;
  if (contents.seconds < kLeastShareRecorded * needed || contents.levels.steps() < 3) {
    throw InputError(fmt::format(
        "{} is too short: it lasts {:.2f} s, and the scene sounds for {:.2f} s. Record the whole "
        "scene",
        recording.shown(), contents.seconds, needed));
  }
  // Dither alone reaches once or twice the resolution of 16 bits.
  const double peak = contents.survey.peak();
  if (peak <= 2 * std::min(contents.survey.resolution(), 0x1p-15)) {
    throw InputError(fmt::format(
        "{} is silent. Check that the engine played, and that its output is what was recorded",
        recording.shown()));
  }
  if (contents.survey.looks_clipped() && !expectation.is_ever_flat) {
    throw InputError(fmt::format(
        "{} is clipped at {:.1f} dBFS, so its levels are not the engine's gains. Lower the "
        "engine's master volume, and record again",
        recording.shown(), without_negative_zero(std::round(10 * power_db(peak * peak)) / 10)));
  }
}

/// Throws InputError if the recording plays the scene's sound at the wrong speed. Such a recording
/// looks like huge errors of gain, or like another sound, so one that passes need not be checked.
void refuse_wrong_speed(const Recording& recording, const Spectrogram& recorded,
                        const Aligner& aligner) {
  const std::optional<double> speed = aligner.find_wrong_speed(recorded);
  if (!speed) return;
  throw InputError(fmt::format(
      "{} plays the scene's sound {:.1f}% too {}, so their times do not match. Check the source's "
      "pitch, its Doppler shift, and the sample rates of the sound and the recording",
      recording.shown(), 100 * std::abs(*speed - 1), *speed > 1 ? "fast" : "slowly"));
}

/// Finds the recording's clock, and analyses the recording by that clock, to within 2 ms.
/// Frequencies above `top` Hz are left out.
AlignedRecording align(const Recording& recording, const Recording::Contents& contents,
                       const Expectation& expectation, const Aligner& aligner, double top) {
  constexpr double kCloseSeconds = 0.002;
  const int steps = expectation.mix.steps();
  const double end = steps * kStepSeconds;
  AlignedRecording aligned;
  Clock& clock = aligned.clock;
  clock = aligner.find_clock(contents.levels);
  aligned.levels = recording.align(top, clock, steps);
  // The first estimate interpolates between steps, which is a few milliseconds off at most.
  for (int pass = 0; pass < 2 && aligned.levels.steps() > 0; ++pass) {
    const Clock used = std::exchange(clock, aligner.refine_clock(clock, aligned.levels));
    if (std::abs(clock.latency - used.latency) < kCloseSeconds &&
        std::abs(clock.at(end) - used.at(end)) < kCloseSeconds)
      break;
    aligned.levels = recording.align(top, clock, steps);
  }
  // A recording that begins with the scene has all of it. In one that begins later, the first step
  // is the first whose window, which reaches one step back, lies wholly in the recording.
  if (clock.latency < -kStepSeconds / 2) aligned.first_step = clock.steps_missed() + 2;
  // The scene's last steps are left out, since the other engine may stop or fade a moment earlier.
  aligned.end_step = std::min(aligned.levels.steps(), steps - std::min(4, steps / 10));
  aligned.noise = estimate_noise(expectation, contents.levels, aligned.levels, clock);
  // Rounding moves a sample by up to half the resolution, and there are usually two channels.
  aligned.rounding_power = contents.survey.resolution() * contents.survey.resolution() / 2;
  return aligned;
}

/// A source is told apart from the others if they leave it half of its time, or two seconds.
bool is_apart(const Readings& readings) {
  std::size_t steps = 0;
  for (const Reading& reading : readings.all) steps += reading.weights.size();
  return readings.share_apart >= 0.5 || static_cast<double>(steps) * kStepSeconds >= 2;
}

bool is_often_covered(const Readings& readings) {
  return readings.is_recorded && readings.share_apart < kEnoughShareApart;
}

bool is_found(const Readings& readings) { return is_apart(readings) && readings.is_recognised; }

/// The median of the sources' own levels. If some sources match the scene in all but their level,
/// only those count, since their levels are the most reliable. Of two middle levels, the one nearer
/// to 0 dB is taken.
double common_level_db(const std::vector<Verdict>& verdicts) {
  std::vector<double> levels;
  const bool is_any_right = std::ranges::any_of(verdicts, &Verdict::is_right_but_for_level);
  for (const Verdict& verdict : verdicts) {
    if (verdict.is_right_but_for_level() == is_any_right) levels.push_back(verdict.level_db());
  }
  std::ranges::sort(levels);
  return std::ranges::min(std::array{levels[(levels.size() - 1) / 2], levels[levels.size() / 2]},
                          {}, [](double level) { return std::abs(level); });
}

/// The result for a source whose sound was not found. Nothing was compared, so it fails.
SourceResult missing(const ExpectedSource& source, const Readings& readings) {
  SourceResult result;
  result.name = source.name;
  result.is_recorded = readings.is_recorded;
  return result;
}

void judge_sources(const Expectation& expectation, const std::vector<Readings>& readings,
                   const MeasureOptions& options, Measurement& measurement) {
  std::vector<Verdict> verdicts;
  for (std::size_t i = 0; i < readings.size(); ++i) {
    if (is_found(readings[i])) verdicts.emplace_back(expectation.sources[i], readings[i], options);
  }
  if (!verdicts.empty()) measurement.level_db = common_level_db(verdicts);
  auto verdict = verdicts.begin();
  for (std::size_t i = 0; i < readings.size(); ++i) {
    if (is_found(readings[i])) {
      measurement.sources.push_back(
          verdict++->result_at(options.is_absolute ? 0 : measurement.level_db));
    } else if (is_apart(readings[i]) || !readings[i].is_recorded) {
      measurement.sources.push_back(missing(expectation.sources[i], readings[i]));
    } else {
      measurement.inseparable.push_back(expectation.sources[i].name);
    }
  }
}

}  // namespace

bool Measurement::passes() const {
  return std::ranges::all_of(sources, &SourceResult::passes) && (!together || together->passes);
}

Measurement measure(const preflight::PreparedScene& prepared, const inputs::Input& input,
                    const MeasureOptions& options) {
  const Recording recording(input, *options.renderer.execution.cancellation);
  // The highest frequency that is compared, in Hz. Resamplers cut off somewhat below half the rate.
  const double top = 0.45 * std::min(prepared.rate(), recording.rate());
  const Expectation expectation = expect(prepared, top, options.renderer);
  const std::vector<int> sounding = sounding_steps(expectation.mix);
  if (sounding.size() < 3) {
    throw InputError(fmt::format(
        "{} makes no sound, or only a moment of it, so there is nothing to measure. `earshot init "
        "--probe` writes a scene that is made for measuring",
        files::shown(prepared.scene.file)));
  }
  const Recording::Contents contents = recording.read(top);
  refuse_unusable(recording, contents, expectation, sounding);

  Measurement measurement;
  measurement.is_absolute = options.is_absolute;
  measurement.scene_has_limiter = prepared.scene.output.device.limiter;
  measurement.truncation = contents.truncation;
  const Aligner aligner(expectation.mix);
  const AlignedRecording aligned = align(recording, contents, expectation, aligner, top);
  measurement.clock = aligned.clock;
  std::vector<Readings> readings;
  for (const ExpectedSource& source : expectation.sources) {
    options.renderer.execution.cancellation->throw_if_requested();
    readings.push_back(take_readings(source, expectation.mix, aligned));
  }
  ExpectedSource whole;
  Readings of_whole;
  if (readings.size() > 1 && std::ranges::any_of(readings, is_often_covered)) {
    whole = expect_whole(prepared, top, options.renderer);
    of_whole = take_readings(whole, whole.sound, aligned);
  }
  const bool is_any_found = std::ranges::any_of(readings, is_found);
  if (!is_any_found && !is_found(of_whole)) {
    refuse_wrong_speed(recording, contents.levels, aligner);
    throw InputError(fmt::format(
        "{} seems to be a recording of something else, or of noise alone: the scene's sound is not "
        "found in it. Check that the engine played the same sounds, at the same pitch and times",
        recording.shown()));
  }

  const auto is_missing = [&](int step) {
    return step < aligned.first_step || step >= aligned.levels.steps();
  };
  const auto missing_steps = static_cast<double>(std::ranges::count_if(sounding, is_missing));
  measurement.missing_seconds = missing_steps * kStepSeconds;
  if (missing_steps > 2 + (1 - kLeastShareRecorded) * static_cast<double>(sounding.size())) {
    throw InputError(fmt::format(
        "{} is too short: it has only the scene's time from {:.2f} to {:.2f} s, of {:.2f} s. "
        "Start recording before the scene begins, and stop after it ends",
        recording.shown(), aligned.first_step * kStepSeconds,
        std::min(aligned.levels.steps() * kStepSeconds, prepared.seconds()), prepared.seconds()));
  }

  judge_sources(expectation, readings, options, measurement);
  if (is_found(of_whole)) {
    const Verdict verdict(whole, of_whole, options);
    if (!is_any_found) measurement.level_db = verdict.level_db();
    measurement.together = verdict.result_at(options.is_absolute ? 0 : measurement.level_db);
  } else if (!measurement.inseparable.empty()) {
    measurement.together = missing(whole, of_whole);
  }
  if (!measurement.passes()) refuse_wrong_speed(recording, contents.levels, aligner);
  return measurement;
}

}  // namespace earshot::measuring
