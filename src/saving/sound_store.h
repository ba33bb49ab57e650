#pragma once

#include <array>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>

#include "al/callback_stream.h"
#include "audiofile/recording.h"

namespace earshot::saving {

/// Writes a take's sounds into a folder. A buffer of its own gets a file of its own, and the
/// buffers of a stream are joined in one. A sound that comes again is not written again, unless it
/// is a stream's buffer from long ago. Failures throw OutputError.
class SoundStore {
 public:
  using Sound = std::shared_ptr<const sound::Samples>;

  explicit SoundStore(std::filesystem::path folder) : folder_(std::move(folder)) {}
  ~SoundStore();
  SoundStore(const SoundStore&) = delete;
  SoundStore& operator=(const SoundStore&) = delete;

  /// The JSON by which a call names the sound. `stream` is the source that queued it, if any did.
  std::string store(const Sound& sound, al::SourceName stream);

  /// Writes what callback buffers have fetched.
  void catch_up();

 private:
  static constexpr std::size_t kFewestToSweep = 1024;

  struct Stream {
    int number = 0;  ///< in its file's name
    std::unique_ptr<audiofile::Recording> file;
  };

  struct Callback {
    std::shared_ptr<const al::CallbackStream> source;
    Stream stream;
    int channels;
  };

  struct Stored {
    std::weak_ptr<const sound::Samples> sound;
    std::string json;
  };

  /// The first hexadecimal digits of a hash of a sound's format and samples.
  using Hash = std::array<char, 24>;

  /// Where a stream's buffer was written.
  struct Part {
    int stream;
    Frame begin;
  };

  std::string store_samples(const sound::Samples& sound, al::SourceName source);
  Part append(const sound::Samples& sound, Stream& stream, audiofile::Encoding encoding);
  [[nodiscard]] std::optional<Part> find_part(const Hash& hash) const;
  void remember_part(const Hash& hash, const Part& part);
  std::unique_ptr<audiofile::Recording> open(const std::string& name, const sound::Samples& sound,
                                             audiofile::Encoding encoding);
  Stream open_stream(const sound::Samples& sound, audiofile::Encoding encoding);
  [[nodiscard]] std::string json_of(const std::string& name, const sound::Samples& sound,
                                    std::optional<Frame> first_frame = {}) const;

  std::filesystem::path folder_;
  std::unordered_map<const sound::Samples*, Stored> by_address_;
  std::size_t sweep_at_ = kFewestToSweep;  ///< the size at which those that are gone are forgotten
  /// A stream may never end, so only the parts that were last used are remembered. When the recent
  /// ones are too many, they take the place of the older.
  std::map<Hash, Part> recent_parts_;
  std::map<Hash, Part> older_parts_;
  std::map<std::pair<al::SourceName, std::string>, Stream> streams_;  ///< by source and format
  int stream_count_ = 0;
  std::vector<Callback> callbacks_;
  std::vector<float> fetched_;
};

}  // namespace earshot::saving
