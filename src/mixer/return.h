#pragma once

#include <span>
#include <vector>

#include "mixer/placement.h"
#include "spatial/sound_field.h"

namespace earshot::mixer {

/// Takes channels that are not a voice's to the output: from directions, on their speakers, or as
/// a sound field.
class Return {
 public:
  /// `frame` is the first that it plays.
  Return(const spatial::Panner& panner, std::span<const Vec3> directions, Frame frame,
         std::pmr::memory_resource* memory);

  /// For channels that go to their speakers, as those of a sound with no place do.
  Return(const spatial::Panner& panner, const sound::ChannelSet& channels, Frame frame,
         std::pmr::memory_resource* memory);

  /// For an AmbiX field of 4, 9 or 16 channels. `decoder` must outlive this.
  Return(const spatial::Panner& panner, const spatial::FieldDecoder& decoder, int channels,
         Frame frame, std::pmr::memory_resource* memory);

  /// Adds the next `count` frames, which lie in one tick. `directions` are reached by the end of
  /// the next that begins; speakers and fields have none.
  void add(dsp::Planes channels, std::span<const Vec3> directions, Frame from, int count,
           Output& output);

  /// For how many frames it still adds sound, once its channels are silent.
  [[nodiscard]] int ring_frames() const {
    return placements_.empty() ? 0 : placements_.front().ring_frames();
  }

 private:
  void place(dsp::Planes channels, std::span<const Vec3> directions, Frame from, int count,
             Output& output);

  std::pmr::vector<Placement> placements_;
  spatial::Routes to_speakers_;
  const spatial::Routes* decoding_ = nullptr;
  std::span<const Vec3> virtual_speakers_;
  std::span<const spatial::EarResponses> ears_;  ///< for each channel, in ambisonic binaural
  Frame begin_;                                  ///< of the segment
  Frame end_;
};

}  // namespace earshot::mixer
