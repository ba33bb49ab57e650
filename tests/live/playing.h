#pragma once

#include <cmath>
#include <complex>
#include <sstream>

#include "support/sound_server.h"

namespace earshot::test {

/// The device holds over a second, so that a busy machine causes no underrun.
inline constexpr const char* kPlay = "earshot play s.json --latency 1000 --block 8192";

inline std::string tone(double frequency, double seconds) {
  return splice(
      R"({"output": {"duration": $}, "sources": [{"sound": {"signal": "sine", "frequency": $, "amplitude": 0.5}, "looping": true}]})",
      seconds, frequency);
}

/// An ALSA device that writes to heard.raw. With a `chmap` such as "FL,FR", it states that map.
inline std::string alsa_file(const std::string& chmap = "") {
  return splice(R"({ type file file "heard.raw" format raw slave.pcm { type null $ } })",
                chmap.empty() ? "" : "chmap [ \"" + chmap + "\" ]");
}

/// Each channel of a test sound has a tone of its own, of this amplitude.
inline constexpr double kToneLevel = 0.125;
inline int tone_of_channel(int channel) { return 300 + 200 * channel; }

/// The tones in each channel, by the `names` of the channels that they began in, with any gain that
/// is not 1: "L+0.71C R+0.71C -" for a third channel that is silent.
inline std::string tones_in(const Audio& heard, const std::string& names) {
  constexpr int kWindow = kRate / 10;  // whole periods of every tone
  const Frame first = first_sound(heard.interleaved) / heard.channels + kWindow / 2;
  REQUIRE(first + kWindow <= heard.frames());
  std::string all;
  for (int channel = 0; channel < heard.channels; ++channel) {
    const Signal signal = heard.channel(channel);
    std::string found;
    std::istringstream words(names);
    int index = 0;
    for (std::string name; words >> name; ++index) {
      std::complex<double> sum;
      for (int i = 0; i < kWindow; ++i)
        sum += std::polar(2.0, 2 * kPi * tone_of_channel(index) * i / kRate) *
               double{signal[first + i]};
      const std::string gain = fmt::format("{:.2f}", std::abs(sum) / kWindow / kToneLevel);
      if (gain != "0.00") found += (found.empty() ? "" : "+") + (gain == "1.00" ? "" : gain) + name;
    }
    all += (channel == 0 ? "" : " ") + (found.empty() ? "-" : found);
  }
  return all;
}

}  // namespace earshot::test
