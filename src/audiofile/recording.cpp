#include "audiofile/recording.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>

#include "audiofile/wav_header.h"
#include "dsp/quantize.h"
#include "files/reading.h"
#include "text/errors.h"

namespace earshot::audiofile {

Recording::Recording(std::filesystem::path path, const FileFormat& format, bool replace)
    : path_(std::move(path)),
      format_(format),
      descriptor_(open(path_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC | (replace ? O_TRUNC : O_EXCL),
                       0666)) {
  if (descriptor_ < 0 && errno == EEXIST) throw files::exists_already(path_);
  if (descriptor_ < 0) throw files::write_failure(path_);
  write({});
}

Recording::~Recording() { close(descriptor_); }

void Recording::put(std::string_view bytes, std::int64_t offset) const {
  while (!bytes.empty()) {
    const ssize_t written = pwrite(descriptor_, bytes.data(), bytes.size(), offset);
    if (written < 0) throw files::write_failure(path_);
    bytes.remove_prefix(written);
    offset += written;
  }
}

void Recording::write(std::span<const float> interleaved) {
  const int bits = bits_of(format_.encoding);
  std::string bytes(reinterpret_cast<const char*>(interleaved.data()), interleaved.size_bytes());
  if (format_.encoding != Encoding::f32) {
    bytes.resize(interleaved.size() * bits / 8);
    dsp::encode(interleaved, bits, true, bytes.data());
  }
  const Frame frames = frames_ + std::ssize(interleaved) / format_.channels.count;
  const std::string header = wav_header(format_, frames, true);
  const std::int64_t offset = frames_ * format_.channels.count * bits / 8;
  if ((offset + bytes.size()) % 2 != 0) bytes += '\0';
  // Samples first, so that the header never promises more than there is.
  put(bytes, std::ssize(header) + offset);
  put(header, 0);
  frames_ = frames;
}

}  // namespace earshot::audiofile
