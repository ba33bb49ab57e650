#include "golden/expectations.h"

#include <algorithm>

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

Verdict judge(const Expectation& expectation, double got, double error) {
  if (got == expectation.value || std::abs(error) <= expectation.within) return "";
  return fmt::format("{} (within {:.6g})", expected_and_got(expectation.value, got),
                     expectation.within);
}

Verdict judge_column(const Expectation& expectation, const std::vector<player::TraceRow>& rows) {
  const std::string_view column = scene::kTraceColumns[expectation.column];
  const auto row = std::ranges::find(rows, expectation.source, &player::TraceRow::source);
  if (row == rows.end()) {
    // A silent source has no row, so only an expected gain of 0 holds for it.
    return column == "gain" && expectation.value == 0 ? "" : "the source does not sound then";
  }
  const double got = row->values[expectation.column];
  const double error = got - expectation.value;
  // Azimuths are in degrees and wrap around, so their error is taken the short way round.
  Verdict verdict =
      judge(expectation, got, column == "azimuth" ? std::remainder(error, 360) : error);
  if (verdict.empty() || !column.ends_with("gain")) return verdict;
  const auto decibels = [](double gain) { return portable::gain_to_decibels(std::max(0.0, gain)); };
  return fmt::format("{}; that is {:.2f} dB, and {:.2f} to {:.2f} dB would pass", verdict,
                     decibels(got), decibels(expectation.value - expectation.within),
                     decibels(expectation.value + expectation.within));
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
  return fmt::format(
      "source \"{}\": {} at {:.6g} s",
      text::printable(prepared.scene.sources[expectation.source].name),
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
  std::vector<std::string> failures;
  for (const Expectation& expectation : sorted) {
    Verdict verdict;
    if (const auto cause = preflight::why_outside_output(expectation, prepared)) {
      verdict = *cause;
    } else if (is_level(expectation)) {
      verdict = judge_level(expectation, prepared, audio, *options.execution.cancellation);
    } else if (expectation.kind == Kind::state) {
      // Plays on to that frame. With a null pointer, the audio is not kept.
      player.render(expectation.frame - player.clock(), nullptr);
      player.make_due_calls();
      verdict = judge_state(expectation, player.state_of(expectation.source));
    } else if (!options.openal) {
      player.render(expectation.frame + 1 - player.clock(), nullptr);
      verdict = judge_column(expectation, player.observe());
    }
    if (verdict.empty()) continue;
    failures.push_back(
        fmt::format("{} on line {}: {}: {}",
                    expectation.location.path.substr(0, expectation.location.path.find('.')),
                    expectation.location.line, subject_of(expectation, prepared), verdict));
  }
  return failures;
}

}  // namespace earshot::golden
