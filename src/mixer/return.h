#pragma once

#include <span>
#include <vector>

#include "mixer/spatialiser.h"
#include "spatial/sound_field.h"

namespace earshot::mixer {

/// A return, as on a mixing desk: it adds audio that does not come from a voice, such as an
/// effect's channels, to the output. The channels each come from a direction, or go to their own
/// speakers, or form an ambisonic sound field.
class Return {
 public:
  /// For channels that each come from one of `directions`. `frame` is the first frame to play.
  Return(const spatial::Panner& panner, std::span<const Vec3> directions, Frame frame,
         std::pmr::memory_resource* memory);

  /// For channels that go to their own speakers, as those of a sound that is not spatialised do.
  Return(const spatial::Panner& panner, const sound::ChannelSet& channels, Frame frame,
         std::pmr::memory_resource* memory);

  /// For an AmbiX field of 4, 9 or 16 channels. `decoder` must outlive this.
  Return(const spatial::Panner& panner, const spatial::FieldDecoder& decoder, int channels,
         Frame frame, std::pmr::memory_resource* memory);

  /// Adds the next `count` frames, which lie within one tick of 64 frames. A segment is the frames
  /// up to the next tick. The channels move to `directions` over one segment, so only a call that
  /// begins a segment reads `directions`. Speaker channels and sound fields take no directions.
  void add(dsp::Planes channels, std::span<const Vec3> directions, Frame from, int count,
           Output& output);

  /// The length of the ring-out once the channels are silent.
  [[nodiscard]] int ring_frames() const {
    return spatialisers_.empty() ? 0 : spatialisers_.front().ring_frames();
  }

 private:
  void add_from_directions(dsp::Planes channels, std::span<const Vec3> directions, Frame from,
                           int count, Output& output);

  std::pmr::vector<Spatialiser> spatialisers_;  ///< one for each direction
  spatial::Routes to_speakers_;
  const spatial::Routes* decoding_ = nullptr;  ///< null unless the channels are a sound field
  /// If not empty, the field is decoded to speakers in these directions, which are then
  /// spatialised.
  std::span<const Vec3> virtual_speakers_;
  /// With the `ambisonic` binaural method, the ear impulse responses of each of the field's
  /// channels.
  std::span<const spatial::EarResponses> ears_;
  Frame begin_;  ///< the current segment is [begin_, end_)
  Frame end_;
};

}  // namespace earshot::mixer
