#pragma once

#include <span>
#include <string>

#include "audiofile/format.h"
#include "math/frame.h"
#include "platform/file.h"

namespace earshot::audiofile {

/// A WAV file that grows in place and is valid after every write, so a crash loses next to nothing.
/// It becomes RF64 at 4 GiB.
class Recording {
 public:
  /// Throws InputError if the file exists and `replace` is false, and otherwise OutputError.
  Recording(std::filesystem::path path, const FileFormat& format, bool replace);

  /// For floats, it allocates nothing until the file has become RF64.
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
