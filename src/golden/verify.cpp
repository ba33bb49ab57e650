#include "golden/verify.h"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "audiofile/wav_header.h"
#include "files/digest.h"
#include "files/folders.h"
#include "files/reading.h"
#include "foreign/openal_library.h"
#include "golden/blame.h"
#include "golden/entries_alone.h"
#include "golden/expectations.h"
#include "golden/known_differences.h"
#include "golden/label_changes.h"
#include "golden/review.h"
#include "golden/take_rules.h"
#include "golden/trace_diff.h"
#include "golden/update.h"
#include "text/escape.h"

namespace earshot::golden {
namespace {

namespace fs = std::filesystem;
using scene::Store;
using Status = Result::Status;

constexpr std::size_t kMostSourcesNamed = 5;
/// Instants a second in the trace of a golden that stores levels.
constexpr double kSmallTraceRate = 10;

/// Picks out the warnings about a scene's `expect` entries. A golden that passes shows no other
/// warnings, because goldens often use odd settings on purpose.
std::string warnings_on_expectations(const scene::Diagnostics& diagnostics) {
  std::string kept;
  std::istringstream lines(diagnostics.text());
  for (std::string line; std::getline(lines, line);) {
    if (text::lowercase(line).find(": warning: expect[") != std::string::npos) kept += line + '\n';
  }
  return kept;
}

/// The command line's tolerance comes first. Next, when another OpenAL library plays, comes the
/// scene's tolerance for such libraries. Last comes the scene's ordinary tolerance.
scene::Tolerance choose_tolerance(const scene::Scene& scene, const VerifyOptions& options) {
  if (options.tolerance.peak_db && scene.store == Store::levels) {
    throw InputError(
        "--tolerance-db compares waveforms, and this scene's golden stores only levels; use "
        "--levels");
  }
  if (!options.tolerance.is_exact()) return options.tolerance;
  const bool has_own = options.renderer.openal && !scene.openal_tolerance.is_exact();
  return has_own ? scene.openal_tolerance : scene.tolerance;
}

/// Verifies one scene, and fills in its Result. A golden has three parts. Its sound is stored as
/// audio or as levels. Its trace is a table of how each source is heard over time. Its fingerprint
/// has hashes of the inputs and the golden's files, which show what has changed since it was
/// written.
class Verification {
 public:
  Verification(const preflight::PreparedScene& prepared, const VerifyOptions& options,
               Result& result)
      : prepared_(prepared),
        options_(options),
        cancellation_(*options.renderer.execution.cancellation),
        result_(result),
        store_(prepared.scene.store),
        has_trace_(!options.renderer.openal),
        tolerance_(choose_tolerance(prepared.scene, options)),
        actual_(scratch_ / "actual.json"),
        stored_(find_golden(prepared.scene.file, store_)),
        golden_(stored_.files),
        stored_fingerprint_(stored_.fingerprint) {}

  void run(const output::Progress& progress) {
    refuse_inputs_as_goldens();
    refuse_unused_edits(prepared_.scene, stored_fingerprint_);
    render(progress);
    if (options_.skip_unsupported && !missing_features_.empty()) {
      result_.status = Status::skipped;
      result_.findings = missing_features_;
      return;
    }
    const std::vector<std::string> unmet =
        check_expectations(prepared_, actual_.audio, options_.renderer);
    compare();
    if (options_.update && unmet.empty()) {
      update(progress);
    } else {
      lead_with(unmet);
      conclude();
    }
    if (result_.is_good()) note_what_was_not_compared();
  }

 private:
  void render(const output::Progress& progress) {
    output::RendererOptions rendering = options_.renderer;
    if (store_ == Store::levels) rendering.trace_rate = kSmallTraceRate;
    const output::Rendered rendered = output::render_files(
        prepared_, {actual_.audio, has_trace_ ? actual_.trace : ""}, rendering, progress);
    if (rendered.repaired_samples > 0)
      throw InputError(output::describe_repairs(rendered.repaired_samples));
    missing_features_ = rendered.missing_features;
    if (store_ == Store::levels) levels_ = measure_levels(actual_.audio, cancellation_);
    for (const std::string& warning : rendered.warnings) warn(warning);
    if (options_.update && rendered.levels.clipped > 0) {
      warn(fmt::format(R"({} clipped, which hides changes there; give the output "format": "f32")",
                       text::count_of(rendered.levels.clipped, "sample")));
    }
    if (options_.renderer.openal &&
        std::ranges::any_of(prepared_.scene.expectations, &scene::Expectation::needs_trace)) {
      warn(
          "another OpenAL library has no trace, so `expect` entries on its columns are not "
          "checked");
    }
  }

  void compare() {
    if (stored_.store != store_) {
      audio_differs_ = true;
      result_.cause = "scene";
      return add({describe_other_store(stored_.store, store_)});
    }
    if (has_trace_) {
      tolerance_ = tolerance_for_take(prepared_.scene, tolerance_, golden_.trace, actual_.trace,
                                      cancellation_);
    }
    audio_differs_ = !(store_ == Store::audio ? check_audio() : check_levels());
    // A tolerance applies to the audio. With one, the trace is compared only to explain a failure.
    trace_differs_ = has_trace_ && !check_trace(audio_differs_ || tolerance_.is_exact());
  }

  void conclude() {
    if (compared_unequal_) explain();
    // A pass within a tolerance can hide that the other library never rendered a feature, so a
    // missing feature fails the scene unless the samples were equal.
    if (audio_differs_ || !tolerance_.is_exact()) fail_for_missing_features();
    if (options_.update)
      result_.findings.emplace_back("not updated: a golden must meet its own `expect` entries");
    if (!result_.findings.empty()) {
      result_.status = Status::failed;
    } else if (tolerance_.levels_db && result_.audio) {
      if (const auto levels = result_.audio->describe_levels()) add({*levels});
    }
  }

  void fail_for_missing_features() {
    if (missing_features_.empty()) return;
    if (result_.cause.empty()) result_.cause = "engine";
    add(missing_features_);
    add(
        {"the scene needs what the library lacks, so it cannot pass there; --skip-unsupported "
         "skips such scenes"});
  }

  /// Adds notes to a pass that proves little, such as one that compared silence with silence.
  void note_what_was_not_compared() {
    // A golden that was just written equals the new render. So that render is compared with itself,
    // which gives the notes that the next run will give.
    const AudioDiff diff = result_.status == Status::passed && result_.audio
                               ? *result_.audio
                               : compare_audio(actual_.audio, actual_.audio, cancellation_);
    // A scene declares that it is meant to be silent with an `expect` entry for a level of minus
    // infinity, over its whole length and all channels.
    const bool is_meant_to_be_silent =
        tolerance_.is_exact() &&
        std::ranges::any_of(prepared_.scene.expectations, [](const auto& entry) {
          return std::isinf(entry.value) && entry.frame == 0 && !entry.end && !entry.channel;
        });
    if (const auto doubt = diff.why_inconclusive(tolerance_); doubt && !is_meant_to_be_silent)
      result_.notes.push_back(*doubt);
    if (options_.update || !has_trace_) return;
    if (const auto labels = describe_label_changes(golden_.trace, actual_.trace, cancellation_))
      result_.notes.push_back(*labels + "; labels fail no golden, and --update stores them");
  }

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
    for (const fs::path& golden : {golden_.sound(store_), golden_.trace}) {
      if (!prepared_.scene.reads(golden)) continue;
      throw InputError(files::shown(golden) +
                       " is an input of the scene, so it cannot be its golden; rename one");
    }
  }

  /// Runs `compare`, which reads a golden file and returns whether it matches. A file that is
  /// missing or damaged gives a finding, and false.
  template <class Compare>
  bool compare_with(const fs::path& golden, const Compare& compare) {
    if (!files::is_there(golden)) {
      add({describe_missing(golden)});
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
      const AudioDiff& diff =
          result_.audio.emplace(compare_audio(golden_.audio, actual_.audio, cancellation_));
      if (diff.is_within(tolerance_)) return true;
      if (diff.damage) throw InputError(*diff.damage);
      compared_unequal_ = true;
      if (const auto levels = diff.describe_levels(); levels && tolerance_.levels_db)
        add({fmt::format("{}; the tolerance is {} dB", *levels, *tolerance_.levels_db)});
      add(diff.describe());
      if (tolerance_.peak_db && diff.first)
        add({fmt::format("the tolerance is a peak error of {} dBFS", *tolerance_.peak_db)});
      if (options_.keep_excerpts)
        result_.excerpt = cut_excerpt(golden_.audio, actual_.audio, diff, cancellation_);
      return false;
    });
  }

  bool check_levels() {
    return compare_with(golden_.levels, [this] {
      const Levels expected = read_levels(golden_.levels);
      const AudioDiff& diff = result_.audio.emplace(compare_levels(expected, *levels_));
      if (diff.is_within(tolerance_)) return true;
      compared_unequal_ = true;
      add(diff.describe());
      const auto worst = diff.describe_levels();
      if (worst && tolerance_.levels_db) {
        add({fmt::format("{}; the tolerance is {} dB", *worst, *tolerance_.levels_db)});
      } else if (worst && diff.worst_level->difference_db() > 0) {
        add({*worst});
      } else if (tolerance_.levels_db && diff.is_comparable()) {
        if (const auto doubt = diff.why_inconclusive(tolerance_)) add({*doubt});
      }
      if (options_.keep_excerpts) result_.channel = worst_channel_of(expected, *levels_, diff);
      return false;
    });
  }

  /// Returns whether the trace passes. A missing or damaged trace always fails. Different values
  /// fail only with `must_match`.
  bool check_trace(bool must_match) {
    return compare_with(golden_.trace, [&] {
      std::vector<SourceDiff> diffs = compare_traces(
          golden_.trace, actual_.trace, prepared_.scene.calls != nullptr, cancellation_);
      if (diffs.empty() || !must_match) return true;
      compared_unequal_ = true;
      const auto more = std::ssize(diffs) - std::int64_t{kMostSourcesNamed};
      if (more > 0) diffs.resize(kMostSourcesNamed);
      name_sounds_in(diffs, prepared_.scene, cancellation_);
      std::vector<std::string> sentences(diffs.size());
      std::ranges::transform(diffs, sentences.begin(), &SourceDiff::sentence);
      if (more > 0) sentences.push_back("and " + text::count_of(more, "more source"));
      // The trace's findings lead, unless the audio differs in rate or channels.
      result_.audio && !result_.audio->is_comparable() ? add(sentences) : lead_with(sentences);
      if (options_.keep_excerpts) result_.sources = std::move(diffs);
      return false;
    });
  }

  [[nodiscard]] Fingerprint present_fingerprint() const {
    // --trace-rate has no effect on a golden that stores levels.
    return fingerprint_of(prepared_.scene, options_.overrides,
                          store_ == Store::audio ? options_.renderer : output::RendererOptions());
  }

  /// Whether the golden's sound has been edited since Earshot wrote it. If the fingerprint has no
  /// hash of it, a WAV header that Earshot never writes still shows that another program has saved
  /// the file.
  [[nodiscard]] bool is_sound_altered(const AudioDiff& diff) const {
    if (store_ == Store::levels)
      return stored_fingerprint_ && text_hash(golden_.levels) != stored_fingerprint_->levels;
    if (stored_fingerprint_ && !stored_fingerprint_->audio.empty())
      return files::file_sha256(golden_.audio) != stored_fingerprint_->audio;
    if (!stored_fingerprint_ || !diff.is_comparable() || options_.overrides.layout) return false;
    return std::ranges::none_of(audiofile::kEncodings, [&](const auto& encoding) {
      const audiofile::FileFormat format =
          audiofile::format_for(actual_.audio, encoding.value, prepared_.rate(),
                                prepared_.scene.output.device.channel_set());
      return files::begins_with(golden_.audio, audiofile::wav_header(format, diff.expected.frames));
    });
  }

  [[nodiscard]] bool is_trace_altered() const {
    try {
      return stored_fingerprint_ && !stored_fingerprint_->trace.empty() &&
             text_hash(golden_.trace) != stored_fingerprint_->trace;
    } catch (const InputError&) {
      return false;  // it has been reported as missing or damaged
    }
  }

  void warn_of_unreadable_fingerprint() {
    try {
      files::require_readable(golden_.inputs);
      warn(files::shown(golden_.inputs) + " is damaged, so it is passed over");
    } catch (const InputError& error) {
      warn(error.what());
    }
  }

  /// Adds the likely cause of a difference to the findings.
  void explain() {
    std::vector<fs::path> altered;
    if (audio_differs_ && result_.audio && is_sound_altered(*result_.audio))
      altered.push_back(stored_.sound());
    if (trace_differs_ && is_trace_altered()) altered.push_back(golden_.trace);
    if (!stored_fingerprint_ && files::is_there(golden_.inputs)) warn_of_unreadable_fingerprint();
    Blame blame = assign_blame(stored_fingerprint_, present_fingerprint(), altered);
    if (const auto& openal = options_.renderer.openal; openal && blame.cause == "engine") {
      blame.sentences = {fmt::format("the engine differs: {} played the same inputs",
                                     text::printable(openal->name()))};
    } else if (blame.cause == "engine" && audio_differs_ && !trace_differs_) {
      add({"the trace is as expected, so look at timing, fades, resampling or panning"});
    }
    result_.cause = blame.cause;
    // A change that can be named is the most useful finding, so it goes first. That no input has
    // changed is the least useful, so it goes last.
    if (blame.cause != "engine" && blame.cause != "unknown") return lead_with(blame.sentences);
    add(blame.sentences);
    if (options_.renderer.openal && missing_features_.empty()) {
      add(name_known_differences(prepared_, stored_.levels(cancellation_),
                                 levels_ ? *levels_ : measure_levels(actual_.audio, cancellation_),
                                 tolerance_, options_.renderer.execution));
    }
  }

  /// Rewrites the golden if the comparison failed or its fingerprint is out of date. A tolerance
  /// only decides whether the comparison fails. The update then replaces every file that differs at
  /// all.
  void update(const output::Progress& progress) {
    result_.findings.clear();
    result_.excerpt.reset();
    result_.channel.reset();
    result_.sources.clear();
    result_.cause.clear();
    if (levels_) files::write_file(actual_.levels, levels_->text());
    const Fingerprint present = present_fingerprint();
    const StoredGolden rendered = as_golden(actual_, store_, present);
    Result review;
    if (audio_differs_ || trace_differs_ || !is_up_to_date(stored_, present)) {
      if (stored_.exists()) {
        review = review_changes(
            stored_, rendered,
            {prepared_.scene.calls != nullptr, options_.keep_excerpts, &cancellation_});
      }
      const auto last_chance = [&] {
        if (progress) progress(1);
        cancellation_.throw_if_requested();
      };
      for (const fs::path& file : update_golden(stored_, rendered, last_chance))
        add({"wrote " + files::shown(file)});
    }
    if (const auto left = remove_other_store(stored_, prepared_.scene, rendered)) {
      if (left->why_kept.empty()) {
        add({"removed " + files::shown(left->file)});
      } else {
        result_.notes.push_back(
            fmt::format("{} is no part of the golden any more, but stays, as {}",
                        files::shown(left->file), left->why_kept));
      }
    }
    if (result_.findings.empty()) return;
    result_.status = Status::updated;
    add(review.findings);
    if (review.audio) result_.audio = std::move(review.audio);
    result_.excerpt = std::move(review.excerpt);
    result_.channel = std::move(review.channel);
    result_.sources = std::move(review.sources);
  }

  const preflight::PreparedScene& prepared_;
  const VerifyOptions& options_;
  const Cancellation& cancellation_;
  Result& result_;
  Store store_;     ///< audio or levels, as the scene asks
  bool has_trace_;  ///< another OpenAL library gives none
  scene::Tolerance tolerance_;
  files::ScratchFolder scratch_;
  GoldenFiles actual_;                         ///< the new render, in the scratch folder
  std::optional<Levels> levels_;               ///< of the new render, if the scene stores levels
  std::vector<std::string> missing_features_;  ///< what the scene needs and another library lacks
  const StoredGolden stored_;
  const GoldenFiles& golden_;
  const std::optional<Fingerprint>& stored_fingerprint_;
  bool audio_differs_ = false;
  bool trace_differs_ = false;
  bool compared_unequal_ = false;  ///< a comparison ran and failed; not so for a missing file
};

}  // namespace

Result verify_scene(const fs::path& file, const VerifyOptions& options,
                    inputs::SoundLibrary& library, const output::Progress& progress) {
  Result result{file};
  scene::Overrides overrides = options.overrides;
  overrides.keep_meaning = true;  // the canonical JSON, which the fingerprint hashes
  scene::Diagnostics diagnostics(files::shown(file));
  const auto prepared = preflight::prepare(
      scene::read_scene(
          file, overrides, library, diagnostics,
          {.cancellation = options.renderer.execution.cancellation, .named_files = &result.inputs}),
      diagnostics, *options.renderer.execution.cancellation);
  try {
    if (!prepared) throw InputError(std::string(text::trim(diagnostics.text())));
    if (options.expect_only) {
      verify_entries_alone(*prepared, options.renderer, progress, result);
    } else {
      Verification(*prepared, options, result).run(progress);
    }
    if (result.is_good())
      std::ranges::copy(note_hidden_settings(prepared->scene), std::back_inserter(result.notes));
  } catch (const foreign::Unsupported& error) {
    result.status = options.skip_unsupported ? Status::skipped : Status::error;
    result.findings = {error.what()};
  } catch (const InputError& error) {
    result.status = Status::error;
    result.findings = {error.what()};
  }
  if (result.status == Status::skipped) {
    result.warnings.clear();  // they would only repeat the findings
  } else if (prepared) {
    const bool shows_all = options.update || !result.is_good();
    result.warnings.insert(0,
                           shows_all ? diagnostics.text() : warnings_on_expectations(diagnostics));
  }
  return result;
}

}  // namespace earshot::golden
