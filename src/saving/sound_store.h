#pragma once

#include <array>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>

#include "al/callback_stream.h"
#include "audiofile/recording.h"
#include "saving/take_files.h"

namespace earshot::saving {

/// Writes the sounds that an OpenAL program plays into a folder, as WAV files. A static buffer
/// gets a file of its own. The buffers that are queued on one source, as for streamed music, are
/// joined into one stream file. Samples that were written before are not written again, except for
/// a queued buffer from so long ago that it has been forgotten. Failures throw OutputError.
class SoundStore {
 public:
  using Sound = std::shared_ptr<const sound::Samples>;

  explicit SoundStore(const TakeFiles& files);
  ~SoundStore();
  SoundStore(const SoundStore&) = delete;
  SoundStore& operator=(const SoundStore&) = delete;

  /// Writes the sound if it is new, and returns the JSON by which a call refers to it. `source` is
  /// the OpenAL source that queued the sound, or 0 for a static buffer.
  std::string store(const Sound& sound, al::SourceName source);

  /// Writes the samples that callback buffers have fetched from the program since the last call.
  void catch_up();

 private:
  static constexpr std::size_t kFewestToSweep = 1024;

  /// A file that grows, called stream-NUMBER.wav.
  struct Stream {
    int number = 0;
    std::unique_ptr<audiofile::Recording> file;
  };

  /// One play of a callback buffer (AL_SOFT_callback_buffer), whose samples are fetched from a
  /// function of the program, and the file that those samples go to.
  struct Callback {
    std::shared_ptr<const al::CallbackStream> fetcher;
    Stream stream;
    int channels;
  };

  /// What store() returned for a sound. The weak pointer tells that sound from a later one at the
  /// same address.
  struct Stored {
    std::weak_ptr<const sound::Samples> sound;
    std::string json;
  };

  /// The first hexadecimal digits of a hash of a sound's format and samples.
  using Hash = std::array<char, 24>;

  /// Where a queued buffer was written: the stream file's number, and the first frame in it.
  struct Segment {
    int stream;
    Frame begin;
  };

  std::string store_samples(const sound::Samples& sound, al::SourceName source);
  Segment append(const sound::Samples& sound, Stream& stream, audiofile::Encoding encoding);
  [[nodiscard]] std::optional<Segment> find_segment(const Hash& hash) const;
  void remember_segment(const Hash& hash, const Segment& segment);
  std::unique_ptr<audiofile::Recording> open(const std::string& name, const sound::Samples& sound,
                                             audiofile::Encoding encoding);
  Stream open_stream(const sound::Samples& sound, audiofile::Encoding encoding);
  [[nodiscard]] std::string json_of(const std::string& name, const sound::Samples& sound,
                                    std::optional<Frame> first_frame = {}) const;

  std::filesystem::path folder_;
  /// The files that are left from an earlier recording. They may be damaged, so each is written
  /// again when its sound is first stored.
  std::set<std::filesystem::path> earlier_files_;
  std::unordered_map<const sound::Samples*, Stored> by_address_;
  /// When `by_address_` reaches this size, the entries of deleted sounds are dropped.
  std::size_t sweep_at_ = kFewestToSweep;
  /// A stream may never end, so only the segments that were used lately are remembered. When the
  /// recent map is full, it replaces the older one and starts again empty.
  std::map<Hash, Segment> recent_segments_;
  std::map<Hash, Segment> older_segments_;
  /// The stream files that are open, by the source that fills each and by the samples' format.
  std::map<std::pair<al::SourceName, std::string>, Stream> streams_;
  int stream_count_ = 0;
  std::vector<Callback> callbacks_;
  std::vector<float> fetched_;
};

}  // namespace earshot::saving
