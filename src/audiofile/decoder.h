#pragma once

#include <memory>
#include <optional>

#include "audiofile/bytes.h"
#include "audiofile/labels.h"
#include "audiofile/loop_tags.h"
#include "math/frame.h"

/// What lies behind Reader. Failures throw InputError with the cause alone.
namespace earshot::audiofile {

enum class Loss { none, end, middle };

/// One stream of a file. Most files are one; chained Oggs and joined MP3s have several.
struct Part {
  Bytes bytes;
  bool is_mpeg = false;
  bool is_whole_file = false;  ///< whether `bytes` are the file's, untouched
  Loss loss = Loss::none;      ///< as far as the container shows it
  // What libsndfile does not read:
  std::optional<Labels> labels;        ///< in place of all that it finds
  std::vector<std::uint32_t> roles{};  ///< in place of those alone
  LoopTags loop_tags{};
};

/// Turns one Part into frames, with a full scale of 1.
class Decoder {
 public:
  struct Stream {
    int rate = 0;
    int channels = 0;
    Labels labels;
    bool seeks_exactly = false;
    bool is_mpeg = false;
  };

  virtual ~Decoder() = default;

  [[nodiscard]] virtual Stream stream() const = 0;

  /// Fill `interleaved` as far as the part goes, and return the frames read.
  virtual Frame read(std::span<float> interleaved) = 0;
  virtual Frame read(std::span<double> interleaved) = 0;

  /// Only where the stream `seeks_exactly`.
  virtual void seek(Frame /*frame*/) {}

  /// Once `read` has come to the end: whether that was too soon.
  [[nodiscard]] virtual bool ended_early() const = 0;

  /// How many frames are damaged and read as silence, once `read` has met any of them.
  [[nodiscard]] virtual Frame frames_silenced() const { return 0; }
};

}  // namespace earshot::audiofile
