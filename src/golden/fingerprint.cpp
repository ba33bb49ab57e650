#include "golden/fingerprint.h"

#include <fmt/format.h>

#include <map>
#include <sstream>

#include "files/digest.h"
#include "files/reading.h"
#include "scene/limits.h"
#include "text/escape.h"

namespace earshot::golden {
namespace {

constexpr std::string_view kHeader = "earshot-inputs 1\n";
constexpr std::string_view kScene = "scene";
constexpr std::string_view kSound = "sound ";
constexpr std::string_view kTrack = "track ";

/// The hash of each "scene", "sound PATH" and "track PATH".
std::map<std::string, std::string> parse(const std::string& fingerprint) {
  std::map<std::string, std::string> hashes;
  std::istringstream lines(fingerprint.substr(kHeader.size()));
  std::string hash;
  for (std::string subject; std::getline(lines >> hash >> std::ws, subject);)
    hashes[subject] = hash;
  return hashes;
}

}  // namespace

std::string fingerprint_of(const scene::Scene& scene) {
  std::string text = fmt::format("{}{} {}\n", kHeader, files::sha256(scene.meaning), kScene);
  for (const scene::Input& input : scene.inputs) {
    // A checkout may change the line ends of a text file.
    const std::string hash = input.is_track
                                 ? files::sha256(files::read_text(input.path, scene::kMaxCsvBytes))
                                 : files::file_sha256(input.path);
    text += fmt::format("{} {}{}\n", hash, input.is_track ? kTrack : kSound, input.spelling);
  }
  return text;
}

Blame assign_blame(const std::string& recorded, const std::string& present) {
  if (!recorded.starts_with(kHeader)) {
    return {"unknown",
            "the golden has no .inputs file to tell what changed; `earshot verify --update` writes "
            "one"};
  }
  const auto then = parse(recorded);
  bool scene_changed = false;
  std::vector<std::string> changes;
  for (const auto& [subject, hash] : parse(present)) {
    const auto old = then.find(subject);
    if (old != then.end() && old->second == hash) continue;
    if (subject == kScene) {
      scene_changed = true;
      changes.emplace_back("the scene changed");
    } else if (old != then.end()) {
      changes.push_back(fmt::format("the {}file {} changed", subject.substr(0, kSound.size()),
                                    text::backticked(subject.substr(kSound.size()))));
    }
  }
  if (changes.empty())
    return {"engine", "the engine changed: all inputs are as they were when the golden was made"};
  return {scene_changed ? "scene" : "file",
          fmt::format("{} since the golden was made", fmt::join(changes, " and "))};
}

}  // namespace earshot::golden
