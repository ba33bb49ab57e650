#pragma once

#include <set>

#include "foreign/foreign_effects.h"
#include "foreign/foreign_queue.h"
#include "player/al_implementation.h"

namespace earshot::foreign {

/// Plays on another OpenAL library. It has no automations, so they are sent as plain values once a
/// tick, each the value for the tick's end, which is where a library's own ramp leads.
class ForeignAl final : public player::AlImplementation {
 public:
  ForeignAl(const OpenAlLibrary& library, const scene::Scene& scene);
  ~ForeignAl() override;

  al::BufferName create_buffer(const inputs::Sound& sound) override;
  al::SourceName create_source(std::span<const al::BufferName> queue) override;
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
  [[nodiscard]] std::int64_t repaired_samples() const override { return repaired_samples_; }
  void render(Frame frames, float* interleaved) override;

 private:
  /// A source or, with the name 0, the listener.
  struct Object {
    ALuint name = 0;
    al::Properties properties;
    std::set<al::Attribute> automated;
    ForeignQueue queue;
  };

  void set(Object& object, al::Attribute attribute, const al::Setting& setting);
  void send(const Object& object, al::Attribute attribute);
  void send_curve(const Object& object);
  void send_automated(Object& object, Frame frame);
  ALint supported_model(double token);
  bool require_delay();
  /// Null, with a note, if the library has no EFX.
  ForeignEffects* efx();
  Object& find(al::SourceName source) { return sources_[static_cast<std::size_t>(source) - 1]; }

  ForeignDevice al_;
  std::optional<ForeignEffects> efx_;
  int rate_;
  int channels_;
  int resampler_;
  bool has_delay_;
  Frame clock_ = 0;
  std::int64_t repaired_samples_ = 0;
  Frame frames_to_suspension_ = kNever;
  Object listener_;
  std::vector<Object> sources_;
  std::vector<al::SourceName> free_names_;
  std::vector<ALuint> buffers_;
  std::set<al::SourceName> playing_;
};

}  // namespace earshot::foreign
