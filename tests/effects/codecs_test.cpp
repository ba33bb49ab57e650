#include "sound/codecs.h"

#include <doctest/doctest.h>
#include <sndfile.h>
#include <unistd.h>

#include <cstdio>
#include <cstring>
#include <limits>
#include <memory>
#include <numeric>
#include <string>

#include "test_signals.h"

namespace codecs_test {
namespace {

using namespace earshot;
using namespace earshot::sound;
using namespace test_signals;

constexpr int kMostInt = std::numeric_limits<int>::max();

/// A WAV file that libsndfile writes, and reads again.
class PeerFile {
 public:
  PeerFile(int subtype, int channels, const Signal& interleaved) : channels_(channels) {
    SF_INFO info{.samplerate = 8000, .channels = channels, .format = SF_FORMAT_WAV | subtype};
    SNDFILE* const sound = sf_open_fd(fileno(file_.get()), SFM_WRITE, &info, SF_FALSE);
    REQUIRE(sound != nullptr);
    sf_write_float(sound, interleaved.data(), std::ssize(interleaved));
    sf_close(sound);
    bytes_.resize(lseek(fileno(file_.get()), 0, SEEK_END));
    REQUIRE(pread(fileno(file_.get()), bytes_.data(), bytes_.size(), 0) == std::ssize(bytes_));
  }

  std::span<char> data() { return std::span(bytes_).subspan(bytes_.find("data") + 8); }
  [[nodiscard]] int block_bytes() const { return format_field(12); }
  [[nodiscard]] int block_frames() const { return format_field(18); }

  /// The planes that libsndfile makes of `data` as it stands.
  Signal planes(Frame frames) {
    REQUIRE(pwrite(fileno(file_.get()), bytes_.data(), bytes_.size(), 0) == std::ssize(bytes_));
    lseek(fileno(file_.get()), 0, SEEK_SET);
    SF_INFO info{};
    SNDFILE* const sound = sf_open_fd(fileno(file_.get()), SFM_READ, &info, SF_FALSE);
    REQUIRE(sound != nullptr);
    Signal interleaved(frames * channels_);
    CHECK(sf_readf_float(sound, interleaved.data(), frames) == frames);
    sf_close(sound);
    Signal planes(interleaved.size());
    for (Frame i = 0; i < std::ssize(planes); ++i)
      planes[i % channels_ * frames + i / channels_] = interleaved[i];
    return planes;
  }

 private:
  struct Closer {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  [[nodiscard]] int format_field(int offset) const {
    std::uint16_t value = 0;
    std::memcpy(&value, &bytes_[bytes_.find("fmt ") + 8 + offset], sizeof value);
    return value;
  }

  std::unique_ptr<std::FILE, Closer> file_{std::tmpfile()};
  int channels_;
  std::string bytes_;
};

/// A tone and noise that swell from nothing to full scale and back, and so take every step size.
Signal swelling(std::size_t samples) {
  Signal signal = sine_wave(samples, 0.003, 0.5);
  const Signal noise = white_noise(samples, 1, 0.49);
  for (std::size_t i = 0; i < samples; ++i) {
    const double swell = std::pow(std::sin(0.0007 * static_cast<double>(i)), 8);
    const float loud = i % 3000 < 100 ? std::copysign(0.99F, noise[i]) : signal[i] + noise[i];
    signal[i] = static_cast<float>((i % 1500 < 700 ? loud : signal[i]) * swell);
  }
  return signal;
}

Signal decoded(Codec codec, int bits, int channels, int block_frames, const void* data,
               Frame frames) {
  Signal planes(channels * frames);
  decode_planes(codec, bits, channels, block_frames, data, planes);
  return planes;
}

TEST_CASE("every mu-law and A-law code is libsndfile's") {
  for (const Codec codec : {Codec::mulaw, Codec::alaw}) {
    PeerFile file(codec == Codec::mulaw ? SF_FORMAT_ULAW : SF_FORMAT_ALAW, 2, Signal(256));
    std::iota(file.data().begin(), file.data().end(), 0);
    CHECK(decoded(codec, 8, 2, 1, file.data().data(), 128) == file.planes(128));
  }
}

TEST_CASE("ADPCM decodes as in libsndfile") {
  for (const Codec codec : {Codec::ima4, Codec::msadpcm}) {
    for (const int channels : {1, 2}) {
      INFO("codec ", static_cast<int>(codec), ", channels ", channels);
      PeerFile file(codec == Codec::ima4 ? SF_FORMAT_IMA_ADPCM : SF_FORMAT_MS_ADPCM, channels,
                    swelling(20000 * channels));
      CHECK(block_bytes(codec, 4, channels, file.block_frames()) == file.block_bytes());
      // The encoder picks few of the seven predictors.
      for (int block = 0; codec == Codec::msadpcm && block < 7; ++block)
        file.data()[block * 9 % 35 * file.block_bytes()] = static_cast<char>(block);
      for (const Frame frames : {1, 2, 19999}) {
        CHECK(decoded(codec, 4, channels, file.block_frames(), file.data().data(), frames) ==
              file.planes(frames));
      }
    }
  }
}

TEST_CASE("PCM decodes as in libsndfile, from any address") {
  for (const auto& [bits, subtype] : {std::pair{8, SF_FORMAT_PCM_U8},
                                      {16, SF_FORMAT_PCM_16},
                                      {32, SF_FORMAT_FLOAT},
                                      {64, SF_FORMAT_DOUBLE}}) {
    PeerFile file(subtype, 3, white_noise(3000, 2));
    const std::string shifted = "x" + std::string(file.data().begin(), file.data().end());
    CHECK(decoded(Codec::pcm, bits, 3, 1, &shifted[1], 1000) == file.planes(1000));
  }
}

TEST_CASE("decoded samples are finite, and no data is silence") {
  constexpr float kLargest = std::numeric_limits<float>::max();
  const std::vector<double> doubles{NAN, INFINITY, -INFINITY, 1e300, -1e300, 1e-300, 2};
  CHECK(decoded(Codec::pcm, 64, 1, 1, doubles.data(), 7) ==
        Signal{0, 0, 0, kLargest, -kLargest, 0, 2});
  const Signal floats{NAN, -INFINITY, kLargest};
  CHECK(decoded(Codec::pcm, 32, 1, 1, floats.data(), 3) == Signal{0, 0, kLargest});
  CHECK(decoded(Codec::ima4, 4, 2, 65, nullptr, 65) == Signal(130));
  CHECK(decoded(Codec::ima4, 4, 2, 0, floats.data(), 65) == Signal(130));
}

TEST_CASE("blocks have the extensions' sizes") {
  CHECK(block_bytes(Codec::ima4, 4, 1, default_block_frames(Codec::ima4)) == 36);
  CHECK(block_bytes(Codec::msadpcm, 4, 2, default_block_frames(Codec::msadpcm)) == 76);
  CHECK(block_bytes(Codec::mulaw, 8, 6, default_block_frames(Codec::mulaw)) == 6);
  CHECK(block_bytes(Codec::pcm, 64, 2, 3) == 48);
  CHECK(block_bytes(Codec::ima4, 4, 1, 64) == 0);
  CHECK(block_bytes(Codec::ima4, 4, 4, 65) == 0);
  CHECK(block_bytes(Codec::msadpcm, 4, 1, 65) == 0);
  CHECK(block_bytes(Codec::pcm, 24, 1, 1) == 0);
  CHECK(block_bytes(Codec::alaw, 8, 1, kMostInt) == kMostInt);
  CHECK(block_bytes(Codec::pcm, 64, kMostInt, kMostInt) == 0);
  CHECK(block_bytes(Codec::msadpcm, 4, 2, kMostInt - 1) == 0);
  for (const Codec codec : {Codec::pcm, Codec::mulaw, Codec::ima4, Codec::msadpcm}) {
    for (const int frames : {0, -7, -kMostInt - 1}) CHECK(block_bytes(codec, 8, 1, frames) == 0);
  }
}

TEST_CASE("any bytes are ADPCM within full scale") {
  Random random(3);
  for (const auto& [codec, frames] : {std::pair{Codec::ima4, 1},
                                      {Codec::ima4, 505},
                                      {Codec::msadpcm, 2},
                                      {Codec::msadpcm, 500}}) {
    for (const int channels : {1, 2}) {
      for (const int fill : {-1, 0x77, 0x88, 0xFF}) {
        std::vector<std::uint8_t> bytes(10 * block_bytes(codec, 4, channels, frames));
        for (std::uint8_t& byte : bytes) byte = fill < 0 ? random.below(256) : fill;
        const Signal planes = decoded(codec, 4, channels, frames, bytes.data(), 10 * frames);
        CHECK(peak_of(planes) <= 1);
      }
    }
  }
}

}  // namespace
}  // namespace codecs_test
