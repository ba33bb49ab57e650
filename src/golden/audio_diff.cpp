#include "golden/audio_diff.h"

#include "golden/frame_stream.h"
#include "golden/numbers.h"
#include "golden/patterns.h"
#include "text/escape.h"

namespace earshot::golden {

AudioDiff compare_audio(const std::filesystem::path& expected,
                        const std::filesystem::path& actual) {
  FrameStream a(expected);
  FrameStream b(actual);
  AudioDiff diff{{a.reader().rate(), a.reader().channels()},
                 {b.reader().rate(), b.reader().channels()}};
  const int channels = diff.is_comparable() ? diff.expected.channels : 0;
  double energy = 0;
  Frame frame = 0;
  for (; !a.ended() || !b.ended(); ++frame) {
    const auto wanted = a.next();
    const auto got = b.next();
    for (int channel = 0; channel < channels; ++channel) {
      const double error = std::abs(got[channel] - wanted[channel]);
      if (error > 0 && !diff.first) diff.first = {frame, channel, wanted[channel], got[channel]};
      if (error > diff.peak_error) {
        diff.peak_error = error;
        diff.peak_frame = frame;
      }
      energy += error * error;
    }
  }
  diff.expected.frames = a.frames_read();
  diff.actual.frames = b.frames_read();
  diff.damage = a.reader().truncation() ? a.reader().truncation() : b.reader().truncation();
  if (diff.first) diff.rms_error = std::sqrt(energy / static_cast<double>(frame * channels));
  if (!diff.damage) diff.pattern = find_pattern(expected, actual, diff);
  return diff;
}

bool AudioDiff::is_within(std::optional<double> tolerance_db) const {
  return is_comparable() && expected.frames == actual.frames && !damage &&
         peak_error <= (tolerance_db ? portable::decibels_to_gain(*tolerance_db) : 0);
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
  if (!pattern.empty()) lines.push_back(pattern);
  return lines;
}

std::string AudioDiff::json_members() const {
  const std::string where =
      !first ? "null"
             : fmt::format(R"({{"frame": {}, "time": {}, "channel": {}}})", first->frame,
                           static_cast<double>(first->frame) / expected.rate, first->channel);
  return fmt::format(
      R"("first_difference": {}, "peak_error_db": {}, "rms_error_db": {}, "pattern": {})", where,
      json_decibels(peak_error), json_decibels(rms_error),
      pattern.empty() ? "null" : text::json_string(pattern));
}

}  // namespace earshot::golden
