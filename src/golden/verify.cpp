#include "golden/verify.h"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>

#include "files/folders.h"
#include "files/reading.h"
#include "golden/expectations.h"
#include "golden/fingerprint.h"
#include "golden/frame_stream.h"
#include "golden/trace_diff.h"
#include "scene/limits.h"
#include "text/escape.h"

namespace earshot::golden {
namespace {

namespace fs = std::filesystem;
using Status = Result::Status;

constexpr std::size_t kMostSourcesNamed = 5;

void copy_whole(const fs::path& from, const fs::path& to) {
  std::ifstream in(from, std::ios::binary);
  files::OutputFile out(to);
  std::string chunk(1 << 16, '\0');
  while (in.read(chunk.data(), std::ssize(chunk)).gcount() > 0)
    out.write(std::string_view(chunk).substr(0, in.gcount()));
  if (!in.eof()) out.fail("the rendered file could not be read back");
  out.commit();
}

/// One scene's run.
class Verification {
 public:
  Verification(const player::Program& program, const VerifyOptions& options, Result& result)
      : program_(program),
        options_(options),
        result_(result),
        tolerance_db_(options.tolerance_db ? options.tolerance_db : program.scene.tolerance_db),
        actual_{scratch_ / "actual.wav", options.performance.openal ? "" : scratch_ / "actual.csv"},
        golden_{beside(".wav"), beside(".trace.csv")} {}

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
        !actual_.trace.empty() && !check_trace(audio_differs || !tolerance_db_);
    if (options_.update && unmet.empty()) return update(audio_differs, trace_differs);
    if (compared_unequal_) explain(audio_differs && !trace_differs);
    add(unmet);
    if (options_.update)
      result_.findings.emplace_back("not updated: a golden must meet its own `expect` entries");
    if (!result_.findings.empty()) result_.status = Status::failed;
  }

 private:
  [[nodiscard]] fs::path beside(const char* extension) const {
    return fs::path(program_.scene.file).replace_extension(extension);
  }

  void warn(const std::string& warning) {
    result_.warnings += fmt::format("{}: warning: {}\n", files::shown(result_.scene), warning);
  }

  void add(const std::vector<std::string>& findings) {
    result_.findings.insert(result_.findings.end(), findings.begin(), findings.end());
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
      if (diff.is_within(tolerance_db_)) return true;
      if (diff.damage) throw InputError(*diff.damage);
      compared_unequal_ = true;
      add(diff.describe());
      if (tolerance_db_ && diff.first)
        add({fmt::format("the tolerance is a peak error of {} dBFS", *tolerance_db_)});
      if (options_.keep_excerpts && diff.is_comparable()) keep_excerpt(diff);
      return false;
    });
  }

  bool check_trace(bool values_count) {
    return compare_with(golden_.trace, [&] {
      std::vector<std::string> sentences = compare_traces(golden_.trace, actual_.trace);
      if (sentences.empty() || !values_count) return true;
      compared_unequal_ = true;
      if (const auto more = std::ssize(sentences) - std::int64_t{kMostSourcesNamed}; more > 0) {
        sentences.resize(kMostSourcesNamed);
        sentences.push_back("and " + text::count_of(more, "more source"));
      }
      add(sentences);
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

  [[nodiscard]] std::string recorded_inputs() const {
    try {
      return files::read_text(beside(".inputs"), scene::kMaxSceneBytes);
    } catch (const InputError&) {
      return "";  // the file is optional
    }
  }

  void explain(bool audio_alone) {
    Blame blame = assign_blame(recorded_inputs(), fingerprint_of(program_.scene));
    if (const auto& openal = options_.performance.openal; openal && blame.cause == "engine") {
      blame.sentence = fmt::format("the engine differs: {} played the same inputs",
                                   text::printable(openal->name()));
    } else if (blame.cause == "engine" && options_.overrides.changes_output()) {
      blame = {"scene", "the options on the command line change the scene's output"};
    } else if (blame.cause == "engine" && audio_alone) {
      add(
          {"the trace is as expected, so look at timing, fades, resampling or panning, or at the "
           "golden file itself"});
    }
    result_.cause = blame.cause;
    add({blame.sentence});
  }

  void update(bool audio_differs, bool trace_differs) {
    result_.findings.clear();
    result_.excerpt.reset();
    const auto wrote = [this](const fs::path& path) {
      result_.status = Status::updated;
      add({"wrote " + files::shown(path)});
    };
    for (const auto& [differs, actual, golden] :
         {std::tuple(audio_differs, actual_.audio, golden_.audio),
          std::tuple(trace_differs, actual_.trace, golden_.trace)}) {
      if (!differs) continue;
      copy_whole(actual, golden);
      wrote(golden);
    }
    if (const std::string inputs = fingerprint_of(program_.scene); inputs != recorded_inputs()) {
      files::write_file(beside(".inputs"), inputs);
      wrote(beside(".inputs"));
    }
  }

  const player::Program& program_;
  const VerifyOptions& options_;
  Result& result_;
  std::optional<double> tolerance_db_;
  files::ScratchFolder scratch_;
  player::Destinations actual_;
  player::Destinations golden_;
  bool compared_unequal_ = false;
};

}  // namespace

Result verify_scene(const fs::path& file, const VerifyOptions& options,
                    scene::SoundLibrary& library, const player::Progress& progress) {
  Result result{file};
  scene::Overrides overrides = options.overrides;
  overrides.keep_meaning = true;
  scene::Diagnostics diagnostics(files::shown(file));
  const auto program =
      player::prepare(scene::read_scene(file, overrides, library, diagnostics), diagnostics);
  try {
    if (!program) throw InputError(std::string(text::trim(diagnostics.text())));
    // The scene's own warnings are left to `check`: goldens probe odd settings on purpose.
    Verification(*program, options, result).run(progress);
  } catch (const InputError& error) {
    result.status = Status::error;
    result.findings = {error.what()};
  }
  return result;
}

}  // namespace earshot::golden
