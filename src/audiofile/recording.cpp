#include "audiofile/recording.h"

#include <system_error>
#include <utility>

#include "audiofile/bytes.h"
#include "audiofile/wav_header.h"
#include "dsp/quantize.h"
#include "errors/errors.h"
#include "files/output_file.h"
#include "files/reading.h"

namespace earshot::audiofile {

Recording::Recording(std::filesystem::path path, const FileFormat& format, bool replace)
    : path_(std::move(path)), format_(format), header_(wav_header(format, 0, /*may_grow=*/true)) {
  using Mode = platform::File::Mode;
  std::error_code error;
  file_ = platform::File::open(path_, replace ? Mode::create_or_truncate : Mode::create_new, error);
  if (error == std::errc::file_exists) throw files::exists_already(path_);
  if (error) throw files::write_failure(path_, error);
  write({});  // writes the header, so that the file is valid from the start
}

void Recording::put(std::string_view bytes, std::int64_t offset) const {
  if (const std::error_code error = file_.write_at(offset, bytes))
    throw files::write_failure(path_, error);
}

void Recording::update_header(Frame frames, std::int64_t data_bytes) {
  // The RIFF chunk's size leaves out its own 8 bytes of name and size, and includes any padding.
  const std::int64_t riff_bytes = std::ssize(header_) - 8 + data_bytes + data_bytes % 2;
  if (header_.starts_with("RIFF") && riff_bytes < 0xFFFFFFFF) {
    // Only two fields change: the size of the RIFF chunk, and that of the data chunk.
    header_.replace(4, 4, bytes_of(riff_bytes, 4, Endian::little));
    header_.replace(header_.size() - 4, 4, bytes_of(data_bytes, 4, Endian::little));
  } else {
    header_ = wav_header(format_, frames, /*may_grow=*/true);
  }
  put(header_, 0);
}

void Recording::write(std::span<const float> interleaved) {
  const int bits = bits_of(format_.encoding);
  const std::int64_t frame_bytes = format_.channels.count * bits / 8;
  const Frame frames = frames_ + std::ssize(interleaved) / format_.channels.count;
  std::string_view bytes(reinterpret_cast<const char*>(interleaved.data()),
                         interleaved.size_bytes());
  std::string integers;
  if (format_.encoding != Encoding::f32) {
    // Data of an odd size ends with a zero byte of padding, which the next write overwrites.
    integers.resize(interleaved.size() * bits / 8 + frames * frame_bytes % 2);
    dsp::encode(interleaved, bits, /*is_signed=*/true, integers.data());
    bytes = integers;
  }
  // Write the samples first, so that the header never claims more than the file holds.
  put(bytes, std::ssize(header_) + frames_ * frame_bytes);
  update_header(frames, frames * frame_bytes);
  frames_ = frames;
}

}  // namespace earshot::audiofile
