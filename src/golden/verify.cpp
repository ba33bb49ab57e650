#include "golden/verify.h"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "audiofile/wav_header.h"
#include "files/digest.h"
#include "files/folders.h"
#include "files/reading.h"
#include "golden/blame.h"
#include "golden/expectations.h"
#include "golden/frame_stream.h"
#include "golden/golden_files.h"
#include "golden/trace_diff.h"
#include "text/escape.h"

namespace earshot::golden {
namespace {

namespace fs = std::filesystem;
using Status = Result::Status;

constexpr std::size_t kMostSourcesNamed = 5;

files::OutputFile copy_of(const fs::path& from, const fs::path& to) {
  std::ifstream in(from, std::ios::binary);
  files::OutputFile out(to);
  std::string chunk(1 << 16, '\0');
  while (in.read(chunk.data(), std::ssize(chunk)).gcount() > 0)
    out.write(std::string_view(chunk).substr(0, in.gcount()));
  if (!in.eof()) out.fail("the rendered file could not be read back");
  return out;
}

/// Of a scene's warnings, those on its `expect` entries. The rest are left to `check`, as goldens
/// probe odd settings on purpose.
std::string warnings_on_expectations(const scene::Diagnostics& diagnostics) {
  std::string kept;
  std::istringstream lines(diagnostics.text());
  for (std::string line; std::getline(lines, line);) {
    if (text::lowercase(line).find(": warning: expect[") != std::string::npos) kept += line + '\n';
  }
  return kept;
}

/// One scene's run.
class Verification {
 public:
  Verification(const player::Program& program, const VerifyOptions& options, Result& result)
      : program_(program),
        options_(options),
        result_(result),
        tolerance_(options.tolerance.is_exact() ? program.scene.tolerance : options.tolerance),
        actual_{scratch_ / "actual.wav", options.performance.openal ? "" : scratch_ / "actual.csv"},
        golden_(program.scene.file),
        recorded_(read_fingerprint(golden_.inputs)) {}

  void run(const player::Progress& progress) {
    refuse_inputs_as_goldens();
    for (const std::string& lack :
         player::render_files(program_, actual_, options_.performance, progress).shortcomings)
      warn(lack);
    const auto is_column = [](const scene::Expectation& entry) {
      return entry.kind == scene::Expectation::Kind::column;
    };
    if (options_.performance.openal &&
        std::ranges::any_of(program_.scene.expectations, is_column)) {
      warn(
          "another OpenAL library has no trace, so `expect` entries on its columns are not "
          "checked");
    }
    const std::vector<std::string> unmet =
        check_expectations(program_, actual_.audio, options_.performance);
    const bool audio_differs = !check_audio();
    // A tolerance is for the audio, and the trace then only explains.
    const bool trace_differs =
        !actual_.trace.empty() && !check_trace(audio_differs || tolerance_.is_exact());
    if (options_.update && unmet.empty()) return update(audio_differs, trace_differs, progress);
    lead_with(unmet);
    if (compared_unequal_) explain(audio_differs, trace_differs);
    if (options_.update)
      result_.findings.emplace_back("not updated: a golden must meet its own `expect` entries");
    if (!result_.findings.empty()) {
      result_.status = Status::failed;
    } else if (tolerance_.levels_db && result_.audio) {
      add({result_.audio->describe_levels()});
    }
  }

 private:
  void warn(const std::string& warning) {
    result_.warnings += fmt::format("{}: warning: {}\n", files::shown(result_.scene), warning);
  }

  void add(const std::vector<std::string>& findings) {
    result_.findings.insert(result_.findings.end(), findings.begin(), findings.end());
  }

  void lead_with(const std::vector<std::string>& findings) {
    result_.findings.insert(result_.findings.begin(), findings.begin(), findings.end());
  }

  void refuse_inputs_as_goldens() const {
    for (const scene::Input& input : program_.scene.inputs) {
      for (const fs::path& golden : {golden_.audio, golden_.trace}) {
        if (files::identity_of(input.path) != files::identity_of(golden)) continue;
        throw InputError(files::shown(golden) +
                         " is an input of the scene, so it cannot be its golden; rename one");
      }
    }
  }

  /// Runs a comparison with a golden file. False if it says so, or if the file is missing or
  /// damaged.
  template <class Compare>
  bool compare_with(const fs::path& golden, const Compare& compare) {
    if (!files::is_there(golden)) {
      add({fmt::format("the golden file {} is missing; `earshot verify --update` writes it",
                       files::shown(golden))});
      return false;
    }
    try {
      return compare();
    } catch (const InputError& error) {
      add({fmt::format("the golden is damaged: {}", error.what())});
      return false;
    }
  }

  bool check_audio() {
    return compare_with(golden_.audio, [this] {
      const AudioDiff& diff = result_.audio.emplace(compare_audio(golden_.audio, actual_.audio));
      if (diff.is_within(tolerance_)) return true;
      if (diff.damage) throw InputError(*diff.damage);
      compared_unequal_ = true;
      if (tolerance_.levels_db && diff.is_comparable())
        add({fmt::format("{}; the tolerance is {} dB", diff.describe_levels(),
                         *tolerance_.levels_db)});
      add(diff.describe());
      if (tolerance_.peak_db && diff.first)
        add({fmt::format("the tolerance is a peak error of {} dBFS", *tolerance_.peak_db)});
      if (options_.keep_excerpts && diff.is_comparable()) keep_excerpt(diff);
      return false;
    });
  }

  bool check_trace(bool values_count) {
    return compare_with(golden_.trace, [&] {
      std::vector<SourceDiff> diffs = compare_traces(golden_.trace, actual_.trace);
      if (diffs.empty() || !values_count) return true;
      compared_unequal_ = true;
      const auto more = std::ssize(diffs) - std::int64_t{kMostSourcesNamed};
      if (more > 0) diffs.resize(kMostSourcesNamed);
      std::vector<std::string> sentences(diffs.size());
      std::ranges::transform(diffs, sentences.begin(), &SourceDiff::sentence);
      if (more > 0) sentences.push_back("and " + text::count_of(more, "more source"));
      // Where the files differ in rate or channels, that comes first.
      result_.audio && !result_.audio->is_comparable() ? add(sentences) : lead_with(sentences);
      if (options_.keep_excerpts) result_.sources = std::move(diffs);
      return false;
    });
  }

  void keep_excerpt(const AudioDiff& diff) {
    constexpr Frame kSecondsBefore = 2;
    constexpr Frame kSeconds = 10;
    Excerpt& excerpt = result_.excerpt.emplace();
    excerpt.first =
        std::max<Frame>(0, (diff.first ? diff.first->frame : 0) - kSecondsBefore * program_.rate());
    FrameStream a(golden_.audio, excerpt.first);
    FrameStream b(actual_.audio, excerpt.first);
    for (Frame i = 0; i < kSeconds * program_.rate() && (!a.ended() || !b.ended()); ++i) {
      for (const double sample : a.next()) excerpt.expected.push_back(static_cast<float>(sample));
      for (const double sample : b.next()) excerpt.actual.push_back(static_cast<float>(sample));
    }
  }

  [[nodiscard]] Fingerprint present_fingerprint() const {
    return fingerprint_of(program_.scene, options_.overrides, options_.performance);
  }

  /// Without a hash, a header that Earshot never writes still gives away another program's work.
  [[nodiscard]] bool is_audio_altered(const AudioDiff& diff) const {
    if (recorded_ && !recorded_->audio.empty())
      return files::file_sha256(golden_.audio) != recorded_->audio;
    if (!recorded_ || !diff.is_comparable() || options_.overrides.layout) return false;
    return std::ranges::none_of(audiofile::kEncodings, [&](const auto& encoding) {
      const audiofile::FileFormat format =
          audiofile::format_for(actual_.audio, encoding.value, program_.rate(),
                                program_.scene.output.device.channel_set());
      return files::begins_with(golden_.audio, audiofile::wav_header(format, diff.expected.frames));
    });
  }

  [[nodiscard]] bool is_trace_altered() const {
    try {
      return recorded_ && !recorded_->trace.empty() &&
             trace_hash(golden_.trace) != recorded_->trace;
    } catch (const InputError&) {
      return false;  // it has been reported as missing or damaged
    }
  }

  void explain(bool audio_differs, bool trace_differs) {
    std::vector<fs::path> altered;
    if (audio_differs && result_.audio && is_audio_altered(*result_.audio))
      altered.push_back(golden_.audio);
    if (trace_differs && is_trace_altered()) altered.push_back(golden_.trace);
    Blame blame = assign_blame(recorded_, present_fingerprint(), altered);
    if (const auto& openal = options_.performance.openal; openal && blame.cause == "engine") {
      blame.sentences = {fmt::format("the engine differs: {} played the same inputs",
                                     text::printable(openal->name()))};
    } else if (blame.cause == "engine" && audio_differs && !trace_differs) {
      add({"the trace is as expected, so look at timing, fades, resampling or panning"});
    }
    result_.cause = blame.cause;
    // What was changed says the most. That nothing was, says the least.
    if (blame.cause == "engine" || blame.cause == "unknown") return add(blame.sentences);
    lead_with(blame.sentences);
  }

  /// What NAME.inputs should hold once the files that differ are rewritten.
  [[nodiscard]] Fingerprint updated_fingerprint(bool audio_differs, bool trace_differs) const {
    Fingerprint next = present_fingerprint();
    const bool is_kept = recorded_ && !audio_differs && !trace_differs;
    if (is_kept && !recorded_->has_version() && recorded_->inputs == next.inputs) return *recorded_;
    next.audio = files::file_sha256(audio_differs ? actual_.audio : golden_.audio);
    next.trace = trace_hash(trace_differs ? actual_.trace : golden_.trace);
    if (is_kept && next.audio == recorded_->audio && next.trace == recorded_->trace)
      next.version = recorded_->version;
    return next;
  }

  void update(bool audio_differs, bool trace_differs, const player::Progress& progress) {
    result_.findings.clear();
    result_.excerpt.reset();
    result_.sources.clear();
    files::OutputGroup group;
    const auto wrote = [this](const fs::path& path) {
      result_.status = Status::updated;
      add({"wrote " + files::shown(path)});
    };
    for (const auto& [differs, actual, golden] :
         {std::tuple(audio_differs, actual_.audio, golden_.audio),
          std::tuple(trace_differs, actual_.trace, golden_.trace)}) {
      if (!differs) continue;
      group.add(copy_of(actual, golden));
      wrote(golden);
    }
    if (const Fingerprint next = updated_fingerprint(audio_differs, trace_differs);
        next != recorded_) {
      group.add(golden_.inputs, next.text());
      wrote(golden_.inputs);
    }
    group.commit([&] { progress(1); });
  }

  const player::Program& program_;
  const VerifyOptions& options_;
  Result& result_;
  scene::Tolerance tolerance_;
  files::ScratchFolder scratch_;
  player::Destinations actual_;
  GoldenFiles golden_;
  std::optional<Fingerprint> recorded_;
  bool compared_unequal_ = false;
};

}  // namespace

Result verify_scene(const fs::path& file, const VerifyOptions& options,
                    scene::SoundLibrary& library, const player::Progress& progress) {
  Result result{file};
  scene::Overrides overrides = options.overrides;
  overrides.keep_meaning = true;
  scene::Diagnostics diagnostics(files::shown(file));
  const auto program = player::prepare(
      scene::read_scene(file, overrides, library, diagnostics, &result.inputs), diagnostics);
  try {
    if (!program) throw InputError(std::string(text::trim(diagnostics.text())));
    result.warnings = warnings_on_expectations(diagnostics);
    Verification(*program, options, result).run(progress);
  } catch (const InputError& error) {
    result.status = Status::error;
    result.findings = {error.what()};
  }
  return result;
}

}  // namespace earshot::golden
