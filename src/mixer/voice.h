#pragma once

#include "mixer/field_rotator.h"
#include "mixer/path_filters.h"
#include "mixer/voice_filters.h"
#include "sound/position.h"

namespace earshot::mixer {

/// The length of the fade where a sound is cut off, or is started in its middle.
inline constexpr int kFadeFrames = 64;
/// The longest that a resampler may ring before a sound's first frame or after its last.
inline constexpr int kMaxRingFrames = 256;

struct ReadPositions;

/// Plays one playlist (a sound, or a queue of sounds): it resamples, filters and pans the samples,
/// and adds them to an Output.
///
/// A voice moves through segments, which end at the control ticks every 64 frames, and interpolates
/// its speed and gains over each (see segments.h). Its output depends only on those segments, never
/// on how the frames are split among calls of `play`.
class Voice {
 public:
  /// Makes a voice that reads `position` at the output frame `frame`. It starts at the speed
  /// `step`, in input frames for each output frame, and with the gains and direction of the first
  /// instant of `aims`. Its first segment is empty.
  Voice(sound::Cursor cursor, sound::Position position, const VoiceMode& mode,
        const spatial::Panner& panner, Frame frame, double step, const Aims& aims,
        std::pmr::memory_resource* memory);

  /// Fades in from the voice's first frame.
  void fade_in() { fade_in_from_ = begin_; }

  [[nodiscard]] Frame segment_end() const { return end_; }

  /// Plays the frames [from, to) of the current segment into `output`, or silently if `output` is
  /// null. Returns the frame where it stopped: `to`, or earlier if the sound ended.
  Frame play(Frame from, Frame to, Output* output);

  /// As the other `play`, but goes on from `segment_end()` through new segments. `to` lies in the
  /// last of them.
  Frame play(const Segments& segments, Frame to, Output* output);

  /// Whether the voice is a mono sound that is only resampled and panned.
  [[nodiscard]] bool is_only_panned() const { return is_plain_ && spatialiser_.is_panned(); }

  /// Goes on from `segment_end()` into one new segment of a whole tick, and plays none of it yet.
  /// Only for a voice that `is_only_panned`.
  void begin_tick(const Segments& segment);

  /// Whether a sound that does not loop is used up at `frame`.
  [[nodiscard]] bool ended_at(Frame frame) const;

  [[nodiscard]] sound::Position position_at(Frame frame) const;
  [[nodiscard]] double step_at(Frame frame) const;

  /// Turns looping on or off at `frame`. A voice that is already past the end of the loop does not
  /// loop, and plays on to the end of the sound.
  void set_looping(Frame frame, bool looping);

  // Each of the next three functions turns the voice into a release: one last segment at a steady
  // step and with frozen gains, which `play_release` plays.

  /// The release is a fade to silence from `frame`.
  void fade_out(Frame frame);
  /// The release is the ring-out of the resampler and the filters, after the sound ended at
  /// `frame`.
  void ring_out(Frame frame);
  /// The release is the resampler's pre-ringing before the voice's first frame. It starts no
  /// earlier than `earliest`.
  void ring_in(Frame earliest);

  [[nodiscard]] Frame release_end() const { return end_ + spatialiser_.ring_frames(); }

  /// Adds the frames of the release that lie in [from, to).
  void play_release(Frame from, Frame to, Output* output);

  /// Adds what playing the next `frames` frames reads, apart from the voice itself.
  void list_memory(Frame frames, WorkingSet& memory) const;

 private:
  Frame play_planned(const Segments& segments, int count, const Spatialiser::Plan& plan, Frame to,
                     Output* output);
  void enter(const ReadPositions& positions, int segment, Frame begin, int frames);
  void add_filters(const Aims* start);
  [[nodiscard]] int filter_for(double step) const;
  [[nodiscard]] Frame ring_frames(double step) const;
  [[nodiscard]] Frame filter_ring_frames() const;
  [[nodiscard]] float fade_before(Frame frame) const;
  void hold(Frame frame, Frame frames, const dsp::Ramp& fade = {1});

  [[nodiscard]] Frame stop_between(Frame from, Frame to) const;
  void wrap(Frame frame);
  void mix(Frame from, int count, Output& output);
  void mix(Frame origin, const dsp::Stride* strides, const Spatialiser::Stretch& stretch,
           Output& output);
  void mix_channels(const sound::Batch& batch, const Spatialiser::Stretch& stretch, Output& output);
  void mix_spatialised(const float* mono, const Spatialiser::Stretch& stretch, Output& output,
                       float* scratch);
  const float* read(int channel, const sound::Batch& batch, Frame from, Workspace& workspace,
                    float* scratch) const;
  const float* read_mono(const spatial::Routes& routes, const sound::Batch& batch, Frame from,
                         Workspace& workspace, float* scratch) const;

  sound::Cursor cursor_;
  sound::Interpolation interpolation_;
  Spatialiser spatialiser_;
  Pooled<VoiceFilters> filters_;  ///< null until the voice first has a filter or a send
  Pooled<PathFilters> path_;      ///< null unless there are walls, air or late reverberation
  Pooled<FieldRotator> rotator_;  ///< for a sound field
  bool is_heard_;                 ///< if false, the voice only feeds effects and late reverberation
  bool is_plain_;                 ///< whether it is mono, spatialised and unfiltered: the fast case
  Frame fade_in_from_ = -kNever;  ///< long past if there is no fade-in
  Frame cut_from_ = kNever;       ///< from this output frame on, the playlist counts as silent

  // The current segment is the output frames [begin_, end_). `position_` and `filter_` are the
  // playback position and the sinc filter's index at its beginning, and `stride_` gives the read
  // positions over it. The members named `end_...` are the values at its end.
  Frame begin_;
  sound::Position position_;
  int filter_ = 0;
  dsp::Stride stride_{};
  Frame end_;
  sound::Position end_position_;
  int end_filter_;
  double end_step_;
};

}  // namespace earshot::mixer
