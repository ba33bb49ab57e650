#include "golden/blame.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "files/reading.h"
#include "golden/value_changes.h"
#include "text/escape.h"

namespace earshot::golden {
namespace {

/// Blames the scene, a file that it reads, or the command line. The cause is empty if none has
/// changed.
Blame blame_inputs(const Fingerprint& recorded, const Fingerprint& present) {
  constexpr std::size_t kMostValuesNamed = 6;
  if (const auto changes = changed_inputs(recorded, present); !changes.empty()) {
    Blame blame{std::ranges::count(changes, kSceneChanged) > 0 ? "scene" : "file"};
    blame.sentences = describe_changes(recorded, present, kMostValuesNamed);
    blame.sentences.push_back(
        fmt::format("{} since the golden was made", fmt::join(changes, " and ")));
    return blame;
  }
  if (recorded.options == present.options) return {};
  return {
      "scene",
      {recorded.options.empty() ? "the options on the command line change the scene's output"
                                : "the golden was made with other options on the command line"}};
}

/// Blames Earshot itself, for a render that differs although no input has changed.
Blame blame_engine(const Fingerprint& recorded, const Fingerprint& present) {
  return {"engine",
          {recorded.has_version()
               ? "the engine changed: all inputs are as they were when the golden was made"
               : "all inputs are as they were, so either the engine differs, or the golden's files "
                 "were altered; it has no hashes of them",
           fmt::format("Earshot {} made the golden, and this is {}; docs/upgrading.md lists each "
                       "corrected result",
                       recorded.shown_version(), present.version)}};
}

}  // namespace

std::vector<std::string> changed_inputs(const Fingerprint& recorded, const Fingerprint& present) {
  const std::map<std::string, std::string> then(recorded.inputs.begin(), recorded.inputs.end());
  const std::map<std::string, std::string> now(present.inputs.begin(), present.inputs.end());
  std::vector<std::string> changes;
  // A subject is "scene", or else a kind of file, a space and the file's name: "sound a.wav".
  for (const auto& [subject, hash] : now) {
    const auto old = then.find(subject);
    if (old != then.end() && old->second == hash) continue;
    if (subject == "scene") {
      changes.emplace_back(kSceneChanged);
    } else if (old != then.end()) {
      const std::size_t space = subject.find(' ');
      changes.push_back(fmt::format("the {} file {} changed", subject.substr(0, space),
                                    text::backticked(subject.substr(space + 1))));
    }
  }
  return changes;
}

Blame assign_blame(const std::optional<Fingerprint>& recorded, const Fingerprint& present,
                   const std::vector<std::filesystem::path>& altered) {
  Blame blame = recorded ? blame_inputs(*recorded, present) : Blame{};
  for (const std::filesystem::path& file : altered) {
    if (blame.cause.empty()) blame.cause = "golden";
    blame.sentences.push_back(fmt::format(
        "the golden was altered: {} is not the file that Earshot wrote; restore it, or rewrite it "
        "with `earshot verify --update`",
        files::shown(file)));
  }
  if (!blame.cause.empty()) return blame;
  if (recorded) return blame_engine(*recorded, present);
  return {"unknown",
          {"the golden has no .inputs file to tell what changed; `earshot verify --update` writes "
           "one"}};
}

}  // namespace earshot::golden
