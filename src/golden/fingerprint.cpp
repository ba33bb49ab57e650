#include "golden/fingerprint.h"

#include <fmt/format.h>

#include <sstream>

#include "files/digest.h"
#include "files/reading.h"
#include "golden/stored_trace.h"
#include "inputs/input.h"
#include "scene/limits.h"
#include "text/escape.h"

namespace earshot::golden {
namespace {

/// The file's first line. Each later line is a value, a space, and the value's subject. Every
/// version of Earshot skips subjects that it does not know, so a new subject needs no new format
/// number.
constexpr std::string_view kHeader = "earshot-inputs 1\n";

constexpr auto kInputKinds = std::to_array<text::Named<scene::Input::Kind>>({
    {"sound", scene::Input::Kind::sound},
    {"track", scene::Input::Kind::track},
    {"calls", scene::Input::Kind::calls},
});

/// The subjects whose value is one string member of Fingerprint.
constexpr auto kNotes = std::to_array<text::Named<std::string Fingerprint::*>>({
    {"options", &Fingerprint::options},
    {"version", &Fingerprint::version},
    {"audio", &Fingerprint::audio},
    {"levels", &Fingerprint::levels},
    {"trace", &Fingerprint::trace},
});

/// A line's first space ends its value, so a value must have none. The scene's values are JSON,
/// where spaces occur only in strings. They are written as this JSON escape.
constexpr std::string_view kSpelledSpace = "\\u0020";
constexpr std::string_view kValueSubject = "value ";

std::string replaced(std::string text, std::string_view old, std::string_view with) {
  for (std::size_t at = 0; (at = text.find(old, at)) != std::string::npos; at += with.size())
    text.replace(at, old.size(), with);
  return text;
}

std::string options_hash(const scene::Overrides& overrides, double trace_rate) {
  const bool has_own_rate = trace_rate != output::RendererOptions().trace_rate;
  if (!overrides.changes_output() && !has_own_rate) return "";
  std::string words;
  if (overrides.rate) words += fmt::format(" rate {}", *overrides.rate);
  if (overrides.layout) words += fmt::format(" layout {}", scene::name_of(*overrides.layout));
  if (overrides.encoding)
    words += fmt::format(" format {}", text::name_in(audiofile::kEncodings, *overrides.encoding));
  if (overrides.duration) words += fmt::format(" duration {}", *overrides.duration);
  if (overrides.resampler)
    words += fmt::format(" resampler {}", text::name_in(scene::kResamplers, *overrides.resampler));
  // The HRTF file may be missing, as only a binaural layout reads it.
  if (files::is_there(overrides.hrtf)) words += " hrtf " + files::file_sha256(overrides.hrtf);
  if (has_own_rate) words += fmt::format(" trace-rate {}", trace_rate);
  return files::sha256(words);
}

}  // namespace

std::string Fingerprint::shown_version() const {
  return has_version() ? text::printable(version) : "0.1.0";
}

std::string Fingerprint::text() const {
  std::string lines(kHeader);
  for (const auto& [subject, hash] : inputs) lines += fmt::format("{} {}\n", hash, subject);
  for (const auto& [subject, member] : kNotes) {
    if (!(this->*member).empty()) lines += fmt::format("{} {}\n", this->*member, subject);
  }
  for (const auto& [path, value] : values)
    lines += fmt::format("{} {}{}\n", replaced(value, " ", kSpelledSpace), kValueSubject, path);
  return lines;
}

Fingerprint fingerprint_of(const scene::Scene& scene, const scene::Overrides& overrides,
                           const output::RendererOptions& rendering) {
  Fingerprint fingerprint{{{"scene", files::sha256(scene.meaning)}},
                          options_hash(overrides, rendering.trace_rate),
                          EARSHOT_VERSION};
  fingerprint.values = scene.values;
  for (const scene::Input& input : scene.inputs) {
    // A track is hashed as text, because a checkout may change its line ends. A take's calls are
    // text too, but too long to hold in memory, so they are hashed as bytes.
    fingerprint.inputs.emplace_back(
        fmt::format("{} {}", text::name_in(kInputKinds, input.kind), input.spelling),
        input.kind == scene::Input::Kind::track
            ? files::sha256(inputs::Input(input.path).read_text(scene::kMaxCsvBytes))
            : files::file_sha256(input.path));
  }
  return fingerprint;
}

std::string text_hash(const std::filesystem::path& path) {
  return files::sha256(read_golden_text(path));
}

std::optional<Fingerprint> read_fingerprint(const std::filesystem::path& path) {
  std::string whole;
  try {
    whole = files::read_text(path, scene::kMaxSceneBytes);
  } catch (const InputError&) {
    return std::nullopt;
  }
  if (!whole.starts_with(kHeader)) return std::nullopt;
  Fingerprint fingerprint;
  std::istringstream lines(whole.substr(kHeader.size()));
  std::string value;
  for (std::string subject; std::getline(lines >> value >> std::ws, subject);) {
    if (const auto* note = text::find_named(kNotes, subject)) {
      fingerprint.*note->value = value;
    } else if (subject.starts_with(kValueSubject)) {
      fingerprint.values[subject.substr(kValueSubject.size())] =
          replaced(value, kSpelledSpace, " ");
    } else if (subject == "scene" ||
               text::find_named(kInputKinds, subject.substr(0, subject.find(' '))) != nullptr) {
      fingerprint.inputs.emplace_back(subject, value);
    }
  }
  return fingerprint;
}

}  // namespace earshot::golden
