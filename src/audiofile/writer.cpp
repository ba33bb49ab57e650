// WAV and RF64 files are written directly, after a header from wav_header. FLAC files are encoded
// by libsndfile.

#include "audiofile/writer.h"

#include <sndfile.h>

#include <algorithm>
#include <bit>
#include <cstdio>
#include <system_error>
#include <utility>

#include "audiofile/wav_header.h"
#include "dsp/quantize.h"

namespace earshot::audiofile {

static_assert(std::endian::native == std::endian::little, "samples are written as they are held");

void CloseSndfile::operator()(SNDFILE* file) const { sf_close(file); }

/// Carries the bytes of libsndfile's FLAC encoder to the file. It keeps the first failure, because
/// libsndfile does not report one that happens in the last block.
struct Writer::FlacOutput {
  explicit FlacOutput(const platform::File& to) : file(&to) {
    // Asking for the size fails for a pipe, which cannot seek.
    std::error_code is_pipe;
    file->size(is_pipe);
    can_seek = !is_pipe;
  }

  sf_count_t seek(sf_count_t offset, int whence) {
    return position = offset + (whence == SEEK_SET ? 0 : whence == SEEK_CUR ? position : length);
  }

  sf_count_t write(std::string_view bytes) {
    if (!error) error = can_seek ? file->write_at(position, bytes) : file->write(bytes);
    if (error) return 0;
    position += std::ssize(bytes);
    length = std::max(length, position);
    return std::ssize(bytes);
  }

  static FlacOutput& of(void* user_data) { return *static_cast<FlacOutput*>(user_data); }

  const platform::File* file;
  bool can_seek;
  sf_count_t position = 0;  ///< in bytes, as is `length`
  sf_count_t length = 0;
  std::error_code error;
};

Writer::~Writer() = default;

Writer::Writer(const std::filesystem::path& path, const FileFormat& format, Frame frames)
    : format_(format),
      file_(path),
      needs_padding_(format.container != Container::flac &&
                     frames * format.channels.count * bits_of(format.encoding) / 8 % 2 != 0) {
  if (format.dither_seed) dither_.emplace(*format.dither_seed);
  if (format.container == Container::flac) {
    open_flac();
  } else {
    file_.write(wav_header(format, frames));
  }
}

void Writer::open_flac() {
  const int depth = format_.encoding == Encoding::s16 ? SF_FORMAT_PCM_16 : SF_FORMAT_PCM_24;
  SF_INFO info{.samplerate = format_.rate,
               .channels = format_.channels.count,
               .format = SF_FORMAT_FLAC | depth};
  SF_VIRTUAL_IO io{};
  io.get_filelen = [](void* output) { return FlacOutput::of(output).length; };
  io.seek = [](sf_count_t offset, int whence, void* output) {
    return FlacOutput::of(output).seek(offset, whence);
  };
  io.write = [](const void* bytes, sf_count_t count, void* output) {
    return FlacOutput::of(output).write(std::string_view(static_cast<const char*>(bytes), count));
  };
  io.tell = [](void* output) { return FlacOutput::of(output).position; };
  flac_output_ = std::make_unique<FlacOutput>(file_.unbuffered());
  flac_.reset(sf_open_virtual(&io, SFM_WRITE, &info, flac_output_.get()));
  if (!flac_) file_.fail(sf_strerror(nullptr));
  // Write the header at once, or a file with no frames would get none.
  sf_command(flac_.get(), SFC_UPDATE_HEADER_NOW, nullptr, 0);
  check_flac_output();
  if (sf_error(flac_.get()) != SF_ERR_NO_ERROR) file_.fail(sf_strerror(flac_.get()));
}

void Writer::check_flac_output() const {
  if (flac_output_->error) file_.fail(flac_output_->error.message());
}

void Writer::write(std::span<const float> interleaved) {
  levels_.peak = std::max(levels_.peak, dsp::peak_of(interleaved));
  if (format_.encoding == Encoding::f32) return write_wav(interleaved.data(), interleaved.size());
  integers_.resize(interleaved.size());
  levels_.clipped += dsp::quantize(interleaved, bits_of(format_.encoding), integers_.data(),
                                   dither_ ? &*dither_ : nullptr);
  if (!flac_) return write_wav(integers_.data(), integers_.size());
  const sf_count_t written = sf_write_int(flac_.get(), integers_.data(), std::ssize(integers_));
  check_flac_output();
  if (written != std::ssize(integers_)) file_.fail(sf_strerror(flac_.get()));
}

/// Writes 32-bit samples, keeping only as many of their top bytes as the encoding has.
void Writer::write_wav(const void* words, std::size_t count) {
  const std::string_view bytes(static_cast<const char*>(words), count * 4);
  const std::size_t kept = bits_of(format_.encoding) / 8;
  if (kept == 4) return file_.write(bytes);
  packed_.resize(count * kept);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t k = 0; k < kept; ++k) packed_[i * kept + k] = bytes[i * 4 + 4 - kept + k];
  }
  file_.write(packed_);
}

void Writer::finish() {
  if (flac_) {
    const int error = sf_close(flac_.release());
    check_flac_output();
    if (error != 0) file_.fail(sf_error_number(error));
  } else if (std::exchange(needs_padding_, false)) {
    file_.write(std::string(1, '\0'));
  }
  file_.flush();
}

void Writer::commit() {
  finish();
  file_.commit();
}

void Writer::join(files::OutputGroup& group) {
  finish();
  group.add(std::move(file_));
}

}  // namespace earshot::audiofile
