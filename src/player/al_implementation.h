#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "al/context.h"
#include "inputs/sound_library.h"
#include "propagation/observation.h"

namespace earshot::player {

/// The OpenAL (AL) calls that playing a scene needs, and the render that makes them heard. OwnAl
/// passes them to Earshot's own state machine, and foreign::ForeignAl to another OpenAL library.
/// Each call acts at the next frame to be rendered.
class AlImplementation {
 public:
  virtual ~AlImplementation() = default;

  virtual al::BufferName create_buffer(const inputs::Sound& sound) = 0;
  /// Sources are named 1, 2, 3 and so on. The name of a deleted source may be given out again.
  virtual al::SourceName create_source(std::span<const al::BufferName> queue) = 0;
  /// Gives a new source the name that the scene has for it, from which its traced tail is seeded.
  virtual void name_source(al::SourceName /*source*/, std::string_view /*name*/) {}
  /// Replaces the buffers of a source that is neither playing nor paused.
  virtual void set_queue(al::SourceName source, std::span<const al::BufferName> queue) = 0;

  /// Creates an auxiliary effect slot. Slots are named 1, 2, 3 and so on.
  virtual al::SlotName create_slot() = 0;
  virtual void set_slot(al::SlotName slot, const al::SlotSettings& settings) = 0;

  virtual void set_source(al::SourceName source, al::Attribute attribute,
                          const al::Setting& setting) = 0;
  virtual void set_listener(al::Attribute attribute, const al::Setting& setting) = 0;
  virtual void set_world(al::Attribute attribute, double value) = 0;
  virtual void enable(al::Capability capability, bool enabled) = 0;

  virtual void command(al::Transition command, al::SourceName source) = 0;
  virtual void seek(al::SourceName source, double seconds) = 0;
  virtual void reset_delay(al::SourceName source) = 0;
  virtual void reset_all_delays() = 0;
  virtual al::SourceState state(al::SourceName source) = 0;

  /// How far into its queue a playing source is heard, in frames of its sound. Empty if it is not
  /// playing, or if the implementation cannot tell.
  virtual std::optional<Frame> sample_offset(al::SourceName /*source*/) { return std::nullopt; }

  // Only a take makes the next five calls. A take is a recording of an OpenAL program's calls; see
  // al::Source::replay.
  virtual void replay(al::SourceName source, const al::QueueChange& change) = 0;
  virtual void replay(al::SourceName source, const al::TransportCommand& command,
                      Frame not_before) = 0;
  virtual void delete_source(al::SourceName source) = 0;
  /// While `held` is true, changes are deferred. They all take effect when it becomes false.
  virtual void hold_changes(bool held) = 0;
  /// Silences the context and stops its clock, once `after` more frames have played. Pass kNever to
  /// resume.
  virtual void suspend(Frame after) = 0;

  /// Makes the calls that follow act at `frame`, which lies inside the next `render`. Returns false
  /// if the implementation cannot do that.
  virtual bool schedule(Frame /*frame*/) { return false; }

  /// How each sounding source was heard in the last frame rendered. Empty if the implementation
  /// cannot tell.
  virtual std::vector<propagation::Observation> observe() { return {}; }

  /// Asks for observations like those of `observe`, at frames that are yet to be rendered.
  /// `take_watched` hands them over afterwards, ordered by frame and then by source.
  virtual void watch(std::span<const Frame> /*frames*/) {}
  virtual void take_watched(const propagation::Observer& /*observer*/) {}

  /// A sentence for each thing that was asked for and could not be done.
  [[nodiscard]] virtual std::vector<std::string> shortcomings() const { return {}; }
  /// Those of the shortcomings that leave out something which the scene needs, such as distance
  /// delay. The others only put a near substitute in its place, or report an error.
  [[nodiscard]] virtual std::vector<std::string> missing_features() const { return {}; }

  /// How many samples so far were NaN or infinite, and had to be made finite.
  [[nodiscard]] virtual std::int64_t repaired_samples() const = 0;

  /// Renders the next frames into `interleaved`. With a null pointer, time passes with no output.
  /// Throws Cancelled if that has been requested.
  virtual void render(Frame frames, float* interleaved) = 0;
};

}  // namespace earshot::player
