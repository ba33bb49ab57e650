#include "spatial/sound_field.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "math/portable.h"
#include "spatial/ambisonics.h"

namespace sound_field_test {
namespace {

using namespace earshot;
using namespace earshot::spatial;
using portable::direction_of;

FieldDecoder decoder_for(Layout layout) { return FieldDecoder(Panner({.layout = layout})); }

std::array<float, 16> plane_wave(const Vec3& direction) {
  std::array<float, 16> field{};
  encode_ambisonic(direction, 1, field);
  return field;
}

std::array<double, 32> decoded(const Routes& routes, const Vec3& direction) {
  const auto field = plane_wave(direction);
  std::array<double, 32> gains{};
  for (const Route& route : routes) gains.at(route.output) += route.gain * field.at(route.input);
  return gains;
}

/// Gerzon's energy vector, times the power.
Vec3 energy_vector(const std::array<double, 32>& gains, std::span<const Vec3> speakers) {
  Vec3 sum;
  for (std::size_t i = 0; i < speakers.size(); ++i) sum = sum + speakers[i] * (gains[i] * gains[i]);
  return sum;
}

double degrees_between(const Vec3& a, const Vec3& b) {
  return std::atan2(length(cross(a, b)), dot(a, b)) * 180 / std::numbers::pi;
}

/// Evenly over the sphere, on a Fibonacci spiral.
std::vector<Vec3> all_round() {
  std::vector<Vec3> directions(300);
  for (double i = 0.5; Vec3 & direction : directions) {
    direction = direction_of(137.507764 * i, std::asin(i / 150 - 1) * 180 / std::numbers::pi);
    ++i;
  }
  return directions;
}

TEST_CASE("a turned field is a source at the turned direction") {
  const std::vector<Vec3> directions = all_round();
  for (std::size_t i = 0; i + 100 < directions.size(); i += 7) {
    const Vec3 back = directions[i];
    const Vec3 right = normalized(cross(directions[i + 50], back));
    const Vec3 up = cross(back, right);
    const Vec3 own = directions[i + 100];
    const FieldRotation rotation = field_rotation(right, up, back, 3);
    const auto field = plane_wave(own);
    const auto expected = plane_wave(right * own.x + up * own.y + back * own.z);
    for (int output = 0; output < 16; ++output) {
      float sum = 0;
      for (int input = 0; input < 16; ++input) sum += rotation[output][input] * field[input];
      CHECK(std::abs(sum - expected[output]) < 1e-6);
    }
  }
  FieldRotation identity{};
  for (int channel = 0; channel < 16; ++channel) identity[channel][channel] = 1;
  CHECK(field_rotation({1, 0, 0}, {0, 1, 0}, {0, 0, 1}, 3) == identity);
}

TEST_CASE("mono and AmbiX take a field's channels as they are") {
  for (const Layout layout : {Layout::mono, Layout::ambix1, Layout::ambix2, Layout::ambix3}) {
    const FieldDecoder decoder = decoder_for(layout);
    for (const int order : {1, 2, 3}) {
      CHECK(decoder.directions(order).empty());
      CHECK(std::ssize(decoder.routes(order)) ==
            std::min(field_channels(order), OutputFormat{.layout = layout}.channels()));
      for (int channel = 0; const Route& route : decoder.routes(order)) {
        CHECK((route.input == channel && route.output == channel && route.gain == 1));
        ++channel;
      }
    }
  }
}

TEST_CASE("a plane wave has about unit power on speakers") {
  std::vector<OutputFormat> formats;
  for (const Layout layout : {Layout::stereo, Layout::quad, Layout::surround51, Layout::surround61,
                              Layout::surround71, Layout::surround714})
    formats.push_back({.layout = layout});
  formats.push_back({.layout = Layout::custom, .speakers = {{Vec3{0, 0, -1}}, {}}});
  for (const OutputFormat& format : formats) {
    const FieldDecoder decoder((Panner(format)));
    for (const int order : {1, 2, 3}) {
      INFO("layout ", static_cast<int>(format.layout), ", order ", order);
      const Routes& routes = decoder.routes(order);
      CHECK(decoder.directions(order).empty());
      CHECK(std::ranges::is_sorted(routes, {}, &Route::input));
      CHECK(routes.back().input < field_channels(order));
      if ((format.channel_set().mask & sound::kLowFrequency) != 0)
        CHECK(std::ranges::count(routes, 3, &Route::output) == 0);
      double mean = 0;
      double furthest = 0;
      for (const Vec3& direction : all_round()) {
        double power = 0;
        for (const double gain : decoded(routes, direction)) power += gain * gain;
        mean += power / 300;
        furthest = std::max(furthest, std::abs(10 * std::log10(power)));
      }
      CHECK(mean == doctest::Approx(1).epsilon(0.01));
      CHECK(furthest < 3);
    }
  }
}

TEST_CASE("a field in stereo is panned much as a source is") {
  const FieldDecoder decoder = decoder_for(Layout::stereo);
  for (const int order : {1, 2, 3}) {
    for (const Vec3& direction : all_round()) {
      const auto gains = decoded(decoder.routes(order), direction);
      const auto expected = pan_stereo(direction.x, 1);
      for (const int side : {0, 1})
        CHECK(std::abs(gains[side] - expected[side]) < (order == 1 ? 0.2 : 0.1));
    }
  }
}

TEST_CASE("on 7.1.4 a third-order field's energy comes from its direction") {
  std::vector<Vec3> speakers;
  for (const sound::Speaker& speaker : sound::speakers_of(sound::kMask714))
    speakers.push_back(speaker.direction.value_or(Vec3{}));
  const FieldDecoder decoder = decoder_for(Layout::surround714);
  for (int elevation = 0; elevation <= 90; elevation += 5) {
    double furthest = 0;
    for (int azimuth = 0; azimuth < 360; azimuth += 5) {
      const Vec3 direction = direction_of(azimuth, elevation);
      const Vec3 heard = energy_vector(decoded(decoder.routes(3), direction), speakers);
      furthest = std::max(furthest, degrees_between(heard, direction));
    }
    INFO("elevation ", elevation);
    CHECK(furthest < 10);
  }
}

TEST_CASE("virtual speakers give a plane wave one pressure, and its direction") {
  const FieldDecoder decoder = decoder_for(Layout::binaural);
  for (const int order : {1, 2, 3}) {
    const std::span<const Vec3> speakers = decoder.directions(order);
    CHECK(std::ssize(speakers) <= FieldDecoder::kMostVirtualSpeakers);
    CHECK(std::ranges::is_sorted(decoder.routes(order), {}, &Route::input));
    std::vector<double> pressures;
    for (const Vec3& direction : all_round()) {
      const auto gains = decoded(decoder.routes(order), direction);
      Vec3 velocity;
      double pressure = 0;
      for (std::size_t i = 0; i < speakers.size(); ++i) {
        velocity = velocity + speakers[i] * gains[i];
        pressure += gains[i];
      }
      pressures.push_back(pressure);
      CHECK(degrees_between(velocity, direction) < 0.01);
      CHECK(degrees_between(energy_vector(gains, speakers), direction) < 5);
    }
    const auto [least, most] = std::ranges::minmax(pressures);
    CHECK(least == doctest::Approx(most));
    CHECK((least >= 1 && most < 1.5));
  }
}

}  // namespace
}  // namespace sound_field_test
