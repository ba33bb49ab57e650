#include "response/figures.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "errors/errors.h"
#include "math/float_environment.h"
#include "math/octaves.h"
#include "math/portable.h"
#include "response/octave_band.h"
#include "text/words.h"

namespace earshot::response {
namespace {

constexpr double kDirectSeconds = 0.0025;
/// Energy that is this far below the whole counts as none.
constexpr double kFloorDecibels = -60;

using Signals = std::vector<std::vector<double>>;

double energy_to_decibels(double ratio) { return portable::gain_to_decibels(ratio) / 2; }
double decibels_to_energy(double decibels) { return portable::decibels_to_gain(2 * decibels); }

Signals signals_of(const ImpulseResponse& response, std::optional<int> only) {
  Signals signals;
  for (int channel = 0; channel < response.channels; ++channel) {
    if (only && channel != *only) continue;
    std::vector<double>& signal = signals.emplace_back(response.frames());
    for (Frame frame = 0; frame < response.frames(); ++frame)
      signal[frame] = response.interleaved[frame * response.channels + channel];
  }
  return signals;
}

/// Measures some signals together, in one band.
class BandMeter {
 public:
  /// `hertz` is the centre of an octave, or 0 for no filter.
  BandMeter(const Signals& signals, int rate, int hertz)
      : signals_(signals), rate_(rate), hertz_(hertz) {
    if (hertz > 0) band_.emplace(hertz, rate);
  }

  /// The energy in each frame, if the signals had only their frames [from, to). The filter comes
  /// after that cut, as ISO 3382-1 advises, so its delay moves no energy across the cut.
  [[nodiscard]] std::vector<double> energies(Frame from = 0, Frame to = kNever) const {
    std::vector<double> sums;
    for (const std::vector<double>& signal : signals_) {
      std::vector<double> part(signal.begin() + std::min<Frame>(from, std::ssize(signal)),
                               signal.begin() + std::min<Frame>(to, std::ssize(signal)));
      if (band_) part = band_->filter(part);
      sums.resize(part.size());
      for (std::size_t i = 0; i < part.size(); ++i) sums[i] += part[i] * part[i];
    }
    return sums;
  }

  [[nodiscard]] BandFigures measure(Frame onset) const {
    // Schroeder's integral, as a share of all the energy from the onset on.
    std::vector<double> left = energies();
    left.erase(left.begin(), left.begin() + onset);
    std::partial_sum(left.rbegin(), left.rend(), left.rbegin());
    const double total = left.front();
    for (double& energy : left) energy /= total;

    BandFigures figures{hertz_};
    figures.c50 = ratio_at(onset, 0.05, "too short: nothing arrives after 50 ms");
    figures.c80 = ratio_at(onset, 0.08, "too short: nothing arrives after 80 ms");
    figures.drr = ratio_at(onset, kDirectSeconds, "too dry: nothing follows the direct sound");
    // The level of the decay curve once the direct sound has passed.
    const double reverberant = figures.drr.value
                                   ? -energy_to_decibels(1 + decibels_to_energy(*figures.drr.value))
                                   : kFloorDecibels;
    figures.t30 = decay_time(left, -5, -35, reverberant);
    figures.edt = decay_time(left, 0, -10, reverberant);
    for (Frame ms = 0; ms * rate_ / 1000 < std::ssize(left); ++ms)
      figures.decay.push_back(energy_to_decibels(left[ms * rate_ / 1000]));
    return figures;
  }

 private:
  /// The energy that arrives up to `seconds` after the onset, over the rest, in dB.
  [[nodiscard]] Figure ratio_at(Frame onset, double seconds, std::string_view reason) const {
    const auto sum = [&](Frame from, Frame to) {
      const std::vector<double> each = energies(from, to);
      return std::accumulate(each.begin(), each.end(), 0.0);
    };
    const Frame cut = onset + std::llround(seconds * rate_);
    const double early = sum(0, cut);
    const double late = sum(cut, kNever);
    if (late <= early * decibels_to_energy(kFloorDecibels)) return {std::nullopt, reason};
    return {energy_to_decibels(early / late)};
  }

  /// The time in which a line falls by 60 dB, if it is fitted by least squares to the decay curve
  /// `left` between the levels `top` and `bottom`, in dB.
  [[nodiscard]] Figure decay_time(const std::vector<double>& left, double top, double bottom,
                                  double reverberant) const {
    const auto frame_below = [&](double decibels) {
      return std::ranges::lower_bound(left, decibels_to_energy(decibels), std::greater()) -
             left.begin();
    };
    const Frame first = frame_below(top);
    const Frame count = frame_below(bottom) - first;
    if (reverberant < bottom + (top - bottom) / 3 || count < 2)
      return {std::nullopt, "too dry: the direct sound makes up most of the fall"};
    const double middle = static_cast<double>(count - 1) / 2;
    double mean = 0;
    double covariance = 0;
    double variance = 0;
    for (Frame i = 0; i < count; ++i) {
      const double level = energy_to_decibels(left[first + i]);
      const double offset = static_cast<double>(i) - middle;
      mean += level / static_cast<double>(count);
      covariance += offset * level;
      variance += offset * offset;
    }
    const double slope = covariance / variance;  // dB a frame
    // A curve plunges where its response ends. ISO 3382-1 asks for 10 dB of decay below `bottom`,
    // so the response must last until the line gets there. A level line never does.
    const double needed = static_cast<double>(first) + middle + (bottom - 10 - mean) / slope;
    if (!(slope < 0 && needed <= static_cast<double>(frame_below(kFloorDecibels))))
      return {std::nullopt, "too short: the response ends before it has decayed far enough"};
    const double seconds = -60 / slope / rate_;
    // By ISO 3382-2, the product of the filter's bandwidth and the time must be above 16.
    if (band_ && hertz_ / std::numbers::sqrt2 * seconds <= 16)
      return {std::nullopt, "too short: the octave's own filter rings almost as long"};
    return {seconds};
  }

  const Signals& signals_;
  int rate_;
  int hertz_;
  std::optional<OctaveBand> band_;
};

BandFigures left_out(int hertz, std::string_view reason) {
  const Figure none{std::nullopt, reason};
  return {hertz, none, none, none, none, none};
}

}  // namespace

std::optional<int> channel_to_measure(const spatial::OutputFormat& format,
                                      std::optional<int> chosen) {
  if (chosen >= format.channels()) {
    throw InputError("--channel counts from 0, and the output has " +
                     text::count_of(format.channels(), "channel"));
  }
  if (chosen) return chosen;
  return format.has_microphones() || format.is_ambisonic() ? std::optional(0) : std::nullopt;
}

Figures measure(const ImpulseResponse& response, std::optional<int> channel) {
  const StandardFloatEnvironment float_environment;
  const Signals signals = signals_of(response, channel);
  const std::vector<double> energies = BandMeter(signals, response.rate, 0).energies();
  const double highest = std::ranges::max(energies);
  const Frame onset =
      std::ranges::find_if(energies, [&](double energy) { return energy >= highest / 100; }) -
      energies.begin();
  const bool is_onset_reflected =
      response.direct_arrival &&
      onset > *response.direct_arrival + std::llround(kDirectSeconds * response.rate);
  Figures figures{channel};
  for (int band = 0; band <= kOctaves; ++band) {
    const int hertz = band == 0 ? 0 : static_cast<int>(octave_center(band - 1));
    if (highest == 0) {
      figures.bands.push_back(left_out(hertz, "the response is silent"));
    } else if (hertz * std::numbers::sqrt2 >= response.rate / 2.0) {
      figures.bands.push_back(left_out(hertz, "the octave reaches above half the sample rate"));
    } else {
      figures.bands.push_back(BandMeter(signals, response.rate, hertz).measure(onset));
      if (is_onset_reflected)
        figures.bands.back().drr = {std::nullopt, "the direct sound is too weak to be the onset"};
    }
  }
  return figures;
}

}  // namespace earshot::response
