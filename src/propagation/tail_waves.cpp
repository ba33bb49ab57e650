#include "propagation/tail_waves.h"

#include <algorithm>
#include <numbers>

#include "math/portable.h"
#include "math/random.h"
#include "simd/vectorized.h"

namespace earshot::propagation {
namespace {

/// Sound travels a metre of air in this time. Giving a length as a time makes it independent of the
/// scene's unit.
constexpr double kMeterSeconds = 1 / 343.3;
/// The most that a phase turns over a metre. At this rate, the noise's correlation is 0.93 after
/// 12 cm, 0.25 after 50 cm, and under 0.05 from 70 cm on.
constexpr double kTurnsPerMeter = 1.2;

/// Calls `work` for each wave from `first` to `end`, and for up to a run of those after.
template <class Work>
EARSHOT_VECTOR_INLINE inline void for_waves(int first, int end, const Work& work) {
  for (; first < end; first += TailWaves::kRun) {
    for (int lane = 0; lane < TailWaves::kRun; ++lane) work(first + lane);
  }
}

/// Maps directions that are spread evenly to directions with the moments of some arrivals. It
/// stretches the sphere along the axes and projects it back, which sets each coordinate's mean
/// square. It then mirrors some directions to the side from which more sound comes, which sets the
/// means and keeps the squares.
struct Warp {
  FloatVec3 stretch{1, 1, 1};
  /// For each axis, the share of the directions that are put on the side of this value's sign.
  FloatVec3 pull{};

  Warp(const rays::Arrivals& arrivals, int octave) {
    const float energy = arrivals.energy[octave];
    if (!(energy > 1e-30F)) return;
    const auto fit = [&](int axis, float square, float& its_stretch, float& its_pull) {
      // Both formulas are fits. They give the squares to about 0.01.
      const float share = bounded(square, 1e-4F, 1 - 1e-4F);
      const float mean_size = std::sqrt(share) * (0.8F + 0.2F * share);
      its_stretch = std::sqrt(share / (1 - share)) * (1 + 0.3F * share);
      its_pull = arrivals.first[axis][octave] / energy / mean_size;
    };
    const float x = arrivals.second[0][octave] / energy;
    const float y = arrivals.second[1][octave] / energy;
    fit(0, x, stretch.x, pull.x);
    fit(1, y, stretch.y, pull.y);
    fit(2, 1 - x - y, stretch.z, pull.z);
  }

  /// `chances` are random fractions.
  [[nodiscard]] FloatVec3 of(FloatVec3 even, FloatVec3 chances) const {
    const auto along = [](float value, float its_pull, float chance) {
      return std::copysign(value, chance < std::abs(its_pull) ? its_pull : value);
    };
    return unit_vector({along(even.x * stretch.x, pull.x, chances.x),
                        along(even.y * stretch.y, pull.y, chances.y),
                        along(even.z * stretch.z, pull.z, chances.z)});
  }
};

/// For each axis, how far the source and then the listener turn a phase for each step of its rate,
/// in 2^-32 turns. Integers wrap exactly, however far from the origin the places are.
using PhaseSteps = std::array<std::array<std::uint32_t, 2>, 3>;

/// Each wave has a random phase, and six random rates at which that phase turns with the source's
/// and the listener's coordinates. `counter` is the first of four random numbers for each wave.
EARSHOT_VECTOR_INLINE inline void turn_phases(std::uint32_t counter, PhaseSteps steps, int count,
                                              float* __restrict turns) {
  for (int i = 0; i < count; ++i) {
    const std::uint32_t own = counter + 4 * static_cast<std::uint32_t>(i);
    std::uint32_t phase = coarse::hash(own);
    const auto add_axis = [&](std::uint32_t axis) {
      // A rate is the sum of two random bytes, less their mean.
      const std::uint32_t bits = coarse::hash(own + 1 + axis);
      const std::uint32_t rates = (bits & 0x00FF00FFU) + (bits >> 8 & 0x00FF00FFU);
      phase += ((rates & 0xFFFFU) - 255) * steps[axis][0] + ((rates >> 16) - 255) * steps[axis][1];
    };
    add_axis(0);
    add_axis(1);
    add_axis(2);
    turns[i] = coarse::fraction(phase);
  }
}

/// Draws the directions of the waves [first, end). `visit` counts the hops that have had these
/// frequencies before.
EARSHOT_VECTOR_INLINE inline void spread(Warp warp, std::uint32_t counter, std::uint32_t visit,
                                         int first, int end,
                                         TailWaves::Directions& __restrict directions) {
  // From hop to hop, each frequency steps through the sphere by the R2 sequence, from a start of
  // its own. That covers the sphere far more evenly than chance would.
  const std::uint32_t height = visit * 0xC13FA9A9U;
  const std::uint32_t turns = visit * 0x91E10DA6U;
  for_waves(first, end, [&](int i) EARSHOT_VECTOR_INLINE {
    const std::uint32_t bits = coarse::hash(counter + static_cast<std::uint32_t>(i));
    const FloatVec3 even =
        on_sphere(coarse::fraction(bits + height), coarse::fraction((bits << 16) + turns));
    const std::uint32_t chances = coarse::hash(bits + visit);
    directions.set(i, warp.of(even, {coarse::fraction(chances), coarse::fraction(chances << 10),
                                     coarse::fraction(chances << 20)}));
  });
}

/// `logs` has the logarithms of the gains of the octave below, of this octave, and of that above.
EARSHOT_VECTOR_INLINE inline void slope_gains(std::array<float, 3> logs, float hops,
                                              const float* __restrict from_centre,
                                              const float* __restrict loss, int first, int end,
                                              float* __restrict gains) {
  const float below = logs[1] - logs[0];
  const float above = logs[2] - logs[1];
  for_waves(first, end, [&](int i) EARSHOT_VECTOR_INLINE {
    gains[i] = coarse::exp2(logs[1] + from_centre[i] * (from_centre[i] < 0 ? below : above) -
                            loss[i] * hops);
  });
}

}  // namespace

TailWaves::TailWaves(int hop, int rate, const acoustics::Medium& medium)
    : transform_(hop),
      sets_(2),
      window_(std::size_t{2} * hop),
      turns_per_unit_(kTurnsPerMeter / (kMeterSeconds * medium.speed)) {
  // The Vorbis window, whose side lobes fall fast. It is scaled to give the waves a power of 1.
  for (int i = 0; i < 2 * hop; ++i) {
    const double sine = portable::sincos_turns((i + 0.5) / (4 * hop)).sin;
    window_[i] =
        static_cast<float>(portable::sincos_turns(sine * sine / 4).sin * 2 / std::sqrt(hop));
  }
  for (int bin = 0; bin < hop; ++bin) {
    const double frequency = transform_.frequency_of(bin);
    const auto rank = static_cast<int>(std::abs(frequency) * 2 * hop);
    const double hertz = std::abs(frequency) * rate;
    const float octaves =
        bounded(coarse::log2(static_cast<float>(hertz / octave_center(0))), 0.F, kOctaves - 1.F);
    const auto band = static_cast<int>(std::floor(octaves + 0.5F));
    Set& set = sets_[rank % 2];
    const int wave = rank / 2;
    set.hertz[wave] = static_cast<float>(hertz);
    set.from_centre[wave] = octaves - static_cast<float>(band);
    set.loss[wave] = static_cast<float>(medium.energy_loss(hertz) * medium.speed * hop / rate /
                                        (2 * std::numbers::ln2));
    set.bins[wave] = bin;
    set.signs[wave] = frequency < 0 ? -1 : 1;
    for (int later = band + 1; later <= kOctaves; ++later) ++set.band_starts[later];
  }
}

void TailWaves::draw_phases(std::uint64_t seed, Frame hop, const Vec3& source, const Vec3& listener,
                            Values& turns) const {
  const auto step_at = [this](double coordinate) {
    const double turned = bounded(coordinate * turns_per_unit_ / 256, -0x1p50, 0x1p50);
    return static_cast<std::uint32_t>(
        portable::nearest_integer((turned - portable::nearest_whole(turned)) * 0x1p32));
  };
  PhaseSteps steps;
  for (int axis = 0; axis < 3; ++axis)
    steps[axis] = {step_at(source.*kAxes[axis]), step_at(listener.*kAxes[axis])};
  const auto counter = static_cast<std::uint32_t>(Random(~seed).skipped(2 + hop).next());
  simd::vectorized([&] { turn_phases(counter, steps, count(), turns.data()); });
}

// A rate is the sum of two even distributions, so its characteristic function is a squared sinc.
double TailWaves::correlation_over(const Vec3& step) const {
  double root = 1;
  for (const auto axis : kAxes) {
    const double turns = step.*axis * turns_per_unit_ / 2;
    if (turns != 0) root *= portable::sincos_turns(turns).sin / (2 * std::numbers::pi * turns);
  }
  return std::min(root * root, 1.0);
}

void TailWaves::draw_directions(std::uint64_t seed, Frame hop, const rays::Arrivals& arrivals,
                                Directions& directions) const {
  const auto& starts = sets_[hop % 2].band_starts;
  const auto counter = static_cast<std::uint32_t>(Random(~seed).skipped(hop % 2).next());
  simd::vectorized([&] {
    for (int band = 0; band < kOctaves; ++band)
      spread(Warp(arrivals, band), counter, static_cast<std::uint32_t>(hop / 2), starts[band],
             starts[band + 1], directions);
  });
}

void TailWaves::find_gains(Frame hop, const rays::Bands& energy, Values& gains) const {
  const Set& set = sets_[hop % 2];
  float mean = 0;
  for (int band = 0; band < kOctaves; ++band) mean += greater(energy[band], 0.F) / kOctaves;
  // The logarithms of the octaves' gains, with one to spare at each end.
  std::array<float, kOctaves + 2> logs{};
  for (int band = 0; band < kOctaves && mean > 1e-30F; ++band)
    logs[band + 1] = coarse::log2(greater(energy[band] / mean, 1e-12F)) / 2;
  simd::vectorized([&] {
    for (int band = 0; band < kOctaves; ++band)
      slope_gains({logs[band], logs[band + 1], logs[band + 2]}, static_cast<float>(hop),
                  set.from_centre.data(), set.loss.data(), set.band_starts[band],
                  set.band_starts[band + 1], gains.data());
  });
}

void TailWaves::add(Frame hop, const Amplitudes& amplitudes, Frame first, Frame frames,
                    float* out) const {
  const Set& set = sets_[hop % 2];
  const int size = this->hop();
  alignas(64) std::array<float, std::size_t{2} * kLongestHop> values;
  std::fill_n(values.begin(), 2 * size, 0.F);
  for (int i = 0; i < size / 2; ++i) {
    values[set.bins[i]] = amplitudes.real[i];
    values[size + set.bins[i]] = amplitudes.imaginary[i] * set.signs[i];
  }
  transform_.inverse(values.data());
  const Frame begin = (hop - 1) * size - first;
  const Frame from = std::max<Frame>(-begin, 0);
  const Frame to = std::min<Frame>(frames - begin, 2 * size);
  simd::vectorized([=, window = window_.data(), sum = values.data()] {
    for (Frame i = from; i < to; ++i) out[begin + i] += sum[i] * window[i];
  });
}

}  // namespace earshot::propagation
