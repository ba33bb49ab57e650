#include "audiofile/sndfile_decoder.h"

#include <sndfile.h>

#include <algorithm>
#include <array>
#include <bit>
#include <mutex>
#include <numeric>
#include <utility>

#include "audiofile/flac_repair.h"
#include "audiofile/sndfile_handle.h"
#include "errors/errors.h"
#include "platform/fork_safe_mutex.h"
#include "platform/paths.h"
#include "text/words.h"

namespace earshot::audiofile {
namespace {

/// SF_FORMAT_MPEG_LAYER_I and SF_FORMAT_MPEG_LAYER_III, which libsndfile declares only from 1.1 on.
constexpr int kFirstMpegCoding = 0x80;
constexpr int kLastMpegCoding = 0x82;

struct UnknownKind : InputError {
  UnknownKind() : InputError("it is not a sound file of a known kind; convert it to WAV or FLAC") {}
};

/// Converts libsndfile's name for a speaker to a bit of a WAV channel mask; 0 if WAV has none.
std::uint32_t role_of(int sndfile_channel) {
  constexpr std::array kByBit{SF_CHANNEL_MAP_LEFT,
                              SF_CHANNEL_MAP_RIGHT,
                              SF_CHANNEL_MAP_CENTER,
                              SF_CHANNEL_MAP_LFE,
                              SF_CHANNEL_MAP_REAR_LEFT,
                              SF_CHANNEL_MAP_REAR_RIGHT,
                              SF_CHANNEL_MAP_FRONT_LEFT_OF_CENTER,
                              SF_CHANNEL_MAP_FRONT_RIGHT_OF_CENTER,
                              SF_CHANNEL_MAP_REAR_CENTER,
                              SF_CHANNEL_MAP_SIDE_LEFT,
                              SF_CHANNEL_MAP_SIDE_RIGHT,
                              SF_CHANNEL_MAP_TOP_CENTER,
                              SF_CHANNEL_MAP_TOP_FRONT_LEFT,
                              SF_CHANNEL_MAP_TOP_FRONT_CENTER,
                              SF_CHANNEL_MAP_TOP_FRONT_RIGHT,
                              SF_CHANNEL_MAP_TOP_REAR_LEFT,
                              SF_CHANNEL_MAP_TOP_REAR_CENTER,
                              SF_CHANNEL_MAP_TOP_REAR_RIGHT};
  const auto* found = std::ranges::find(kByBit, sndfile_channel);
  return found == kByBit.end() ? 0 : 1U << (found - kByBit.begin());
}

/// The callbacks through which libsndfile reads from a ByteCursor.
SF_VIRTUAL_IO cursor_calls() {
  return {[](void* cursor) -> sf_count_t { return static_cast<ByteCursor*>(cursor)->bytes.size(); },
          [](sf_count_t distance, int whence, void* cursor) -> sf_count_t {
            return static_cast<ByteCursor*>(cursor)->seek(distance, whence);
          },
          [](void* out, sf_count_t count, void* cursor) -> sf_count_t {
            return static_cast<ByteCursor*>(cursor)->read(out, count);
          },
          nullptr,
          [](void* cursor) -> sf_count_t { return static_cast<ByteCursor*>(cursor)->offset; }};
}

/// The format of a file that has no header, by its extension, as libsndfile assumes it for a path.
std::optional<SF_INFO> headerless_format(const std::filesystem::path& name) {
  struct Format {
    int coding;
    int rate;
  };
  constexpr auto kByExtension = std::to_array<text::Named<Format>>({
      {".au", {SF_FORMAT_ULAW, 8000}},
      {".snd", {SF_FORMAT_ULAW, 8000}},
      {".vox", {SF_FORMAT_VOX_ADPCM, 8000}},
      {".vox8", {SF_FORMAT_VOX_ADPCM, 8000}},
      {".vox6", {SF_FORMAT_VOX_ADPCM, 6000}},
      {".gsm", {SF_FORMAT_GSM610, 8000}},
  });
  const auto* found = text::find_named(kByExtension, name.extension().string());
  if (found == nullptr) return std::nullopt;
  return SF_INFO{.samplerate = found->value.rate,
                 .channels = 1,
                 .format = SF_FORMAT_RAW | found->value.coding};
}

/// Whether the bytes are MP3 in a WAV file, and this libsndfile is too old to recognise that.
bool is_unsupported_mp3_in_wav(const Bytes& bytes) {
  constexpr std::string_view kMp3Tag("\x55\0", 2);
  SF_FORMAT_INFO mp3{.format = kLastMpegCoding};
  // The format tag is at byte 20 of a usual WAV header. sf_command returns 0 for a known coding.
  return bytes.has(8, "WAVEfmt ") && bytes.has(20, kMp3Tag) &&
         sf_command(nullptr, SFC_GET_FORMAT_INFO, &mp3, sizeof(mp3)) != 0;
}

class SndfileDecoder final : public Decoder {
 public:
  SndfileDecoder(const Part& part, const std::filesystem::path& name, bool is_regular_file) {
    open(part, name, is_regular_file);
  }

  [[nodiscard]] Stream stream() const override {
    const int coding = info_.format & SF_FORMAT_SUBMASK;
    const bool has_plain_samples =
        coding <= SF_FORMAT_DOUBLE || coding == SF_FORMAT_ULAW || coding == SF_FORMAT_ALAW;
    return {info_.samplerate, info_.channels, labels(), info_.seekable != 0 && has_plain_samples,
            coding >= kFirstMpegCoding && coding <= kLastMpegCoding};
  }

  Frame read(std::span<float> interleaved) override {
    return read_with(sf_readf_float, interleaved);
  }

  Frame read(std::span<double> interleaved) override {
    return read_with(sf_readf_double, interleaved);
  }

  void seek(Frame frame) override {
    const auto reaches_frame = [&] { return sf_seek(file_.get(), frame, SEEK_SET) == frame; };
    if (!reaches_frame() && !(reopen_repaired() && reaches_frame()))
      throw InputError(sf_strerror(file_.get()));
    position_ = frame;
  }

  [[nodiscard]] bool ended_early() const override {
    // SF_COUNT_MAX means that the length is unknown, so only an error can show an early end.
    if (info_.frames == SF_COUNT_MAX) return failed_;
    return position_ < std::max<Frame>(info_.frames, frames_in_log());
  }

  [[nodiscard]] Frame frames_silenced() const override { return frames_silenced_; }

 private:
  void open(const Part& part, const std::filesystem::path& name, bool is_regular_file) {
    // libsndfile keeps the cause of a failed open in a global. The mutex is never destroyed, as
    // other threads may still read while the process exits.
    static auto* const opening = new platform::ForkSafeMutex;
    const std::lock_guard lock(*opening);
    const auto open_bytes = [&](const SF_INFO& format) {
      info_ = format;
      cursor_ = {part.bytes};
      SF_VIRTUAL_IO calls = cursor_calls();
      file_.reset(sf_open_virtual(&calls, SFM_READ, &info_, &cursor_));
    };
    open_bytes({});
    if (file_) return;
    // The cause of this first failure is kept. A second try by path can give a false cause, such as
    // that a truncated MP3 does not exist.
    const bool is_unknown = sf_error(nullptr) == SF_ERR_UNRECOGNISED_FORMAT;
    const std::string cause = sf_strerror(nullptr);
    if (part.is_whole_file) {
      if (is_regular_file) {
        // Given a path, libsndfile also knows formats by their extension, finds the header that
        // Sound Designer II keeps in a second file, and skips junk at the start of an MP3.
        info_ = {};
        file_.reset(
            sf_open(name == "-" ? "./-" : platform::path_text(name).c_str(), SFM_READ, &info_));
      } else if (const std::optional<SF_INFO> format = headerless_format(name);
                 format && is_unknown) {
        open_bytes(*format);
      }
    }
    if (file_) return;
    if (is_unknown) throw UnknownKind();
    if (is_unsupported_mp3_in_wav(part.bytes))
      throw InputError("MP3 inside a WAV file needs libsndfile 1.1 or later; convert it to FLAC");
    throw InputError(cause);
  }

  /// If this is a damaged FLAC file, opens a repaired copy at frame 0 and returns true.
  bool reopen_repaired() {
    if (std::exchange(has_tried_repair_, true) || !cursor_.bytes.has(0, "fLaC")) return false;
    const std::optional<RepairedFlac> repaired = repair_flac(cursor_.bytes);
    if (!repaired) return false;
    frames_silenced_ = repaired->frames_silenced;
    open({repaired->bytes}, /*name=*/{}, /*is_regular_file=*/false);
    return true;
  }

  template <class Read, class Sample>
  Frame read_with(Read read_frames, std::span<Sample> interleaved) {
    const Frame wanted = std::ssize(interleaved) / info_.channels;
    Frame frames = read_frames(file_.get(), interleaved.data(), wanted);
    if (has_error() && reopen_repaired()) {
      seek(position_);
      frames = read_frames(file_.get(), interleaved.data(), wanted);
    }
    failed_ = failed_ || has_error();
    position_ += frames;
    return frames;
  }

  [[nodiscard]] bool has_error() const { return sf_error(file_.get()) != SF_ERR_NO_ERROR; }

  /// The length in the header of a few rare formats, which libsndfile reports only in its log.
  [[nodiscard]] Frame frames_in_log() const {
    std::string_view label;
    switch (info_.format & SF_FORMAT_TYPEMASK) {
      case SF_FORMAT_AVR: label = "Frames "; break;
      case SF_FORMAT_MAT4:
      case SF_FORMAT_MAT5: label = "Cols "; break;
      case SF_FORMAT_WVE: label = "Data length "; break;
      default: return 0;
    }
    std::array<char, 4096> log{};
    sf_command(file_.get(), SFC_GET_LOG_INFO, log.data(), log.size() - 1);
    const std::string_view text = log.data();
    const std::size_t digits = text.find_first_of("0123456789", text.rfind(label));
    return digits == std::string_view::npos ? 0 : std::strtoll(&text[digits], nullptr, 10);
  }

  [[nodiscard]] Labels labels() const {
    Labels labels{.loop = marked_loop()};
    std::vector<int> map(info_.channels);
    sf_command(file_.get(), SFC_GET_CHANNEL_MAP_INFO, map.data(),
               info_.channels * static_cast<int>(sizeof(int)));
    if (map.front() == SF_CHANNEL_MAP_AMBISONIC_B_W ||
        sf_command(file_.get(), SFC_WAVEX_GET_AMBISONIC, nullptr, 0) == SF_AMBISONIC_B_FORMAT) {
      labels.ambisonics = Ambisonics::fuma;
    }
    std::vector<std::uint32_t> roles(map.size());
    std::ranges::transform(map, roles.begin(), role_of);
    const std::uint32_t mask = std::accumulate(roles.begin(), roles.end(), 0U, std::bit_or());
    // The roles count only if each channel has a speaker of its own.
    if (std::popcount(mask) == info_.channels) labels.roles = std::move(roles);
    return labels;
  }

  [[nodiscard]] std::optional<Loop> marked_loop() const {
    SF_INSTRUMENT instrument{};
    sf_command(file_.get(), SFC_GET_INSTRUMENT, &instrument, sizeof(instrument));
    const auto& loop = instrument.loops[0];
    if (instrument.loop_count == 0 || loop.mode == SF_LOOP_NONE || loop.start >= loop.end)
      return std::nullopt;
    return Loop{loop.start, loop.end, loop.mode == SF_LOOP_FORWARD};
  }

  ByteCursor cursor_;
  SF_INFO info_{};
  SndfileHandle file_;
  Frame position_ = 0;
  bool failed_ = false;
  bool has_tried_repair_ = false;
  Frame frames_silenced_ = 0;
};

}  // namespace

std::unique_ptr<Decoder> sndfile_decoder(const Part& part, const std::filesystem::path& name,
                                         bool is_regular_file) {
  return std::make_unique<SndfileDecoder>(part, name, is_regular_file);
}

void require_known_kind(const Bytes& beginning) {
  try {
    sndfile_decoder({beginning}, /*name=*/{}, /*is_regular_file=*/false);
  } catch (const UnknownKind&) {
    throw;
  } catch (const InputError&) {
    return;  // the format is known, and the error may only be that the rest is missing
  }
}

}  // namespace earshot::audiofile
