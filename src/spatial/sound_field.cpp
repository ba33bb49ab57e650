// Each decoder is a matrix with a row for each speaker. A row is that speaker's panning gain, as a
// function of direction, projected onto the spherical harmonics and then weighted by degree. The
// integrals over the sphere are sums over patches: directions, each with its share of the sphere's
// area.

#include "spatial/sound_field.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "math/portable.h"
#include "simd/vectorized.h"
#include "spatial/ambisonics.h"
#include "spatial/sphere_patches.h"

namespace earshot::spatial {
namespace {

constexpr int kMostFieldChannels = field_channels(kMaxFieldOrder);

/// One row of a decoding matrix: a speaker's gain for each channel of a field.
using FieldRow = std::array<double, kMostFieldChannels>;
using DegreeWeights = std::array<double, kMaxFieldOrder + 1>;

int degree_of(int channel) { return static_cast<int>(std::sqrt(channel)); }

std::array<float, kMostFieldChannels> harmonics_at(const Vec3& direction) {
  std::array<float, kMostFieldChannels> harmonics{};
  encode_ambisonic(direction, 1, harmonics);
  return harmonics;
}

/// The max-rE weight of each degree, which concentrates a decoder's energy towards the source: the
/// Legendre polynomials, evaluated at the largest root of the polynomial of degree `order` + 1.
DegreeWeights max_re_weights(int order) {
  constexpr std::array kRoots{0.5773502691896257, 0.7745966692414834, 0.8611363115940526};
  const double x = kRoots[order - 1];
  return {1, x, (3 * x * x - 1) / 2, x * (5 * x * x - 3) / 2};
}

/// Lebedev quadrature, with points at the centres of a cube's faces, edges and corners. It
/// integrates the product of any two harmonics up to `order` exactly. First order needs only the
/// corners.
std::vector<SpherePatch> lebedev_rule(int order) {
  // For each order, a point's weight by how many of its coordinates are not zero: 1 for a face, 2
  // for an edge and 3 for a corner.
  constexpr std::array<std::array<double, 4>, kMaxFieldOrder> kShareByAxes{
      {{0, 0, 0, 1.0 / 8}, {0, 1.0 / 15, 0, 3.0 / 40}, {0, 1.0 / 21, 4.0 / 105, 9.0 / 280}}};
  std::vector<SpherePatch> patches;
  for (const double x : {-1, 0, 1}) {
    for (const double y : {-1, 0, 1}) {
      for (const double z : {-1, 0, 1}) {
        const double share = kShareByAxes[order - 1][static_cast<int>(x * x + y * y + z * z)];
        if (share > 0) patches.push_back({normalized({x, y, z}), share});
      }
    }
  }
  return patches;
}

const std::vector<SpherePatch>& virtual_speakers(int order) {
  // Never destroyed, as a mixing thread may outlive the program's exit handlers.
  static const auto* const kRules =
      new std::array{lebedev_rule(1), lebedev_rule(2), lebedev_rule(3)};
  return (*kRules)[order - 1];
}

/// Adds one direction's harmonics, times `gain`, to a row.
void add_patch(const std::array<float, kMostFieldChannels>& harmonics, double gain, FieldRow& row) {
  for (int channel = 0; channel < kMostFieldChannels; ++channel)
    row[channel] += gain * harmonics[channel];
}

bool has_height(const OutputFormat& format) {
  const auto speakers = format.layout == Layout::custom
                            ? format.speakers
                            : sound::speakers_of(format.channel_set().mask);
  return std::ranges::any_of(speakers, [](const sound::Speaker& speaker) {
    return speaker.direction && std::abs(speaker.direction->y) > 0.1;
  });
}

/// Moves amplitude-panning gains, by the fraction `share`, towards intensity panning, in which the
/// speakers' powers have the ratios that their amplitudes had.
void lean_to_intensity_panning(std::span<float> gains, double share) {
  const double sum = std::accumulate(gains.begin(), gains.end(), 0.0);
  for (float& gain : gains) {
    if (gain > 0) gain = static_cast<float>(gain + share * (std::sqrt(gain / sum) - gain));
  }
}

/// Projects the layout's panning onto the spherical harmonics: for each speaker, the mean over the
/// sphere of its gain times each harmonic.
std::vector<FieldRow> project_panning(const Panner& panner) {
  std::vector<FieldRow> rows(panner.channels());
  std::vector<float> gains(rows.size());
  const bool is_raised = has_height(panner.format());
  int hint = 0;
  for (const auto& [direction, share] : dense_patches()) {
    panner.place(direction, 1, hint, gains);
    // Overhead speakers are far apart, and there amplitude panning pulls the energy towards the
    // nearest one.
    if (is_raised) lean_to_intensity_panning(gains, std::abs(direction.y));
    const auto harmonics = harmonics_at(direction);
    for (std::size_t speaker = 0; speaker < rows.size(); ++speaker) {
      if (gains[speaker] != 0) add_patch(harmonics, gains[speaker] * share, rows[speaker]);
    }
  }
  return rows;
}

/// Turns projections onto the harmonics into a decoding matrix of `order`, with a weight for each
/// degree. Its gains for a plane wave have the same sum as the panning's gains.
std::vector<FieldRow> weighted_rows(std::vector<FieldRow> rows, int order,
                                    const DegreeWeights& weights) {
  for (FieldRow& row : rows) {
    for (int channel = 0; channel < kMostFieldChannels; ++channel) {
      const int degree = degree_of(channel);
      row[channel] *= degree <= order ? (2 * degree + 1) * weights[degree] : 0;
    }
  }
  return rows;
}

/// The total power that a decoding matrix gives a plane wave, averaged over all directions.
double mean_power(const std::vector<FieldRow>& rows) {
  double power = 0;
  for (const FieldRow& row : rows) {
    for (int channel = 0; channel < kMostFieldChannels; ++channel)
      power += row[channel] * row[channel] / (2 * degree_of(channel) + 1);
  }
  return power;
}

Routes routes_of_rows(const std::vector<FieldRow>& rows, double scale) {
  // A gain this small is rounding error, where symmetry gives 0.
  constexpr double kRounding = 1e-6;
  Routes routes(std::pmr::new_delete_resource());
  for (int input = 0; input < kMostFieldChannels; ++input) {
    for (int output = 0; output < std::ssize(rows); ++output) {
      const double gain = rows[output][input] * scale;
      if (std::abs(gain) > kRounding) routes.push_back({input, output, static_cast<float>(gain)});
    }
  }
  return routes;
}

Routes routes_to_virtual_speakers(const std::vector<SpherePatch>& speakers, int order) {
  std::vector<FieldRow> rows(speakers.size());
  for (std::size_t i = 0; i < rows.size(); ++i)
    add_patch(harmonics_at(speakers[i].direction), speakers[i].share, rows[i]);
  rows = weighted_rows(rows, order, max_re_weights(order));
  // At an ear, the speakers add as amplitudes in the bass and as powers above it. The scale is
  // halfway, in decibels, between the normalisations for those two cases.
  return routes_of_rows(rows, 1 / std::sqrt(std::sqrt(mean_power(rows))));
}

Routes routes_to_microphones(const std::vector<Microphone>& microphones) {
  std::vector<FieldRow> rows;
  for (const Microphone& microphone : microphones) {
    const auto harmonics = harmonics_at(microphone.direction * (1 - microphone.omni_share));
    rows.push_back({microphone.omni_share, harmonics[1], harmonics[2], harmonics[3]});
  }
  return routes_of_rows(rows, 1);
}

}  // namespace

FieldDecoder::FieldDecoder(const Panner& panner) {
  const Layout layout = panner.format().layout;
  const bool is_ambisonic_binaural = panner.format().binaural() == Binaural::ambisonic;
  // Whether the field's channels go to the output as they are, with no decoding.
  const bool is_copied =
      layout == Layout::mono || panner.format().is_ambisonic() || is_ambisonic_binaural;
  const std::vector<FieldRow> panning =
      is_copied || layout == Layout::binaural || panner.format().has_microphones()
          ? std::vector<FieldRow>()
          : project_panning(panner);
  for (int order = 1; order <= kMaxFieldOrder; ++order) {
    const std::vector<SpherePatch>& speakers = virtual_speakers(order);
    Routes& routes = routes_[order - 1];
    if (is_copied) {
      const int channels = std::min(field_channels(order),
                                    is_ambisonic_binaural ? kMostFieldChannels : panner.channels());
      for (int channel = 0; channel < channels; ++channel) routes.push_back({channel, channel, 1});
    } else if (panner.format().has_microphones()) {
      routes = routes_to_microphones(panner.format().microphones);
    } else if (layout == Layout::binaural) {
      for (const SpherePatch& speaker : speakers)
        directions_[order - 1].push_back(speaker.direction);
      routes = routes_to_virtual_speakers(speakers, order);
    } else {
      // The stereo law is smooth, so it has no side lobes for max-rE weights to suppress. They
      // would only narrow the image.
      const std::vector<FieldRow> rows = weighted_rows(
          panning, order,
          layout == Layout::stereo ? DegreeWeights{1, 1, 1, 1} : max_re_weights(order));
      routes = routes_of_rows(rows, 1 / std::sqrt(mean_power(rows)));
    }
  }
}

// Each entry is the inner product of a rotated harmonic with an unrotated one. The virtual speakers
// are a quadrature that integrates such products exactly.
FieldRotation field_rotation(const Vec3& right, const Vec3& up, const Vec3& back, int order) {
  return simd::vectorized([&] {
    std::array<Harmonics, kMostFieldChannels> sums{};
    const int channels = field_channels(order);
    for (const auto& [direction, share] : virtual_speakers(order)) {
      const Harmonics own = harmonics_of(direction);
      const Harmonics turned =
          harmonics_of(right * direction.x + up * direction.y + back * direction.z);
      for (int output = 0; output < channels; ++output) {
        for (int input = 0; input < kMostFieldChannels; ++input)
          sums[output][input] += share * turned[output] * own[input];
      }
    }
    FieldRotation rotation{};
    for (int output = 0; output < channels; ++output) {
      const int degree = degree_of(output);
      for (int input = degree * degree; input < field_channels(degree); ++input) {
        const double gain = sums[output][input] * (2 * degree + 1);
        rotation[output][input] = std::abs(gain) > 1e-12 ? static_cast<float>(gain) : 0;
      }
    }
    return rotation;
  });
}

}  // namespace earshot::spatial
