#pragma once

#include <doctest/doctest.h>

#include <cstdint>
#include <functional>
#include <numbers>
#include <ostream>
#include <span>
#include <string>
#include <vector>

/// Measurements on rendered sound. None of them uses the code under test.
namespace earshot::test {

using Signal = std::vector<float>;

inline constexpr double kPi = std::numbers::pi;
inline constexpr int kRate = 48000;

struct Audio {
  int rate = 0;
  int channels = 0;
  std::vector<float> interleaved;

  [[nodiscard]] std::int64_t frames() const { return std::ssize(interleaved) / channels; }
  [[nodiscard]] Signal channel(int index) const;
};

/// The right value of a signal at each frame.
using Formula = std::function<double(double frame)>;

/// The largest difference from `expected` in the frames [from, to).
double max_error(const Signal& signal, std::int64_t from, std::int64_t to, const Formula& expected);
double max_error(const Signal& signal, std::int64_t from, std::int64_t to, double expected);

/// The power of that difference over the power of `expected`, in dB.
double null_db(const Signal& signal, std::int64_t from, std::int64_t to, const Formula& expected);

double rms(const Signal& signal, std::int64_t from, std::int64_t to);
double decibels(double amplitude);

/// The largest change from one sample to the next.
double largest_step(const Signal& signal);

/// The first frame that is not 0, or the length if there is none.
std::int64_t first_sound(const Signal& signal);

bool all_finite(const Signal& signal);

/// Returns `signal`, and fails the test if it is silent. Use it on one side of a comparison between
/// two renders, which silence would pass.
Signal audible(Signal signal);

/// The mean frequency of a tone in [from, to), from its zero crossings.
double frequency_of(const Signal& signal, std::int64_t from, std::int64_t to, int rate = kRate);

/// The share of power outside [low, high] Hz, in dB, in the worst of the 8192-frame windows
/// (Kaiser, beta 20) that begin every 1024 frames in [from, to).
double worst_out_of_band_db(const Signal& signal, std::int64_t from, std::int64_t to, double low,
                            double high);

/// The power of a response in each third-octave band from 200 Hz to 16 kHz, in dB.
std::vector<double> third_octaves(const Signal& response, int rate);

/// By how many seconds `b` is later than `a`: the peak of their correlation below `highest` Hz.
double lag_between(const Signal& a, const Signal& b, int rate, double highest);

/// Prints a measured figure, which `./run test -V` shows, and returns it.
double figure(const std::string& name, double value);

}  // namespace earshot::test
