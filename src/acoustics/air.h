#pragma once

namespace earshot::acoustics {

struct Atmosphere {
  double celsius = 20;
  double humidity = 50;  ///< relative, in percent
  double kilopascals = 101.325;
};

/// The absorption of sound by air (ISO 9613-1, equations 3 to 5, and annex B).
class Air {
 public:
  explicit Air(const Atmosphere& atmosphere);

  /// An amplitude falls by e to the minus this, over a metre.
  [[nodiscard]] double nepers_a_meter(double hertz) const {
    const double square = hertz * hertz;
    return square * (classical_ + oxygen_.share(square) + nitrogen_.share(square));
  }

 private:
  struct Relaxation {
    double hertz;
    double strength;

    [[nodiscard]] double share(double square) const { return strength / (hertz + square / hertz); }
  };

  double classical_;
  Relaxation oxygen_{};
  Relaxation nitrogen_{};
};

}  // namespace earshot::acoustics
