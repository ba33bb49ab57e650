#include "output/loudness_meter.h"

#include <ebur128.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <new>
#include <vector>

#include "errors/errors.h"
#include "math/portable.h"
#include "sound/channels.h"

namespace earshot::output {
namespace {

constexpr int kAbsoluteGateLufs = -70;
constexpr int kRelativeGateLu = -10;

/// Quieter blocks count as silence. In silence, libebur128's filter dies away through denormal
/// numbers, which CPUs treat differently.
constexpr double kSilentLufs = -300;

/// The standard's filter has a shelf at 1.7 kHz, which bends out of shape as the rate falls, and is
/// unstable below 3.4 kHz.
constexpr int kLeastLoudnessRate = 8000;

void refuse_unmeasurable(const spatial::OutputFormat& format) {
  if (format.is_ambisonic() || format.has_microphones()) {
    throw InputError(fmt::format(
        "ITU-R BS.1770 weights each channel by where its speaker stands, and gives no weights to "
        "{}; use a layout of speakers or binaural, or set the level with --normalize",
        format.is_ambisonic() ? "the channels of ambisonics" : "microphones"));
  }
  if (format.rate < kLeastLoudnessRate) {
    throw InputError(fmt::format(
        "the filter of ITU-R BS.1770 does not fit a rate of {} Hz; use a rate of {} Hz or more, or "
        "set the level with --normalize",
        format.rate, kLeastLoudnessRate));
  }
}

/// A channel of libebur128 with the weight that BS.1770, annex 3, gives to a speaker: 0 for the
/// LFE, 1.41 from 60 to 120 degrees to either side and under 30 degrees up or down, and else 1.
int channel_weighted_like(const sound::Speaker& speaker) {
  if (!speaker.direction) return EBUR128_UNUSED;
  constexpr double kRounding = 1e-9;  // keeps a speaker that is on a boundary to its proper side
  const auto [right, up, back] = *speaker.direction;
  // sin(30 degrees) is 0.5, and the square of tan(60 degrees) is 3.
  const bool is_level = std::abs(up) < 0.5 - kRounding;
  const bool is_aside = 3 * back * back <= right * right + kRounding;
  return is_level && is_aside ? EBUR128_Mp090 : EBUR128_Mp000;
}

int steps_below(double decibels) {
  return static_cast<int>(std::floor(decibels * LoudnessMeter::kStepsPerDecibel));
}

}  // namespace

struct LoudnessMeter::Library {
  Library(int channels, int rate) : state(ebur128_init(channels, rate, EBUR128_MODE_M)) {
    if (state == nullptr) throw std::bad_alloc();
  }
  ~Library() { ebur128_destroy(&state); }
  Library(const Library&) = delete;
  Library& operator=(const Library&) = delete;

  ebur128_state* state;
};

// A block begins every 100 ms, rounded to the nearest frame.
LoudnessMeter::LoudnessMeter(const spatial::OutputFormat& format)
    : channels_(format.channels()), hop_frames_((format.rate + 5) / 10) {
  refuse_unmeasurable(format);
  library_ = std::make_unique<Library>(channels_, format.rate);
  const std::vector<sound::Speaker> speakers = format.layout == spatial::Layout::custom
                                                   ? format.speakers
                                                   : sound::speakers_of(format.channel_set().mask);
  for (int channel = 0; channel < channels_; ++channel)
    ebur128_set_channel(library_->state, channel, channel_weighted_like(speakers[channel]));
}

LoudnessMeter::~LoudnessMeter() = default;

void LoudnessMeter::add(std::span<const float> interleaved) {
  while (!interleaved.empty()) {
    const Frame frames =
        std::min<Frame>(std::ssize(interleaved) / channels_, hop_frames_ - frames_ % hop_frames_);
    ebur128_add_frames_float(library_->state, interleaved.data(), frames);
    interleaved = interleaved.subspan(frames * channels_);
    frames_ += frames;
    if (frames_ % hop_frames_ == 0 && frames_ >= block_frames()) count_block();
  }
}

void LoudnessMeter::count_block() {
  double lufs = 0;
  ebur128_loudness_momentary(library_->state, &lufs);
  if (lufs < kSilentLufs) return;
  Blocks& blocks = histogram_[steps_below(lufs)];
  ++blocks.count;
  // A power is the square of an amplitude, hence twice the decibels.
  blocks.power += portable::decibels_to_gain(2 * lufs);
}

std::optional<double> LoudnessMeter::mean_lufs_from(int lowest_step) const {
  Blocks all;
  for (auto bin = histogram_.lower_bound(lowest_step); bin != histogram_.end(); ++bin) {
    all.count += bin->second.count;
    all.power += bin->second.power;
  }
  if (all.count == 0) return std::nullopt;
  // A power has half the decibels of an amplitude of the same value.
  return portable::gain_to_decibels(all.power / static_cast<double>(all.count)) / 2;
}

std::optional<double> LoudnessMeter::lufs_gated_for(int gain_steps) const {
  const int absolute_gate = kAbsoluteGateLufs * kStepsPerDecibel - gain_steps;
  const std::optional<double> mean = mean_lufs_from(absolute_gate);
  if (!mean) return std::nullopt;
  return mean_lufs_from(std::max(absolute_gate, steps_below(*mean + kRelativeGateLu)));
}

}  // namespace earshot::output
