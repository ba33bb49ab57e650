#include "saving/sound_store.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "files/digest.h"
#include "files/folders.h"
#include "text/escape.h"

namespace earshot::saving {
namespace {

bool fits_16_bits(float sample) {
  const float steps = sample * 32768;
  return steps >= -32768 && steps < 32768 && steps == static_cast<float>(static_cast<int>(steps));
}

void write_interleaved(const sound::Samples& sound, audiofile::Recording& file) {
  constexpr Frame kChunkFrames = 1 << 16;
  std::vector<float> chunk;
  for (Frame first = 0, frames = sound.frames(); first < frames; first += kChunkFrames) {
    const Frame count = std::min(kChunkFrames, frames - first);
    chunk.resize(count * sound.channels);
    for (int channel = 0; channel < sound.channels; ++channel) {
      for (Frame i = 0; i < count; ++i)
        chunk[i * sound.channels + channel] = sound.planes[channel * frames + first + i];
    }
    file.write(chunk);
  }
}

}  // namespace

SoundStore::~SoundStore() {
  for (const Callback& callback : callbacks_) callback.source->stop_copying();
}

SoundStore::Stream SoundStore::open(const std::string& name, const sound::Samples& sound,
                                    audiofile::Encoding encoding) {
  files::make_folder(folder_);
  const sound::ChannelSet channels{sound.channels,
                                   sound.mask == sound::kMaskField ? 0 : sound.mask};
  return {
      name,
      std::make_unique<audiofile::Recording>(
          folder_ / name,
          audiofile::FileFormat{audiofile::Container::wav, encoding, sound.rate, channels}, false)};
}

SoundStore::Stream SoundStore::open_stream(const sound::Samples& sound,
                                           audiofile::Encoding encoding) {
  return open(fmt::format("stream-{}.wav", ++stream_count_), sound, encoding);
}

std::string SoundStore::json_of(const Stream& stream, const sound::Samples& sound,
                                std::string_view more) const {
  return fmt::format(R"({{"file":{}{}{}}})",
                     text::json_string((folder_.filename() / stream.name).string()), more,
                     sound.mask == sound::kMaskField ? R"(,"channels":"ambix")" : "");
}

std::string SoundStore::store(const Sound& sound, al::SourceName stream) {
  if (by_address_.size() >= sweep_at_) {
    std::erase_if(by_address_, [](const auto& entry) { return entry.second.sound.expired(); });
    sweep_at_ = std::max(sweep_at_, 2 * by_address_.size());
  }
  Stored& stored = by_address_[sound.get()];
  if (stored.sound.lock() == sound) return stored.json;
  if (auto source = std::dynamic_pointer_cast<const al::CallbackStream>(sound->store)) {
    callbacks_.push_back({std::move(source), open_stream(*sound, audiofile::Encoding::f32)});
    stored = {sound, json_of(callbacks_.back().stream, *sound)};
  } else {
    stored = {sound, store_samples(*sound, stream)};
  }
  return stored.json;
}

std::string SoundStore::store_samples(const sound::Samples& sound, al::SourceName stream) {
  constexpr std::size_t kMostOpenStreams = 32;  // the program needs its descriptors
  const auto encoding = std::ranges::all_of(sound.planes, fits_16_bits) ? audiofile::Encoding::s16
                                                                        : audiofile::Encoding::f32;
  const std::string format = fmt::format("{} {} {} {}", sound.rate, sound.channels, sound.mask,
                                         static_cast<int>(encoding));
  const std::string_view bytes(reinterpret_cast<const char*>(sound.planes.data()),
                               sound.planes.size() * sizeof(float));
  const std::string hash = files::sha256(format + files::sha256(bytes)).substr(0, 24);
  std::string& json = by_hash_[hash];
  if (!json.empty()) return json;
  if (stream == al::SourceName{}) {
    const Stream own = open(fmt::format("sound-{:.16}.wav", hash), sound, encoding);
    write_interleaved(sound, *own.file);
    return json = json_of(own, sound);
  }
  if (streams_.size() == kMostOpenStreams && !streams_.contains({stream, format})) streams_.clear();
  Stream& joined = streams_[{stream, format}];
  if (!joined.file) joined = open_stream(sound, encoding);
  write_interleaved(sound, *joined.file);
  joined.frames += sound.frames();
  return json = json_of(
             joined, sound,
             fmt::format(R"(,"part":[{},{}])", joined.frames - sound.frames(), joined.frames));
}

void SoundStore::catch_up() {
  std::erase_if(callbacks_, [this](const Callback& callback) {
    const bool is_over = callback.source->is_closed();
    fetched_.clear();
    callback.source->take_copy(fetched_);
    if (!fetched_.empty()) callback.stream.file->write(fetched_);
    return is_over;
  });
}

}  // namespace earshot::saving
