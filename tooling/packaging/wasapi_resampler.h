#pragma once

#include <cstring>

/// Takes the place of RtAudio's class of this name in the Windows package. RtAudio's needs Media
/// Foundation even when the two rates are equal, and crashes without it, while some editions of
/// Windows lack it. Earshot opens a stream at the device's own rate, so frames are only copied.
class WasapiResampler {
 public:
  WasapiResampler(bool /*is_float*/, unsigned bits, unsigned channels, unsigned from_rate,
                  unsigned to_rate)
      : frame_bytes_(bits / 8 * channels), is_same_rate_(from_rate == to_rate) {}

  /// Gives no frames if the device's rate has changed since the stream was opened.
  void Convert(char* out, const char* in, unsigned frames, unsigned& frames_given,
               int /*most_frames*/ = -1) const {
    frames_given = is_same_rate_ ? frames : 0;
    std::memcpy(out, in, std::size_t{frames_given} * frame_bytes_);
  }

 private:
  unsigned frame_bytes_;
  bool is_same_rate_;
};
