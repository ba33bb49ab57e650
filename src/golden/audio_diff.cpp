#include "golden/audio_diff.h"

#include <utility>

#include "golden/frame_stream.h"
#include "golden/numbers.h"
#include "golden/patterns.h"
#include "math/portable.h"

namespace earshot::golden {

namespace {

/// Measures the RMS level of two files in windows of 20 ms, and finds where the levels are furthest
/// apart.
class LevelMeter {
 public:
  LevelMeter(int rate, int channels) : window_(level_window(rate)), energies_(channels) {}

  void add(std::span<const double> expected, std::span<const double> actual) {
    for (std::size_t channel = 0; channel < energies_.size(); ++channel) {
      energies_[channel][0] += expected[channel] * expected[channel];
      energies_[channel][1] += actual[channel] * actual[channel];
    }
    if (++frames_ % window_ == 0) end_window();
  }

  /// Call after the last frame. Returns the window whose levels differ most. A last window that is
  /// cut short is filled up with silence.
  std::optional<AudioDiff::Level> worst() {
    end_window();
    return worst_;
  }

 private:
  void end_window() {
    for (int channel = 0; channel < std::ssize(energies_); ++channel) {
      const auto [expected, actual] = std::exchange(energies_[channel], {});
      const AudioDiff::Level level{(frames_ - 1) / window_ * window_, channel,
                                   window_level_db(expected, window_),
                                   window_level_db(actual, window_)};
      level.keep_if_worse(worst_);
    }
  }

  Frame window_;
  Frame frames_ = 0;
  /// For each channel, the window's sums of squares: the expected file's, then the actual file's.
  std::vector<std::array<double, 2>> energies_;
  std::optional<AudioDiff::Level> worst_;
};

std::string shown_level(double decibels) {
  return decibels == kSilenceDb ? "silence" : fmt::format("{:.3f} dBFS", decibels);
}

}  // namespace

double window_level_db(double energy, Frame window) {
  // Halved, because the mean square is a power and not an amplitude.
  return std::max(kSilenceDb, portable::gain_to_decibels(energy / static_cast<double>(window)) / 2);
}

AudioDiff compare_audio(const std::filesystem::path& expected, const std::filesystem::path& actual,
                        const Cancellation& cancellation) {
  FrameStream a(expected, cancellation);
  FrameStream b(actual, cancellation);
  AudioDiff diff{{a.reader().rate(), a.reader().channels()},
                 {b.reader().rate(), b.reader().channels()}};
  const int channels = diff.is_comparable() ? diff.expected.channels : 0;
  LevelMeter meter(diff.expected.rate, channels);
  double energy = 0;
  Frame frame = 0;
  for (; !a.ended() || !b.ended(); ++frame) {
    const auto wanted = a.next();
    const auto got = b.next();
    meter.add(wanted, got);
    for (int channel = 0; channel < channels; ++channel) {
      const double error = std::abs(got[channel] - wanted[channel]);
      if (error > 0 && !diff.first) diff.first = {frame, channel, wanted[channel], got[channel]};
      if (error > diff.peak_error) {
        diff.peak_error = error;
        diff.peak_frame = frame;
      }
      energy += error * error;
      diff.expected_peak = std::max(diff.expected_peak, std::abs(wanted[channel]));
    }
  }
  diff.worst_level = meter.worst();
  diff.expected.frames = a.frames_read();
  diff.actual.frames = b.frames_read();
  diff.damage = a.reader().truncation() ? a.reader().truncation() : b.reader().truncation();
  if (diff.first) diff.rms_error = std::sqrt(energy / static_cast<double>(frame * channels));
  if (!diff.damage) diff.pattern = find_pattern(expected, actual, diff, cancellation);
  return diff;
}

bool AudioDiff::is_within(const scene::Tolerance& tolerance) const {
  if (!is_comparable() || expected.frames != actual.frames || damage) return false;
  if (tolerance.levels_db && worst_level && worst_level->difference_db() > *tolerance.levels_db)
    return false;
  // Only levels were compared, and the sounds are not identical. They then pass only under a
  // tolerance on levels, and only if some window was loud enough to be compared.
  if (hashes_differ || first_level) return tolerance.levels_db && worst_level;
  if (tolerance.peak_db) return peak_error <= portable::decibels_to_gain(*tolerance.peak_db);
  // A tolerance on levels alone allows any waveform. With no tolerance, the samples must be equal.
  return tolerance.levels_db || peak_error == 0;
}

std::optional<std::string> AudioDiff::why_inconclusive(const scene::Tolerance& tolerance) const {
  if (expected.frames == 0) return "both sounds are empty, so nothing was compared";
  if (tolerance.levels_db && worst_level) return std::nullopt;
  if (tolerance.levels_db && !tolerance.peak_db) {
    return fmt::format("no window was loud enough to compare levels: each 20 ms is under {} dBFS",
                       kQuietestDb);
  }
  if (expected_peak == 0 && peak_error == 0) return "both sounds are silent throughout";
  if (!tolerance.peak_db || expected_peak > portable::decibels_to_gain(*tolerance.peak_db))
    return std::nullopt;
  return fmt::format(
      "the expected sound's peak of {:.1f} dBFS is within the tolerance, so silence would pass too",
      portable::gain_to_decibels(expected_peak));
}

std::optional<std::string> AudioDiff::describe_levels() const {
  if (!worst_level) return std::nullopt;
  const auto& [frame, channel, expected_db, actual_db] = *worst_level;
  if (expected_db == actual_db) return "the levels are the same";
  const double seconds = static_cast<double>(frame) / expected.rate;
  if (actual_db == kSilenceDb) {
    return fmt::format("at {:.3f} s, channel {} is silent, where {:.0f} dBFS was expected", seconds,
                       channel, expected_db);
  }
  if (expected_db == kSilenceDb) {
    return fmt::format("at {:.3f} s, channel {} is at {:.0f} dBFS, where silence was expected",
                       seconds, channel, actual_db);
  }
  return fmt::format(
      "the levels differ by up to {:.3f} dB, at {:.3f} s in channel {}: expected {:.3f} dBFS, got "
      "{:.3f} dBFS",
      worst_level->difference_db(), seconds, channel, expected_db, actual_db);
}

std::vector<std::string> AudioDiff::describe() const {
  const auto seconds = [this](Frame frame) { return static_cast<double>(frame) / expected.rate; };
  std::vector<std::string> lines;
  if (damage) lines.push_back(*damage);
  if (expected.rate != actual.rate) {
    lines.push_back(fmt::format("the sample rate differs: expected {} Hz, got {} Hz", expected.rate,
                                actual.rate));
  } else if (expected.frames != actual.frames) {
    lines.push_back(fmt::format(
        "the length differs: expected {} frames ({:.3f} s), got {} ({:.3f} s)", expected.frames,
        seconds(expected.frames), actual.frames, seconds(actual.frames)));
  }
  if (expected.channels != actual.channels) {
    lines.push_back(fmt::format("the number of channels differs: expected {}, got {}",
                                expected.channels, actual.channels));
  }
  if (first) {
    lines.push_back(fmt::format("first difference at frame {} ({:.6f} s), channel {}: {}",
                                first->frame, seconds(first->frame), first->channel,
                                expected_and_got(first->expected, first->actual)));
    lines.push_back(fmt::format("peak error {:.1f} dBFS at {:.3f} s, RMS error {:.1f} dBFS",
                                portable::gain_to_decibels(peak_error), seconds(peak_frame),
                                portable::gain_to_decibels(rms_error)));
  }
  if (first_level) {
    lines.push_back(
        fmt::format("first heard in the 20 ms from {:.3f} s, channel {}: expected {}, got {}",
                    seconds(first_level->frame), first_level->channel,
                    shown_level(first_level->expected_db), shown_level(first_level->actual_db)));
  } else if (hashes_differ && lines.empty()) {
    lines.emplace_back("the audio's hash differs, but no level differs by as much as 0.001 dB");
  }
  if (!pattern.empty()) lines.push_back(pattern);
  return lines;
}

void AudioDiff::write_members(text::JsonWriter& json) const {
  const auto end_with_place = [&](Frame frame, int channel) {
    json.member("time", static_cast<double>(frame) / std::max(1, expected.rate));
    json.member("channel", channel).end();
  };
  json.key("first_difference");
  if (first) {
    json.begin_object().member("frame", first->frame);
    end_with_place(first->frame, first->channel);
  } else if (first_level) {
    json.begin_object().member("frame", first_level->frame);
    end_with_place(first_level->frame, first_level->channel);
  } else {
    json.null();
  }
  // An error of 0 is minus infinity in dB, which is written as null.
  json.key("peak_error_db").fixed(portable::gain_to_decibels(peak_error), 2);
  json.key("rms_error_db").fixed(portable::gain_to_decibels(rms_error), 2);
  json.member("pattern", pattern.empty() ? std::nullopt : std::optional(pattern));
  // Levels that are the same everywhere have no worst place.
  const Level worst = worst_level && worst_level->difference_db() > 0 ? *worst_level : Level{};
  json.key("worst_level").begin_object().key("difference_db").fixed(worst.difference_db(), 4);
  end_with_place(worst.frame, worst.channel);
}

}  // namespace earshot::golden
