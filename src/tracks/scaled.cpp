#include "tracks/scaled.h"

#include <memory>
#include <utility>

namespace earshot::tracks {
namespace {

/// One piece of the gain, multiplied by the factor. Its derivative is left at 0, as only that of a
/// position is ever used.
class ScaledPiece final : public al::Automation {
 public:
  ScaledPiece(al::Setting gain, Factor factor)
      : gain_(std::move(gain)), factor_(std::move(factor)) {}

  [[nodiscard]] Motion at(double seconds) const override {
    return {{gain_.at(seconds).value.x * factor_(seconds)}, {}};
  }

 private:
  al::Setting gain_;
  Factor factor_;
};

class ScaledTrack final : public Piecewise {
 public:
  ScaledTrack(Track gain, Factor factor)
      : gain_(std::move(gain)), factor_(std::make_shared<const Factor>(std::move(factor))) {}

  [[nodiscard]] Piece piece_at(double seconds) const override {
    const Piece piece = gain_.piece_at(seconds);
    // The pieces share the factor, which may hold a long envelope.
    return {scaled(piece.setting, [factor = factor_](double time) { return (*factor)(time); }),
            piece.end};
  }

 private:
  Track gain_;
  std::shared_ptr<const Factor> factor_;
};

}  // namespace

al::Setting scaled(al::Setting setting, Factor factor) {
  return al::Setting(std::make_shared<ScaledPiece>(std::move(setting), std::move(factor)));
}

Track scaled(Track gain, Factor factor) {
  return Track(std::make_shared<const ScaledTrack>(std::move(gain), std::move(factor)));
}

}  // namespace earshot::tracks
