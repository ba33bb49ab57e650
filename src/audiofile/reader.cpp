#include "audiofile/reader.h"

#include <fmt/core.h>
#include <sndfile.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdio>
#include <mutex>
#include <numeric>

#include "files/reading.h"
#include "sound/channels.h"
#include "text/errors.h"

namespace earshot::audiofile {
namespace {

/// libsndfile mends the length of a file that ends too soon, and says so in its log alone.
bool log_shows_missing_data(SNDFILE* file) {
  std::array<char, 4096> log{};
  sf_command(file, SFC_GET_LOG_INFO, log.data(), log.size() - 1);
  const std::string_view text = log.data();
  if (text.find("lacks an end-of-stream") != std::string_view::npos) return true;
  for (const std::string_view chunk : {"data : ", "SSND : "}) {
    const std::size_t at = text.find(chunk);
    if (at == std::string_view::npos) continue;
    long long stated = 0;
    long long present = 0;
    // NOLINTNEXTLINE(cert-err34-c): both numbers were printed by libsndfile
    if (std::sscanf(&text[at + chunk.size()], "%lld (should be %lld)", &stated, &present) != 2)
      continue;
    // Programs that write to a pipe state a size near 2 or 4 GiB, for "unknown".
    const bool unknown = stated >= 0xFFFFFFF0 || (stated >= 0x7FFFF000 && stated <= 0x7FFFFFFF);
    return stated > present && !unknown;
  }
  return false;
}

/// The channel order of Vorbis and Opus.
std::vector<std::uint32_t> ogg_roles(int channels) {
  using enum sound::Role;
  switch (channels) {
    case 3: return {kFrontLeft, kFrontCenter, kFrontRight};
    case 4: return {kFrontLeft, kFrontRight, kBackLeft, kBackRight};
    case 5: return {kFrontLeft, kFrontCenter, kFrontRight, kBackLeft, kBackRight};
    case 6: return {kFrontLeft, kFrontCenter, kFrontRight, kBackLeft, kBackRight, kLowFrequency};
    case 7:
      return {kFrontLeft, kFrontCenter, kFrontRight,  kSideLeft,
              kSideRight, kBackCenter,  kLowFrequency};
    case 8:
      return {kFrontLeft, kFrontCenter, kFrontRight, kSideLeft,
              kSideRight, kBackLeft,    kBackRight,  kLowFrequency};
    default: return {};
  }
}

/// 0 for one that WAV has no bit for.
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

}  // namespace

Reader::Reader(const std::filesystem::path& path) : path_(path) {
  files::require_readable(path);
  std::error_code unknown_size;
  if (std::filesystem::file_size(path, unknown_size) == 0) fail("the file is empty");
  SF_INFO info{};
  {
    static std::mutex opening;  // libsndfile keeps the cause of a failed open in a global
    const std::lock_guard lock(opening);
    file_.reset(sf_open(path == "-" ? "./-" : path.c_str(), SFM_READ, &info));
    if (!file_) {
      fail(sf_error(nullptr) == SF_ERR_UNRECOGNISED_FORMAT
               ? "it is not a sound file of a known kind; convert it to WAV or FLAC"
               : sf_strerror(nullptr));
    }
  }
  format_ = info.format;
  seekable_ = info.seekable != 0;
  rate_ = info.samplerate;
  channels_ = info.channels;
  // An MP3 file's length is only an estimate.
  if (info.frames != SF_COUNT_MAX && (info.format & SF_FORMAT_TYPEMASK) != SF_FORMAT_MPEG) {
    promised_frames_ = info.frames;
  }
  cut_short_ = log_shows_missing_data(file_.get());
}

std::vector<std::uint32_t> Reader::roles() const {
  if ((format_ & SF_FORMAT_TYPEMASK) == SF_FORMAT_OGG) return ogg_roles(channels_);
  std::vector<int> map(channels_);
  if (sf_command(file_.get(), SFC_GET_CHANNEL_MAP_INFO, map.data(),
                 channels_ * static_cast<int>(sizeof(int))) == SF_FALSE)
    return {};
  std::vector<std::uint32_t> roles(channels_);
  std::ranges::transform(map, roles.begin(), role_of);
  const std::uint32_t mask = std::accumulate(roles.begin(), roles.end(), 0U, std::bit_or());
  return std::popcount(mask) == channels_ ? roles : std::vector<std::uint32_t>();
}

bool Reader::seeks_exactly() const {
  const int coding = format_ & SF_FORMAT_SUBMASK;
  return seekable_ &&
         (coding <= SF_FORMAT_DOUBLE || coding == SF_FORMAT_ULAW || coding == SF_FORMAT_ALAW);
}

void Reader::seek(Frame frame) {
  if (frame != position_ && sf_seek(file_.get(), frame, SEEK_SET) != frame)
    fail(sf_strerror(file_.get()));
  position_ = frame;
}

Frame Reader::read(std::span<float> interleaved) {
  return checked(interleaved, sf_readf_float(file_.get(), interleaved.data(),
                                             std::ssize(interleaved) / channels_));
}

Frame Reader::read(std::span<double> interleaved) {
  return checked(interleaved, sf_readf_double(file_.get(), interleaved.data(),
                                              std::ssize(interleaved) / channels_));
}

template <class Sample>
Frame Reader::checked(std::span<Sample> interleaved, Frame frames) {
  const auto filled = interleaved.first(frames * channels_);
  const auto bad =
      std::ranges::find_if(filled, [](Sample sample) { return !std::isfinite(sample); });
  if (bad != filled.end()) {
    fail(fmt::format("frame {} is {}", position_ + (bad - filled.begin()) / channels_,
                     std::isnan(*bad) ? "NaN" : "infinite"));
  }
  position_ += frames;
  return frames;
}

std::optional<std::string> Reader::truncation() const {
  if (!cut_short_ && position_ >= promised_frames_.value_or(0)) return std::nullopt;
  return fmt::format("{} is truncated: it ends after {} frames", files::shown(path_), position_);
}

void Reader::fail(std::string_view cause) const {
  throw InputError(fmt::format("cannot read {}: {}", files::shown(path_), cause));
}

}  // namespace earshot::audiofile
