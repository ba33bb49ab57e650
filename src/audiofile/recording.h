#pragma once

#include <span>
#include <string>

#include "audiofile/format.h"
#include "math/frame.h"
#include "platform/file.h"

namespace earshot::audiofile {

/// Writes a WAV file of unknown length, for recording live output. The file grows in place and is
/// valid after every write, so a crash loses almost nothing. It becomes RF64 at 4 GiB.
class Recording {
 public:
  /// Throws InputError if the file exists and `replace` is false, and OutputError for other
  /// failures.
  Recording(std::filesystem::path path, const FileFormat& format, bool replace);

  /// Appends frames. With the f32 encoding, it does not allocate until the file has become RF64.
  void write(std::span<const float> interleaved);

  [[nodiscard]] Frame frames() const { return frames_; }

 private:
  void put(std::string_view bytes, std::int64_t offset) const;

  void update_header(Frame frames, std::int64_t data_bytes);

  std::filesystem::path path_;
  FileFormat format_;
  std::string header_;
  platform::File file_;
  Frame frames_ = 0;
};

}  // namespace earshot::audiofile
