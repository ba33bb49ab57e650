#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "audiofile/format.h"
#include "audiofile/sndfile_handle.h"
#include "files/output_group.h"
#include "math/frame.h"
#include "math/random.h"

namespace earshot::audiofile {

/// Measurements of the samples that were written.
struct Levels {
  float peak = 0;            ///< before any rounding; full scale is 1
  std::int64_t clipped = 0;  ///< samples beyond an integer format's range
};

/// Writes a sound file of known length, a block at a time. The same frames always give the same
/// bytes. The file appears under its name only when it is committed. Failures throw OutputError,
/// and leave any existing file as it was.
class Writer {
 public:
  /// The caller must then write exactly `frames` frames.
  Writer(const std::filesystem::path& path, const FileFormat& format, Frame frames);
  ~Writer();
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;

  void write(std::span<const float> interleaved);

  /// Completes and flushes the file, after which only `commit` itself can fail.
  void finish();

  /// Finishes the file, if that has not been done, and moves it into place.
  void commit();

  /// Like `commit`, but the file moves into place when `group` commits, together with the others.
  void join(files::OutputGroup& group);

  [[nodiscard]] const Levels& levels() const { return levels_; }

 private:
  struct FlacOutput;

  void open_flac();
  /// Throws if a write of the FLAC encoder has failed.
  void check_flac_output() const;
  void write_wav(const void* words, std::size_t count);

  FileFormat format_;
  files::OutputFile file_;
  std::unique_ptr<FlacOutput> flac_output_;
  SndfileHandle flac_;
  bool needs_padding_;  ///< whether the WAV data has an odd size, and so must end with a zero byte
  std::optional<Random> dither_;
  Levels levels_;
  std::vector<std::int32_t> integers_;
  std::string packed_;
};

}  // namespace earshot::audiofile
