#pragma once

#include <set>

#include "engine/virtual_device.h"
#include "player/al_implementation.h"
#include "scene/scene.h"

namespace earshot::player {

/// The paths, filters and tails of these components in a scene's room and air. Making them can take
/// milliseconds, while copies share them.
propagation::Site site_of(const scene::Scene& scene, const propagation::Components& components);

/// Earshot's own OpenAL implementation: the state machine and the engine that renders it, on a
/// private device that runs on the caller's thread.
class OwnAl final : public AlImplementation {
 public:
  /// Takes the output format, the room and the air from `scene`. It creates none of the scene's
  /// sources; the Player does that.
  explicit OwnAl(const scene::Scene& scene, const mixer::Execution& execution = {},
                 const propagation::Components& components = {});
  OwnAl(const spatial::OutputFormat& format, const mixer::Execution& execution,
        propagation::Site site);

  /// Does the slow set-up in advance, which would otherwise delay the first block.
  void warm_up() { device_.warm_up(); }

  /// Turns a source's looping off, and ignores later calls that would loop it or seek in it. This
  /// is for a source that plays live input, which can do neither.
  void forbid_loops_and_seeks(al::SourceName source);

  al::Context& context() { return context_; }
  /// The rendering side of the context, once it has taken the calls that are due.
  engine::ContextRenderer& rendered() { return device_.rendered(); }
  [[nodiscard]] std::int64_t repaired_samples() const override {
    return device_.renderer().repaired_samples();
  }

  al::BufferName create_buffer(const inputs::Sound& sound) override;
  al::SourceName create_source(std::span<const al::BufferName> queue) override;
  void name_source(al::SourceName source, std::string_view name) override {
    rendered().name_source(source, name);
  }
  void set_queue(al::SourceName source, std::span<const al::BufferName> queue) override;
  al::SlotName create_slot() override { return context_.slots().create(); }
  void set_slot(al::SlotName slot, const al::SlotSettings& settings) override {
    context_.raise(context_.slots().set(slot, settings));
  }
  void set_source(al::SourceName source, al::Attribute attribute,
                  const al::Setting& setting) override {
    if (attribute == al::Attribute::looping && unseekable_.contains(source)) return;
    context_.set_source(source, attribute, setting);
  }
  void set_listener(al::Attribute attribute, const al::Setting& setting) override {
    context_.set_listener(attribute, setting);
  }
  void set_world(al::Attribute attribute, double value) override {
    context_.set_world(attribute, value);
  }
  void enable(al::Capability capability, bool enabled) override {
    context_.enable(capability, enabled);
  }
  void command(al::Transition command, al::SourceName source) override {
    context_.command(command, source);
  }
  void seek(al::SourceName source, double seconds) override {
    if (!unseekable_.contains(source)) context_.seek(source, al::OffsetUnit::seconds, seconds);
  }
  void reset_delay(al::SourceName source) override { context_.reset_delay(source); }
  void reset_all_delays() override { context_.reset_all_delays(); }
  al::SourceState state(al::SourceName source) override;
  std::optional<Frame> sample_offset(al::SourceName source) override;
  void replay(al::SourceName source, const al::QueueChange& change) override {
    context_.replay(source, change);
  }
  void replay(al::SourceName source, const al::TransportCommand& command,
              Frame not_before) override {
    context_.replay(source, command, not_before);
  }
  void delete_source(al::SourceName source) override { context_.replay_deletion(source); }
  void hold_changes(bool held) override { context_.hold_changes(held); }
  void suspend(Frame after) override { context_.suspend(after); }
  std::vector<propagation::Observation> observe() override { return rendered().observe(); }
  void watch(std::span<const Frame> frames) override { rendered().watch(frames); }
  void take_watched(const propagation::Observer& observer) override {
    rendered().take_watched(observer);
  }
  bool schedule(Frame frame) override {
    device_.schedule(frame);
    return true;
  }
  void render(Frame frames, float* interleaved) override;

 private:
  engine::VirtualDevice device_;
  al::Context& context_;
  int channels_;
  const Cancellation& cancellation_;
  std::set<al::SourceName> unseekable_;  ///< see `forbid_loops_and_seeks`
};

}  // namespace earshot::player
