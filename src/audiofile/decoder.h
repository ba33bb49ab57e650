#pragma once

#include <memory>
#include <optional>

#include "audiofile/bytes.h"
#include "audiofile/labels.h"
#include "audiofile/loop_tags.h"
#include "math/frame.h"

/// The interface between Reader and the decoding libraries. Failures throw InputError with only the
/// cause, to which Reader adds the file's name.
namespace earshot::audiofile {

/// Where sound is missing from a truncated or damaged file.
enum class Loss { none, end, middle };

/// One separately decodable stream of a file. Most files have one; a chained Ogg file or
/// concatenated MP3s have several.
struct Part {
  Bytes bytes;
  bool is_mpeg = false;
  bool is_whole_file = false;  ///< whether `bytes` are the whole file, unmodified
  Loss loss = Loss::none;      ///< as far as the container's structure shows
  // Metadata that libsndfile does not read:
  std::optional<Labels> labels;        ///< if set, replaces all the labels that libsndfile finds
  std::vector<std::uint32_t> roles{};  ///< if not empty, replaces only Labels::roles
  LoopTags loop_tags{};
};

/// Decodes one Part to interleaved frames, with a full scale of 1.
class Decoder {
 public:
  /// The properties of the decoded sound.
  struct Stream {
    int rate = 0;
    int channels = 0;
    Labels labels;
    /// Whether seeking gives the same samples as reading from the start.
    bool seeks_exactly = false;
    bool is_mpeg = false;
  };

  virtual ~Decoder() = default;

  [[nodiscard]] virtual Stream stream() const = 0;

  /// Fills `interleaved`, or less of it at the end of the part. Returns the number of frames read.
  virtual Frame read(std::span<float> interleaved) = 0;
  virtual Frame read(std::span<double> interleaved) = 0;

  /// May be called only if the stream `seeks_exactly`.
  virtual void seek(Frame /*frame*/) {}

  /// After `read` has reached the end: whether the stream ended before it should have.
  [[nodiscard]] virtual bool ended_early() const = 0;

  /// The number of damaged frames that are replaced by silence. It is 0 until `read` meets the
  /// first.
  [[nodiscard]] virtual Frame frames_silenced() const { return 0; }
};

}  // namespace earshot::audiofile
