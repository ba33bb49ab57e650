#include "inputs/resolver.h"

#include <fmt/format.h>

#include <algorithm>

#include "audiofile/wav_header.h"
#include "errors/errors.h"
#include "files/reading.h"
#include "text/escape.h"
#include "text/words.h"

namespace earshot::inputs {
namespace {

/// The samples as they lie in memory, which on a little-endian machine is as in a WAV file.
files::Bytes bytes_of_samples(std::vector<float> samples) {
  const auto size = static_cast<std::int64_t>(samples.size() * sizeof(float));
  return {size, [held = std::move(samples)](std::int64_t offset, std::span<char> out) {
            std::copy_n(reinterpret_cast<const char*>(held.data()) + offset, out.size(),
                        out.begin());
            return std::ssize(out);
          }};
}

}  // namespace

void Resolver::add_file(const std::string& name, std::string contents) {
  in_memory_[name] = files::Bytes(std::move(contents));
  sound_names_.erase(name);
}

void Resolver::add_samples(const std::string& name, std::vector<float> interleaved, int channels,
                           int rate) {
  if (channels < 1 || channels > kMostFileChannels) {
    throw InputError(fmt::format("{} has {} channels, but a sound has from 1 to {}",
                                 files::shown(name), channels, kMostFileChannels));
  }
  if (rate < 1) throw InputError(fmt::format("{} has a rate of {} Hz", files::shown(name), rate));
  if (std::ssize(interleaved) % channels != 0) {
    throw InputError(fmt::format("{} has {}, which do not make whole frames of {} channels",
                                 files::shown(name),
                                 text::count_of(std::ssize(interleaved), "sample"), channels));
  }
  files::Bytes file(audiofile::wav_header({.rate = rate, .channels = {channels, 0}},
                                          std::ssize(interleaved) / channels));
  file += bytes_of_samples(std::move(interleaved));
  in_memory_[name] = std::move(file);
  sound_names_.insert(name);
}

Input Resolver::resolve(const std::string& name, const std::filesystem::path& folder) const {
  if (const auto given = in_memory_.find(name); given != in_memory_.end())
    return {name, given->second};
  if (!is_disk_allowed_) {
    std::vector<std::string_view> names;
    for (const auto& entry : in_memory_) names.push_back(entry.first);
    const auto similar = text::closest(name, names);
    throw files::read_failure(
        name, "no input of this name was given, and reading from disk is turned off" +
                  (similar ? fmt::format("; did you mean {}?", text::backticked(*similar)) : ""));
  }
  if (files::is_there(folder / name)) return Input(folder / name);
  // A scene that was written on Windows may have backslashes between its folders.
  std::string slashed = name;
  std::ranges::replace(slashed, '\\', '/');
  return Input(folder / slashed);
}

}  // namespace earshot::inputs
