#pragma once

namespace earshot::acoustics {

/// The state of the air, which decides how much sound it absorbs.
struct Atmosphere {
  double celsius = 20;
  double humidity = 50;  ///< relative, in percent
  double kilopascals = 101.325;
};

/// The absorption of sound by air, at any frequency (ISO 9613-1, equations 3 to 5, and annex B). It
/// is the sum of classical absorption and of the molecular relaxation of oxygen and of nitrogen.
class Air {
 public:
  explicit Air(const Atmosphere& atmosphere);

  /// The attenuation coefficient, in nepers per metre: over `d` metres, an amplitude is multiplied
  /// by exp(-coefficient * d).
  [[nodiscard]] double nepers_a_meter(double hertz) const {
    const double square = hertz * hertz;
    return square * (classical_ + oxygen_.share(square) + nitrogen_.share(square));
  }

 private:
  /// The relaxation of one gas.
  struct Relaxation {
    double hertz;  ///< the relaxation frequency
    double strength;

    /// This gas's term of the coefficient, before it is multiplied by `square`, the squared
    /// frequency of the sound.
    [[nodiscard]] double share(double square) const { return strength / (hertz + square / hertz); }
  };

  double classical_;
  Relaxation oxygen_{};
  Relaxation nitrogen_{};
};

}  // namespace earshot::acoustics
