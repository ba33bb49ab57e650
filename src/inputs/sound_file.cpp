#include "inputs/sound_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <type_traits>

#include "audiofile/reader.h"
#include "errors/errors.h"
#include "files/spill_file.h"
#include "inputs/paged_sound.h"
#include "inputs/sound_field.h"
#include "sound/blank_planes.h"
#include "text/words.h"

namespace earshot::inputs {
namespace {

/// Reads the wanted channels of a file.
class ChannelReader {
 public:
  /// Chooses the channels to give. There are three cases: one channel or the mean of all; an
  /// ambisonic sound field, converted to AmbiX; and speaker channels, in the order of a WAV mask.
  explicit ChannelReader(const SoundFile& file)
      : reader_(open_sound(file.input)), mean_(file.mono) {
    const int channels = reader_.channels();
    const std::string has =
        fmt::format("{} has {}", file.input.shown(), text::count_of(channels, "channel"));
    if (file.channel >= channels)
      throw InputError(fmt::format("{}, so `channel` must be from 0 to {}", has, channels - 1));
    if (file.channel || file.mono) {
      sources_ = {{file.channel.value_or(0)}};
      return;
    }
    const audiofile::Labels& labels = reader_.labels();
    if (const auto kind = file.channels.value_or(labels.ambisonics);
        kind != audiofile::Ambisonics::none && channels > 1) {
      if (field_channels(kind, channels) == 0)
        throw InputError(fmt::format("{}, which make no {} sound field", has,
                                     kind == audiofile::Ambisonics::fuma ? "FuMa" : "AmbiX"));
      sources_ = as_ambix(kind, channels);
      mask_ = sound::kMaskField;
      return;
    }
    if (channels > sound::kMaxChannels) throw InputError(has + "; pick one with `channel`");
    for (int channel = 0; channel < channels; ++channel) sources_.push_back({channel});
    const std::vector<std::uint32_t>& roles = labels.roles;
    if (roles.empty() || channels == 1) return;
    std::ranges::sort(sources_, {}, [&](const ChannelSource& from) { return roles[from.channel]; });
    mask_ = std::accumulate(roles.begin(), roles.end(), 0U);
  }

  /// Makes `read` continue from the frame `first`, and stop before the frame `end`.
  void select(Frame first, Frame end) {
    reader_.seek(first);
    left_ = end - first;
  }

  audiofile::Reader& file() { return reader_; }
  [[nodiscard]] sound::ChannelSet channels() const {
    return {static_cast<int>(sources_.size()), mask_};
  }

  /// Fills `out` as far as the file goes, and returns the filled part.
  std::span<float> read(std::span<float> out) {
    if (gives_file_unchanged()) return read_frames(out);
    const int width = reader_.channels();
    chunk_.resize(out.size() / sources_.size() * width);
    const auto end = chunk_.begin() + std::ssize(read_frames(chunk_));
    std::size_t filled = 0;
    for (auto frame = chunk_.begin(); frame != end; frame += width) {
      for (const auto [channel, gain] : sources_) {
        out[filled++] = mean_
                            ? static_cast<float>(std::accumulate(frame, frame + width, 0.0) / width)
                            : frame[channel] * gain;
      }
    }
    return out.first(filled);
  }

 private:
  [[nodiscard]] bool gives_file_unchanged() const {
    int next = 0;
    const auto is_next = [&next](ChannelSource from) {
      return from.channel == next++ && from.gain == 1;
    };
    return !mean_ && std::ranges::all_of(sources_, is_next) && next == reader_.channels();
  }

  /// Fills `out` with the file's own frames as far as the selection goes, and returns that part.
  std::span<float> read_frames(std::span<float> out) {
    const int width = reader_.channels();
    const Frame wanted = std::min<Frame>(std::ssize(out) / width, left_);
    const Frame frames = wanted == 0 ? 0 : reader_.read(out.first(wanted * width));
    left_ -= frames;
    return out.first(frames * width);
  }

  audiofile::Reader reader_;
  bool mean_;
  Frame left_ = kNever;                 ///< frames until the end of the selection
  std::vector<ChannelSource> sources_;  ///< for each channel given, the file's channel and a gain
  std::uint32_t mask_ = 0;
  std::vector<float> chunk_;
};

/// Rearranges interleaved frames so that each channel is contiguous.
std::vector<float> planes_of(std::vector<float> interleaved, std::size_t channels) {
  // One channel is in order already. A copy is then worth making only to free much spare room.
  if (channels == 1 && interleaved.capacity() - interleaved.size() <= interleaved.size() / 16)
    return interleaved;
  std::vector<float> planes = sound::blank_planes(interleaved.size());
  const std::size_t frames = planes.size() / channels;
  const auto split = [&](auto width) {
    for (std::size_t channel = 0; channel < width; ++channel) {
      for (std::size_t frame = 0; frame < frames; ++frame)
        planes[channel * frames + frame] = interleaved[frame * width + channel];
    }
  };
  // The loop vectorises only if its width is a constant. Music is nearly always stereo.
  if (channels == 2) {
    split(std::integral_constant<std::size_t, 2>());
  } else {
    split(channels);
  }
  return planes;
}

}  // namespace

audiofile::Reader open_sound(const Input& file) {
  return audiofile::Reader(file.open(audiofile::require_sound_beginning));
}

LoadedSound decode(const SoundFile& file, const Cancellation& cancellation) {
  constexpr std::size_t kChunkFrames = 4096;
  const auto reader = std::make_shared<ChannelReader>(file);
  const int channels = reader->channels().count;
  sound::Samples sound{reader->file().rate(), channels, {}, reader->channels().mask};
  sound.loop = file.loop;
  const auto [begin, end] = file.part.value_or(std::array{Frame{0}, kNever});
  if (file.part && !reader->file().seeks_exactly())
    throw InputError(file.input.shown() + " cannot seek, so it has no `part`; use WAV or FLAC");
  if (file.part) reader->select(begin, end);
  std::vector<float> held;
  if (file.part) {
    held.reserve(std::min(end - begin, kMostSamplesHeld / channels) * channels);
  } else if (file.input.is_in_memory()) {  // then usually a caller's array of floats
    held.reserve(
        std::min(file.input.open({}).bytes.size() / Frame{sizeof(float)}, kMostSamplesHeld));
  }
  std::vector<float> chunk(kChunkFrames * channels);
  // A long sound is paged from its own file if that seeks exactly. If not, as with MP3, the samples
  // would depend on the order of the reads, so they are decoded into a temporary file.
  std::shared_ptr<files::SpillFile> spill;
  Frame samples = 0;
  for (auto part = reader->read(chunk); !part.empty(); part = reader->read(chunk)) {
    cancellation.throw_if_requested();
    // Each doubling leaves a hole in the heap, so a long sound takes its room in one step.
    if (samples > kMostSamplesHeld / 8) held.reserve(kMostSamplesHeld + chunk.size());
    held.insert(held.end(), part.begin(), part.end());
    samples += std::ssize(part);
    if (samples <= kMostSamplesHeld) continue;
    if (samples / channels / sound.rate > Frame{kMaxSoundHours} * 3600) {
      throw InputError(fmt::format("{} is longer than the limit of {} hours", file.input.shown(),
                                   kMaxSoundHours));
    }
    if (!spill && !reader->file().seeks_exactly()) spill = std::make_shared<files::SpillFile>();
    if (spill) spill->append(std::as_bytes(std::span(held)));
    held.clear();
  }
  const std::optional<std::string> warning = reader->file().truncation();
  if (file.part && samples / channels < end - begin)
    throw InputError(file.input.shown() + " ends before its `part` does");
  if (samples == 0 && !file.may_be_empty)
    throw InputError(warning.value_or(file.input.shown() + " is empty: it has no samples"));

  if (samples <= kMostSamplesHeld) {
    sound.planes = planes_of(std::move(held), channels);
  } else if (spill) {
    sound.store = paged_sound(
        samples / channels, channels, [spill, channels](Frame first, std::span<float> out) {
          spill->read(first * channels * sizeof(float), std::as_writable_bytes(out));
        });
  } else {
    sound.store =
        paged_sound(samples / channels, channels,
                    [reader, file, offset = begin](Frame first, std::span<float> out) {
                      reader->select(offset + first, kNever);
                      if (reader->read(out).size() < out.size())
                        throw InputError(file.input.shown() + " was cut short while it played");
                    });
  }
  return {std::make_shared<sound::Samples>(std::move(sound)), warning, reader->file().labels(),
          reader->file().channels()};
}

}  // namespace earshot::inputs
