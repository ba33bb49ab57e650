#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "audiofile/sndfile_handle.h"
#include "math/frame.h"

namespace earshot::audiofile {

/// Streams the frames of any file that libsndfile reads, with a full scale of 1.
/// Failures throw InputError with the file's name and the cause.
class Reader {
 public:
  explicit Reader(const std::filesystem::path& path);

  [[nodiscard]] int rate() const { return rate_; }
  [[nodiscard]] int channels() const { return channels_; }

  /// The role of each channel, as a bit of sound::Role; empty if the file does not say.
  [[nodiscard]] std::vector<std::uint32_t> roles() const;

  /// Whether `seek` gives exactly the samples that reading from the start gives.
  [[nodiscard]] bool seeks_exactly() const;
  void seek(Frame frame);

  /// Fills `interleaved` as far as the file goes, and returns the frames read. All are finite.
  Frame read(std::span<float> interleaved);
  Frame read(std::span<double> interleaved);

  /// Once the file has been read to its end: a sentence if it was shorter than its header says.
  [[nodiscard]] std::optional<std::string> truncation() const;

 private:
  template <class Sample>
  Frame checked(std::span<Sample> interleaved, Frame frames);
  [[noreturn]] void fail(std::string_view cause) const;

  std::filesystem::path path_;
  SndfileHandle file_;
  int format_ = 0;
  bool seekable_ = false;
  int rate_ = 0;
  int channels_ = 0;
  std::optional<Frame> promised_frames_;
  bool cut_short_ = false;
  Frame position_ = 0;
};

}  // namespace earshot::audiofile
