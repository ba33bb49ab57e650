#pragma once

#include <array>
#include <memory>
#include <vector>

#include "dsp/varying_convolver.h"
#include "mixer/worker_pool.h"
#include "propagation/tail_setting.h"
#include "propagation/traced_tails.h"

namespace earshot::engine {

/// The impulse responses of one source's traced tail, as the source and the listener move. A tail
/// is a room's late reverberation.
///
/// A response belongs to the sound that leaves the source at one time. It has the source's place of
/// that time throughout, but each part of it has the listener's stance of the time at which that
/// part is heard. So a sound that rings on stays where it was made, and turns as the listener does.
/// A piece of a response is made when it is first needed, and is reused while nothing moves.
class TailResponses final : public dsp::VaryingConvolver::Responses {
 public:
  /// `source` and `surroundings` are read whenever a response is made, and must outlive this.
  TailResponses(std::uint64_t seed, const al::Properties& source,
                const propagation::Surroundings& surroundings);

  /// The most pieces that a response can have.
  [[nodiscard]] int most_pieces() const { return static_cast<int>(stores_.size()); }
  /// The frame by which all the sound so far will have rung out.
  [[nodiscard]] Frame end() const { return end_; }

  /// Sets the threads that share the tracing, which may be null.
  void set_workers(mixer::WorkerPool* workers) { workers_ = workers; }

  double choose(Frame number, Frame frame, bool is_onset) override;
  const dsp::Partitioning::Piece* piece(Frame number, int index) override;

 private:
  /// What a response is made from. Responses share one while nothing moves.
  struct Recipe {
    propagation::TailSetting setting;
    std::shared_ptr<const acoustics::DistanceCurve> curve;  ///< keeps that of `setting` alive
    propagation::TailRays rays;
    bool is_exact;  ///< whether `rays` are known to be those of just the places of `setting`
    int pieces;
  };

  struct Response {
    std::shared_ptr<const Recipe> recipe;
    Frame frame;  ///< the time of its first tap
    /// The listener's stance at the end of the latest piece. The next piece begins with it, so the
    /// two fit together even if the listener has been moved since.
    propagation::Stance reached;
  };

  struct Store {
    dsp::Partitioning::Piece piece;
    Frame last_user = -kNever;  ///< the number of the latest response that has this piece
    /// The piece's recipe if the listener keeps still in it, and otherwise null.
    std::shared_ptr<const Recipe> still_recipe;
  };

  Response& response(Frame number) { return responses_[number % std::ssize(responses_)]; }

  std::uint64_t seed_;
  const al::Properties* source_;
  const propagation::Surroundings* surroundings_;
  const propagation::TailTracer* tracer_;
  const propagation::TailNoise* noise_;
  mixer::WorkerPool* workers_ = nullptr;
  std::vector<std::array<Store, 3>> stores_;  ///< for each index of a piece
  std::vector<Response> responses_;           ///< a ring buffer
  std::shared_ptr<const Recipe> latest_;
  std::vector<propagation::Stance> stances_;  ///< scratch space for `piece`
  Frame end_ = 0;
};

}  // namespace earshot::engine
