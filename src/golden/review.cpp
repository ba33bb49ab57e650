#include "golden/review.h"

#include <fmt/format.h>

#include "golden/blame.h"
#include "golden/label_changes.h"
#include "golden/numbers.h"
#include "golden/source_changes.h"
#include "golden/value_changes.h"
#include "text/escape.h"

namespace earshot::golden {
namespace {

using Sentences = std::vector<std::string>;

constexpr std::size_t kMostSourcesDrawn = 10;

/// A fingerprint records what a golden was made from. The general sentence that the scene changed
/// is left out if the changed values can be named.
Sentences describe_input_changes(const Fingerprint& before, const Fingerprint& after) {
  Sentences sentences = describe_changes(before, after, SIZE_MAX);
  const bool names_values = !sentences.empty();
  for (std::string& change : changed_inputs(before, after)) {
    if (!names_values || change != kSceneChanged) sentences.push_back(std::move(change));
  }
  if (before.options != after.options)
    sentences.emplace_back("the options on the command line changed");
  return sentences;
}

std::string describe_level_change(const AudioDiff& diff) {
  if (!diff.worst_level) {
    return fmt::format("the mix changed, but each 20 ms of it is under {} dBFS", kQuietestDb);
  }
  const auto& [frame, channel, before_db, after_db] = *diff.worst_level;
  if (before_db == after_db) return "the mix: other samples, at the same levels";
  const std::string place = fmt::format("at {:.3f} s in channel {}",
                                        static_cast<double>(frame) / diff.expected.rate, channel);
  if (after_db == kSilenceDb)
    return fmt::format("the mix: silent {}, where it was at {:.2f} dBFS", place, before_db);
  if (before_db == kSilenceDb)
    return fmt::format("the mix: {:.2f} dBFS {}, where it was silent", after_db, place);
  return fmt::format("the mix: {}, {}: was {:.2f} dBFS, is {:.2f} dBFS",
                     louder_or_quieter(after_db - before_db), place, before_db, after_db);
}

Sentences describe_mix_changes(const AudioDiff& diff) {
  const AudioShape& was = diff.expected;
  const AudioShape& is = diff.actual;
  Sentences sentences;
  if (was.rate != is.rate) {
    sentences.push_back(fmt::format("the sample rate was {} Hz, is {} Hz", was.rate, is.rate));
  } else if (was.frames != is.frames) {
    const auto [old_text, new_text] = told_apart(static_cast<double>(was.frames) / was.rate,
                                                 static_cast<double>(is.frames) / is.rate);
    sentences.push_back(fmt::format("the length was {} s, is {} s", old_text, new_text));
  }
  if (was.channels != is.channels) {
    sentences.push_back(
        fmt::format("the number of channels was {}, is {}", was.channels, is.channels));
  }
  if (diff.is_comparable()) sentences.push_back(describe_level_change(diff));
  if (!diff.pattern.empty()) sentences.push_back(diff.pattern);
  return sentences;
}

/// The steps of one review, which fill in one Result.
class Review {
 public:
  Review(const StoredGolden& before, const StoredGolden& after, const ReviewOptions& options)
      : before_(before), after_(after), options_(options), cancellation_(*options.cancellation) {}

  Result run() {
    const bool has_fingerprints = before_.fingerprint && after_.fingerprint;
    if (has_fingerprints) add(describe_input_changes(*before_.fingerprint, *after_.fingerprint));
    const bool inputs_changed = !result_.findings.empty();
    // The mix comes first, because its sample rate decides how the traces are compared.
    const Sentences mix = unless_unreadable("the sound", &Review::compare_mixes);
    const Sentences sources = unless_unreadable("the sources' gains", &Review::compare_sources);
    if (!inputs_changed && (!mix.empty() || !sources.empty()))
      add({has_fingerprints ? describe_unchanged_inputs()
                            : "without both .inputs files, the values that changed are not known"});
    if (before_.store != after_.store) {
      add({fmt::format("the golden stored {}, and stores {}",
                       text::name_in(scene::kStores, before_.store),
                       text::name_in(scene::kStores, after_.store))});
    }
    add(sources);
    add(mix);
    if (mix.empty() && !result_.findings.empty()) add({"the sound is the same, bit for bit"});
    return std::move(result_);
  }

 private:
  void add(const Sentences& sentences) {
    result_.findings.insert(result_.findings.end(), sentences.begin(), sentences.end());
  }

  // Runs `compare`. If a file cannot be read, it returns a sentence that says so.
  Sentences unless_unreadable(std::string_view subject, Sentences (Review::*compare)()) {
    try {
      return (this->*compare)();
    } catch (const InputError& error) {
      return {
          fmt::format("{} may have changed, and cannot be compared: {}", subject, error.what())};
    }
  }

  [[nodiscard]] std::string describe_unchanged_inputs() const {
    const std::string was = before_.fingerprint->shown_version();
    const std::string is = after_.fingerprint->shown_version();
    if (was == is) return "no input changed";
    return fmt::format("no input changed; the version of Earshot was {}, is {}", was, is);
  }

  Sentences compare_mixes() {
    const bool stores_audio =
        before_.store == scene::Store::audio && after_.store == scene::Store::audio;
    if (before_.audio_hash() == after_.audio_hash()) return {};
    if (stores_audio) {
      const AudioDiff diff = compare_audio(before_.sound(), after_.sound(), cancellation_);
      if (diff.damage) throw InputError(*diff.damage);
      if (diff.is_within({})) return {};  // only the files' headers differ
      if (options_.keep_excerpts)
        result_.excerpt = cut_excerpt(before_.sound(), after_.sound(), diff, cancellation_);
      result_.audio = diff;
    } else {
      const Levels was = before_.levels(cancellation_);
      const Levels is = after_.levels(cancellation_);
      result_.audio = compare_levels(was, is);
      if (options_.keep_excerpts) result_.channel = worst_channel_of(was, is, *result_.audio);
    }
    return describe_mix_changes(*result_.audio);
  }

  /// Whether the two traces were made at the same instants.
  [[nodiscard]] bool share_instants() const {
    const bool options_differ = before_.fingerprint && after_.fingerprint &&
                                before_.fingerprint->options != after_.fingerprint->options;
    const bool rates_differ =
        result_.audio && result_.audio->expected.rate != result_.audio->actual.rate;
    return before_.store == after_.store && !options_differ && !rates_differ;
  }

  Sentences compare_sources() {
    const auto& old_file = before_.files.trace;
    const auto& new_file = after_.files.trace;
    if (const std::string hash = content_hash(old_file);
        !hash.empty() && hash == content_hash(new_file))
      return {};
    StoredTrace was = read_trace(old_file, cancellation_);
    StoredTrace is = read_trace(new_file, cancellation_);
    if (options_.is_take) renumber_like(is, was);
    if (!share_instants()) keep_common_instants(was, is);
    Sentences sentences;
    for (SourceDiff& diff : find_source_changes(std::move(was), std::move(is))) {
      sentences.push_back(diff.sentence);
      if (options_.keep_excerpts && result_.sources.size() < kMostSourcesDrawn)
        result_.sources.push_back(std::move(diff));
    }
    if (auto labels = describe_label_changes(old_file, new_file, cancellation_))
      sentences.push_back(std::move(*labels));
    return sentences;
  }

  const StoredGolden& before_;
  const StoredGolden& after_;
  const ReviewOptions& options_;
  const Cancellation& cancellation_;
  Result result_;
};

}  // namespace

Result review_changes(const StoredGolden& before, const StoredGolden& after,
                      const ReviewOptions& options) {
  return Review(before, after, options).run();
}

}  // namespace earshot::golden
