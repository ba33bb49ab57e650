#include "golden/expectations.h"

#include <algorithm>

#include "golden/expected_plays.h"
#include "golden/frame_stream.h"
#include "golden/numbers.h"
#include "math/portable.h"
#include "preflight/expectation_warnings.h"
#include "text/escape.h"

namespace earshot::golden {
namespace {

using preflight::is_level;
using scene::Expectation;
using Kind = Expectation::Kind;
/// What is wrong with one `expect` entry; empty if the entry holds.
using Verdict = std::string;

bool holds(const Expectation& expectation, double got, double error) {
  return got == expectation.value || std::abs(error) <= expectation.within;
}

/// Such as "that is -20.00 dB, and -28.10 to -27.90 dB would pass".
std::string in_decibels(const Expectation& expectation, double got) {
  const auto decibels = [](double gain) {
    return fmt::format("{:.2f}", portable::gain_to_decibels(std::max(0.0, gain)));
  };
  const std::string least = decibels(expectation.value - expectation.within);
  const std::string most = decibels(expectation.value + expectation.within);
  return fmt::format("that is {} dB, and {} dB would pass", decibels(got),
                     least == most ? "only " + most : fmt::format("{} to {}", least, most));
}

Verdict judge(const Expectation& expectation, double got, double error) {
  if (holds(expectation, got, error)) return "";
  return fmt::format("{} (within {:.6g})", expected_and_got(expectation.value, got),
                     expectation.within);
}

Verdict judge_value(const Expectation& expectation, double got) {
  const std::string_view column = scene::kTraceColumns[expectation.column];
  const double error = got - expectation.value;
  // Azimuths are in degrees and wrap around, so their error is taken the short way round.
  Verdict verdict =
      judge(expectation, got, column == "azimuth" ? std::remainder(error, 360) : error);
  if (verdict.empty() || !column.ends_with("gain")) return verdict;
  return fmt::format("{}; {}", verdict, in_decibels(expectation, got));
}

bool is_of_sound(const Expectation& expectation, int sound) {
  return std::ranges::count(expectation.sounds, sound) > 0;
}

/// A sound or a source that has several plays at once is judged by the loudest of them.
Verdict judge_column(const Expectation& expectation, const std::vector<player::TraceRow>& rows) {
  const bool names_sound = !expectation.sounds.empty();
  const player::TraceRow* loudest = nullptr;
  for (const player::TraceRow& row : rows) {
    if (names_sound ? !is_of_sound(expectation, row.sound) : row.source != expectation.source)
      continue;
    if (loudest == nullptr || row.at("gain") > loudest->at("gain")) loudest = &row;
  }
  if (loudest != nullptr) return judge_value(expectation, loudest->values[expectation.column]);
  // A silent source has no row, so only an expected gain of 0 holds for it.
  if (scene::kTraceColumns[expectation.column] == "gain" && expectation.value == 0) return "";
  return names_sound ? "the sound is not heard then" : "the source does not sound then";
}

Verdict judge_attenuation(const Expectation& expectation, const PlaysFound& plays) {
  if (plays.first_start == kNever) return "the sound never plays";
  if (holds(expectation, plays.gain, plays.gain - expectation.value)) return "";
  // The gain has enough digits to pass if the user copies it into the entry.
  return fmt::format("expected {:.7g}, got {:.7g}; {}; {}", expectation.stated, plays.gain,
                     in_decibels(expectation, plays.gain), plays.origin);
}

/// A sound is playing if any source plays it, and else paused if any has paused it. Otherwise it is
/// stopped if it has played, and initial if it has not.
al::SourceState state_of_sound(const Expectation& expectation, const PlaysFound& plays,
                               output::SceneRenderer& renderer) {
  using enum al::SourceState;
  const player::Player& player = renderer.player();
  al::SourceState found = plays.first_start <= expectation.frame ? stopped : initial;
  for (int source = 0; source < std::ssize(renderer.prepared().scene.sources); ++source) {
    for (const al::SourceName name : player.names_of(source)) {
      const al::SourceState state = renderer.openal().state(name);
      if ((state != playing && state != paused) ||
          !is_of_sound(expectation, renderer.player().sound_heard(name, player.clock(), 0)))
        continue;
      if (state == playing) return playing;
      found = paused;
    }
  }
  return found;
}

Verdict judge_state(const Expectation& expectation, al::SourceState state) {
  if (state == expectation.state) return "";
  return fmt::format("expected {}, got {}", text::name_in(scene::kStates, expectation.state),
                     text::name_in(scene::kStates, state));
}

Verdict judge_level(const Expectation& expectation, const preflight::PreparedScene& prepared,
                    const std::filesystem::path& audio, const Cancellation& cancellation) {
  const Frame end = expectation.end.value_or(prepared.frames);
  double peak = 0;
  double energy = 0;
  double count = 0;
  FrameStream stream(audio, cancellation, expectation.frame);
  for (Frame frame = expectation.frame; frame < end; ++frame) {
    const auto samples = stream.next();
    for (const double sample :
         expectation.channel ? samples.subspan(*expectation.channel, 1) : samples) {
      peak = std::max(peak, std::abs(sample));
      energy += sample * sample;
      ++count;
    }
  }
  const double level = portable::gain_to_decibels(
      expectation.kind == Kind::peak_db ? peak : std::sqrt(energy / count));
  return judge(expectation, level, level - expectation.value);
}

std::string subject_of(const Expectation& expectation, const preflight::PreparedScene& prepared) {
  const double seconds = prepared.seconds(expectation.frame);
  if (is_level(expectation)) {
    return fmt::format(
        "{}{} from {:.6g} to {:.6g} s", expectation.kind == Kind::rms_db ? "rms_db" : "peak_db",
        expectation.channel ? fmt::format(" of channel {}", *expectation.channel) : "", seconds,
        prepared.seconds(expectation.end.value_or(prepared.frames)));
  }
  const std::string owner =
      expectation.sounds.empty()
          ? fmt::format("source \"{}\"",
                        text::printable(prepared.scene.sources[expectation.source].name))
          : fmt::format("sound \"{}\"", text::printable(expectation.sound_name));
  if (expectation.kind == Kind::attenuation)
    return fmt::format("{}: distance_gain at distance {:.6g}", owner, expectation.distance);
  return fmt::format(
      "{}: {} at {:.6g} s", owner,
      expectation.kind == Kind::state ? "state" : scene::kTraceColumns[expectation.column],
      seconds);
}

}  // namespace

std::vector<std::string> check_expectations(const preflight::PreparedScene& prepared,
                                            const std::filesystem::path& audio,
                                            const output::RendererOptions& options) {
  std::vector<Expectation> sorted = prepared.scene.expectations;
  if (sorted.empty()) return {};
  // A state is read before its frame is rendered, and a trace column afterwards.
  std::ranges::stable_sort(sorted, {}, [](const Expectation& entry) {
    return std::pair(entry.frame, entry.kind == Kind::column);
  });
  output::SceneRenderer renderer(prepared, options);
  player::Player& player = renderer.player();
  const std::vector<PlaysFound> plays =
      follow_expected_plays(sorted, prepared, *options.execution.cancellation);
  std::vector<std::string> failures;
  for (std::size_t index = 0; index < sorted.size(); ++index) {
    const Expectation& expectation = sorted[index];
    if (options.openal && expectation.kind == Kind::attenuation) continue;
    Verdict verdict;
    if (const auto cause = preflight::why_outside_output(expectation, prepared)) {
      verdict = *cause;
    } else if (is_level(expectation)) {
      verdict = judge_level(expectation, prepared, audio, *options.execution.cancellation);
    } else if (expectation.kind == Kind::state) {
      // Plays on to that frame. With a null pointer, the audio is not kept.
      player.render(expectation.frame - player.clock(), nullptr);
      player.make_due_calls();
      verdict = judge_state(expectation, expectation.sounds.empty()
                                             ? player.state_of(expectation.source)
                                             : state_of_sound(expectation, plays[index], renderer));
    } else if (expectation.kind == Kind::attenuation) {
      verdict = judge_attenuation(expectation, plays[index]);
    } else if (!options.openal) {
      player.render(expectation.frame + 1 - player.clock(), nullptr);
      verdict = judge_column(expectation, player.observe_plays());
    }
    if (verdict.empty()) continue;
    const scene::Location& where = expectation.location;
    // An entry that was given with `--set` has no line.
    failures.push_back(fmt::format("{}{}: {}: {}", where.path.substr(0, where.path.find('.')),
                                   where.line > 0 ? fmt::format(" on line {}", where.line) : "",
                                   subject_of(expectation, prepared), verdict));
  }
  return failures;
}

}  // namespace earshot::golden
