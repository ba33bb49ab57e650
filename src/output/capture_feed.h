#pragma once

#include <span>
#include <vector>

#include "player/own_al.h"
#include "player/player.h"

namespace earshot::output {

/// Streams live input, such as a microphone's, into the sources that have a `capture` sound. Until
/// the first input arrives, those sources play their fallback sounds, which are what an offline
/// render plays in place of live input.
class CaptureFeed {
 public:
  /// `openal` must outlive this object.
  CaptureFeed(const scene::Scene& scene, const player::Player& player, player::OwnAl& openal);

  /// Mixes the input down to mono and queues it on each capture source that is playing. The input
  /// must be at the output's sample rate, and may be empty.
  void feed(std::span<const float> interleaved, int channels);

 private:
  void replace_fallback(al::SourceName source);
  void top_up(al::SourceName source, const std::vector<float>& input);
  void append_cushion(al::SourceName source);
  void append(al::SourceName source, std::vector<float> samples);

  player::OwnAl& openal_;
  int rate_;
  std::vector<al::SourceName> sources_;
  bool has_begun_ = false;
};

}  // namespace earshot::output
