#pragma once

#include <map>
#include <memory>
#include <string>
#include <unordered_map>

#include "al/callback_stream.h"
#include "audiofile/recording.h"

namespace earshot::saving {

/// Writes a take's sounds into a folder, each once. A buffer of its own gets a file of its own, and
/// the buffers of a stream are joined in one. Failures throw OutputError.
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
  struct Stream {
    std::string name;
    std::unique_ptr<audiofile::Recording> file;
    Frame frames = 0;
  };

  struct Callback {
    std::shared_ptr<const al::CallbackStream> source;
    Stream stream;
  };

  struct Stored {
    std::weak_ptr<const sound::Samples> sound;
    std::string json;
  };

  std::string store_samples(const sound::Samples& sound, al::SourceName stream);
  Stream open(const std::string& name, const sound::Samples& sound, audiofile::Encoding encoding);
  Stream open_stream(const sound::Samples& sound, audiofile::Encoding encoding);
  [[nodiscard]] std::string json_of(const Stream& stream, const sound::Samples& sound,
                                    std::string_view more = "") const;

  std::filesystem::path folder_;
  std::unordered_map<const sound::Samples*, Stored> by_address_;
  std::size_t sweep_at_ = 1024;  ///< the size at which those that are gone are forgotten
  std::unordered_map<std::string, std::string> by_hash_;
  std::map<std::pair<al::SourceName, std::string>, Stream> streams_;  ///< by source and format
  int stream_count_ = 0;
  std::vector<Callback> callbacks_;
  std::vector<float> fetched_;
};

}  // namespace earshot::saving
