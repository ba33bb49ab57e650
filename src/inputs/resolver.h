#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "files/bytes.h"
#include "inputs/input.h"

namespace earshot::inputs {

/// Decides what each file name in a scene stands for: bytes that the caller gave under that name,
/// or else a file on disk. Sounds, CSV tracks, SOFA files, convolution responses and files of
/// recorded OpenAL calls all come through it.
///
/// Copies are cheap and share the bytes. A scene keeps the bytes that it needs alive, so it may
/// outlive the resolver. Several threads may call `resolve` at once.
class Resolver {
 public:
  /// Makes `name`, spelled exactly as in the scene, stand for the contents of a file of any format.
  /// Replaces an earlier input of that name.
  void add_file(const std::string& name, std::string contents);

  /// Makes `name` stand for a 32-bit float WAV file, with no channel mask, that holds these frames.
  /// Throws InputError if no such file could have this channel count or rate (Hz). As with a file,
  /// a sample that is NaN or infinite is refused when the sound is read.
  void add_samples(const std::string& name, std::vector<float> interleaved, int channels, int rate);

  /// The names that `add_samples` was given. A scene may use them as it does those of its `sounds`.
  [[nodiscard]] const std::set<std::string>& sound_names() const { return sound_names_; }

  /// Makes it an error to read any name that was not added. The default HRTF is still found.
  void forbid_disk() { is_disk_allowed_ = false; }

  /// The input that `name` stands for. A path on disk is relative to `folder`. Nothing is opened
  /// yet, so a missing file is reported when the input is read. Throws InputError if `name` was not
  /// added and the disk is forbidden.
  [[nodiscard]] Input resolve(const std::string& name, const std::filesystem::path& folder) const;

 private:
  std::map<std::string, files::Bytes> in_memory_;
  std::set<std::string> sound_names_;
  bool is_disk_allowed_ = true;
};

}  // namespace earshot::inputs
