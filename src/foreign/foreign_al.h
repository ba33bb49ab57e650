#pragma once

#include <set>

#include "errors/cancellation.h"
#include "foreign/foreign_device.h"
#include "foreign/foreign_effects.h"
#include "foreign/foreign_queue.h"
#include "player/al_implementation.h"

namespace earshot::foreign {

/// Passes a scene's AL calls to another OpenAL library, such as OpenAL Soft, so that its output can
/// be compared with Earshot's. What the library cannot do is noted in `shortcomings`, and the scene
/// plays on.
///
/// Other libraries have no automations (values that change continuously). So an automated value is
/// sent once a tick (64 frames). The value sent is that of the tick's end, because a library ramps
/// towards a new value over the frames that it renders next.
class ForeignAl final : public player::AlImplementation {
 public:
  ForeignAl(const OpenAlLibrary& library, const scene::Scene& scene,
            const Cancellation& cancellation);
  ~ForeignAl() override;

  al::BufferName create_buffer(const inputs::Sound& sound) override;
  al::SourceName create_source(std::span<const al::BufferName> queue) override;
  void set_queue(al::SourceName source, std::span<const al::BufferName> queue) override;
  al::SlotName create_slot() override;
  void set_slot(al::SlotName slot, const al::SlotSettings& settings) override;
  void set_source(al::SourceName source, al::Attribute attribute,
                  const al::Setting& setting) override;
  void set_listener(al::Attribute attribute, const al::Setting& setting) override;
  void set_world(al::Attribute attribute, double value) override;
  void enable(al::Capability capability, bool enabled) override;
  void command(al::Transition command, al::SourceName source) override;
  void seek(al::SourceName source, double seconds) override;
  void reset_delay(al::SourceName source) override;
  void reset_all_delays() override;
  al::SourceState state(al::SourceName source) override;
  void replay(al::SourceName source, const al::QueueChange& change) override;
  void replay(al::SourceName source, const al::TransportCommand& command,
              Frame not_before) override;
  void delete_source(al::SourceName source) override;
  void hold_changes(bool held) override;
  void suspend(Frame after) override { frames_to_suspension_ = after; }
  [[nodiscard]] std::vector<std::string> shortcomings() const override {
    return al_.shortcomings();
  }
  [[nodiscard]] std::vector<std::string> missing_features() const override {
    return al_.missing_features();
  }
  [[nodiscard]] std::int64_t repaired_samples() const override { return repaired_samples_; }
  void render(Frame frames, float* interleaved) override;

 private:
  /// A source or, with the name 0, the listener.
  struct Object {
    ALuint name = 0;  ///< in the other library
    al::Properties properties;
    std::set<al::Attribute> automated;  ///< the attributes to send at every tick
    double fader = 1;                   ///< the gain of the source's buses, as last sent
    ForeignQueue queue;
  };

  void set(Object& object, al::Attribute attribute, const al::Setting& setting);
  void send(const Object& object, al::Attribute attribute);
  void send_fader(Object& object, Frame frame);
  void send_curve(const Object& object);
  void send_automated(Object& object, Frame frame);
  /// The token of a distance model, without distance delay if the library lacks that. The lack is
  /// noted as a shortcoming.
  ALint supported_model(double token);
  bool require_delay();
  /// Null, with a shortcoming noted, if the library lacks EFX, the extension for filters and
  /// effects.
  ForeignEffects* efx();
  Object& find(al::SourceName source) { return sources_[static_cast<std::size_t>(source) - 1]; }

  ForeignDevice al_;
  std::optional<ForeignEffects> efx_;
  const Cancellation& cancellation_;
  int rate_;
  int channels_;
  int resampler_;            ///< the library's index; -1 for its default
  bool has_delay_;           ///< whether the library has distance delay
  bool uses_delay_ = false;  ///< whether the library has been asked for distance delay, and has it
  Frame clock_ = 0;
  std::int64_t repaired_samples_ = 0;
  Frame frames_to_suspension_ = kNever;
  Object listener_;
  std::vector<Object> sources_;             ///< by the names that the Player knows, from 1
  std::vector<al::SourceName> free_names_;  ///< of deleted sources
  std::vector<ALuint> buffers_;
  std::set<al::SourceName> playing_;
};

}  // namespace earshot::foreign
