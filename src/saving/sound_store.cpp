#include "saving/sound_store.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "files/folders.h"
#include "files/reading.h"
#include "platform/paths.h"
#include "scene/saved_sounds.h"
#include "text/json_writer.h"

namespace earshot::saving {
namespace {

void write_interleaved(const sound::Samples& sound, audiofile::Recording& file) {
  constexpr Frame kChunkFrames = 1 << 16;
  std::vector<float> chunk;
  for (Frame first = 0, frames = sound.frames(); first < frames; first += kChunkFrames) {
    const Frame count = std::min(kChunkFrames, frames - first);
    if (sound.channels == 1) {  // one plane is interleaved already
      file.write(std::span(sound.planes).subspan(first, count));
      continue;
    }
    chunk.resize(count * sound.channels);
    for (int channel = 0; channel < sound.channels; ++channel) {
      for (Frame i = 0; i < count; ++i)
        chunk[i * sound.channels + channel] = sound.planes[channel * frames + first + i];
    }
    file.write(chunk);
  }
}

/// Whether the channels are an ambisonic sound field, and not feeds for speakers.
bool is_sound_field(const sound::Samples& sound) { return sound.mask == sound::kMaskField; }

std::string stream_name(int number) { return fmt::format("stream-{}.wav", number); }

}  // namespace

SoundStore::SoundStore(const TakeFiles& files) : folder_(files.sounds) {
  for (const std::filesystem::path& file : files.saved_sounds())
    earlier_files_.insert(file.filename());
}

SoundStore::~SoundStore() {
  for (const Callback& callback : callbacks_) callback.fetcher->stop_copying();
}

std::unique_ptr<audiofile::Recording> SoundStore::open(const std::string& name,
                                                       const sound::Samples& sound,
                                                       audiofile::Encoding encoding) {
  files::make_folder(folder_);
  // A WAV file's mask names speakers, so a sound field gets none. json_of() marks it instead.
  const sound::ChannelSet channels{sound.channels, is_sound_field(sound) ? 0 : sound.mask};
  return std::make_unique<audiofile::Recording>(
      folder_ / name,
      audiofile::FileFormat{audiofile::Container::wav, encoding, sound.rate, channels},
      /*replace=*/false);
}

SoundStore::Stream SoundStore::open_stream(const sound::Samples& sound,
                                           audiofile::Encoding encoding) {
  ++stream_count_;
  return {stream_count_, open(stream_name(stream_count_), sound, encoding)};
}

std::string SoundStore::json_of(const std::string& name, const sound::Samples& sound,
                                std::optional<Frame> first_frame) const {
  text::JsonWriter json(text::JsonWriter::Style::compact);
  json.begin_object().member("file", platform::path_text(folder_.filename() / name));
  if (first_frame) json.key("part").array(std::array{*first_frame, *first_frame + sound.frames()});
  if (is_sound_field(sound)) json.member("channels", "ambix");
  return json.end().text();
}

std::string SoundStore::store(const Sound& sound, al::SourceName source) {
  if (by_address_.size() >= sweep_at_) {
    std::erase_if(by_address_, [](const auto& entry) { return entry.second.sound.expired(); });
    sweep_at_ = std::max(kFewestToSweep, 2 * by_address_.size());
  }
  Stored& stored = by_address_[sound.get()];
  if (stored.sound.lock() == sound) return stored.json;
  if (auto fetcher = std::dynamic_pointer_cast<const al::CallbackStream>(sound->store)) {
    callbacks_.push_back(
        {std::move(fetcher), open_stream(*sound, audiofile::Encoding::f32), sound->channels});
    stored = {sound, json_of(stream_name(stream_count_), *sound)};
  } else {
    stored = {sound, store_samples(*sound, source)};
  }
  return stored.json;
}

std::string SoundStore::store_samples(const sound::Samples& sound, al::SourceName source) {
  constexpr std::size_t kMostOpenStreams = 32;  // leaves file descriptors for the program
  const scene::SavedForm form(sound);
  Hash hash;
  form.hash.copy(hash.data(), hash.size());
  std::optional<Segment> segment = find_segment(hash);
  if (!segment) {
    // A static buffer's file is named by its hash, so the folder shows whether it has been written.
    const std::string name = form.file_name();
    const bool is_earlier = earlier_files_.erase(name) > 0;
    if (std::error_code ignored; is_earlier) std::filesystem::remove(folder_ / name, ignored);
    if (files::is_there(folder_ / name)) return json_of(name, sound);
    if (source == al::SourceName{} || is_earlier) {
      write_interleaved(sound, *open(name, sound, form.encoding));
      return json_of(name, sound);
    }
    // At the limit, clearing the map closes every stream file. A source that queues more buffers
    // then begins a new file.
    if (streams_.size() == kMostOpenStreams && !streams_.contains({source, form.format}))
      streams_.clear();
    segment = append(sound, streams_[{source, form.format}], form.encoding);
  }
  remember_segment(hash, *segment);
  return json_of(stream_name(segment->stream), sound, segment->begin);
}

SoundStore::Segment SoundStore::append(const sound::Samples& sound, Stream& stream,
                                       audiofile::Encoding encoding) {
  if (!stream.file) stream = open_stream(sound, encoding);
  const Segment segment{stream.number, stream.file->frames()};
  write_interleaved(sound, *stream.file);
  return segment;
}

std::optional<SoundStore::Segment> SoundStore::find_segment(const Hash& hash) const {
  for (const auto* segments : {&recent_segments_, &older_segments_}) {
    if (const auto found = segments->find(hash); found != segments->end()) return found->second;
  }
  return std::nullopt;
}

void SoundStore::remember_segment(const Hash& hash, const Segment& segment) {
  constexpr std::size_t kMostRecentSegments = 8192;  // almost seven minutes, in buffers of 50 ms
  if (recent_segments_.size() == kMostRecentSegments)
    older_segments_ = std::exchange(recent_segments_, {});
  recent_segments_.emplace(hash, segment);
}

void SoundStore::catch_up() {
  std::erase_if(callbacks_, [this](const Callback& callback) {
    // With a distance delay, the renderer still reads a callback buffer after the program has
    // stopped its source. So the play is over only when nothing else holds its fetcher.
    const bool is_over = callback.fetcher.use_count() == 1;
    audiofile::Recording& file = *callback.stream.file;
    fetched_.clear();
    callback.fetcher->take_copy(fetched_);
    if (!fetched_.empty()) file.write(fetched_);
    // A source that was stopped before any sample was fetched still counted as playing. An empty
    // file would not play at all, so it gets one silent frame. A fetcher's length is huge until the
    // program's function ends the sound, so a length of 0 means a sound that really was empty.
    if (is_over && file.frames() == 0 && callback.fetcher->frames() > 0)
      file.write(std::vector<float>(callback.channels));
    return is_over;
  });
}

}  // namespace earshot::saving
