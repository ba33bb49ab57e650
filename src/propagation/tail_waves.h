#pragma once

#include <array>
#include <vector>

#include "acoustics/decay.h"
#include "dsp/float_transform.h"
#include "math/float_vec3.h"
#include "math/frame.h"
#include "rays/echogram.h"

namespace earshot::propagation {

/// The short plane waves of which a traced tail's noise is made. Each has its own time, frequency,
/// direction and phase, and its level is not left to chance. Time is cut into hops of about 10 ms.
/// A wave lasts for two hops, and the waves of neighbouring hops take turns at the frequencies, as
/// on a chessboard. So they overlap little, and a stretch of a narrow band keeps near its energy.
///
/// A wave's phase turns slowly as the source or the listener moves, each wave's in its own way. So
/// the noise changes smoothly, and is new after a metre.
class TailWaves {
 public:
  static constexpr int kLongestHop = 2048;
  /// The waves of a hop are worked on in runs of this many, which may reach past the last.
  static constexpr int kRun = 16;
  static constexpr int kRoom = kLongestHop / 2 + kRun;

  using Values = std::array<float, kRoom>;
  using Directions = FloatVec3Array<kRoom>;
  /// A complex number for each wave of a hop, from the lowest frequency.
  struct Amplitudes {
    Values real;
    Values imaginary;
  };

  /// `hop` is in frames. It is a power of two, from 64 to kLongestHop.
  TailWaves(int hop, int rate, const acoustics::Medium& medium);

  [[nodiscard]] int hop() const { return static_cast<int>(transform_.size()); }
  /// How many waves each hop has.
  [[nodiscard]] int count() const { return hop() / 2; }
  /// The frequencies of the waves of the hop with the number `hop`.
  [[nodiscard]] const Values& hertz(Frame hop) const { return sets_[hop % 2].hertz; }

  /// The phase of each wave of a hop, in turns.
  void draw_phases(std::uint64_t seed, Frame hop, const Vec3& source, const Vec3& listener,
                   Values& turns) const;
  /// The correlation between two noises, where the source or the listener differs by `step`.
  [[nodiscard]] double correlation_over(const Vec3& step) const;

  /// Directions in the world that are spread as `arrivals` are. A small change in those moves a
  /// direction only a little, or else mirrors a few.
  void draw_directions(std::uint64_t seed, Frame hop, const rays::Arrivals& arrivals,
                       Directions& directions) const;

  /// Gains that give the noise the spectrum of `energy`, with a mean power of 1 over the octaves,
  /// and then take off what the air has absorbed by that hop.
  void find_gains(Frame hop, const rays::Bands& energy, Values& gains) const;

  /// Sums the waves of a hop, which begin one hop before it. `out` is for the frames [first, first
  /// + frames), to which this adds the part that lies there. Both are multiples of the hop.
  void add(Frame hop, const Amplitudes& amplitudes, Frame first, Frame frames, float* out) const;

 private:
  /// The waves of every second hop.
  struct Set {
    Values hertz{};
    /// How far each frequency is from the centre of its octave band, in octaves.
    Values from_centre{};
    Values loss{};  ///< the logarithm to base 2 of the gain that the air takes off in each hop
    std::array<int, kOctaves + 1> band_starts{};  ///< the first wave of each octave band
    std::array<int, kRoom> bins{};                ///< of `transform_`
    Values signs{};                               ///< -1 for a bin of negative frequency
  };

  dsp::FloatTransform transform_;
  std::vector<Set> sets_;
  std::vector<float> window_;
  double turns_per_unit_;  ///< the most that a phase turns over a unit's move along an axis
};

}  // namespace earshot::propagation
