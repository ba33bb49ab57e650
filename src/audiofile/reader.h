#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "audiofile/decoder.h"

namespace earshot::audiofile {

/// Reads a sound file of any format that libsndfile or libmpg123 decodes, a block at a time, with a
/// full scale of 1. The parts of a chained Ogg file or of concatenated MP3s are read in turn.
/// Failures throw InputError with the file's name and the cause.
class Reader {
 public:
  explicit Reader(const files::NamedBytes& file);

  [[nodiscard]] int rate() const { return stream_.rate; }
  [[nodiscard]] int channels() const { return stream_.channels; }
  [[nodiscard]] const Labels& labels() const { return stream_.labels; }

  /// Whether `seek` can be used, and gives exactly the samples that reading from the start gives.
  [[nodiscard]] bool seeks_exactly() const { return stream_.seeks_exactly; }
  void seek(Frame frame);

  /// Fills `interleaved`, or less of it at the end of the file, and returns the number of frames
  /// read. A sample that is NaN or infinite is an error.
  Frame read(std::span<float> interleaved);
  Frame read(std::span<double> interleaved);

  /// After reading to the end: a warning if the file was truncated or damaged.
  [[nodiscard]] std::optional<std::string> truncation() const;

 private:
  void open(const Bytes& file);
  Decoder::Stream open_part();
  void open_next_part();
  template <class Sample>
  Frame read_parts(std::span<Sample> interleaved);
  /// Runs `work`, and adds the file's name to any InputError that it throws.
  template <class Work>
  auto naming_file(const Work& work) const;

  std::filesystem::path name_;
  bool is_regular_file_;  ///< whether `name_` is the path of a file on disk with the same bytes
  std::vector<Part> parts_;
  std::size_t part_ = 0;
  /// For the current part; null if that is truncated before any sound.
  std::unique_ptr<Decoder> decoder_;
  Decoder::Stream stream_;
  Loss loss_ = Loss::none;
  Frame position_ = 0;
};

/// Throws InputError if no sound file begins with these bytes.
void require_sound_beginning(const Bytes& beginning);

}  // namespace earshot::audiofile
