#pragma once

#include "al/device.h"
#include "engine/renderer.h"

namespace earshot::engine {

/// An OpenAL state machine with one context, together with its renderer, both on the caller's
/// thread. This is what plays a scene offline: make calls on `context()`, then `render`.
class VirtualDevice {
 public:
  explicit VirtualDevice(const spatial::OutputFormat& format,
                         const mixer::Execution& execution = {},
                         propagation::Site site = propagation::Site())
      : state_(format.interpolation),
        renderer_(state_.outbox().log(), execution, std::move(site)),
        context_(start(format)) {}

  al::Device& state() { return state_; }
  al::Context& context() { return context_; }

  /// Makes the calls up to the next `render` or `skip` act at `frame`; see al::Outbox::schedule.
  void schedule(Frame frame) { state_.outbox().schedule(frame); }

  void render(std::span<float> out) { committed().render(out); }
  void warm_up() { committed().warm_up(); }
  void skip(Frame frames) { committed().skip(frames); }

  /// The renderer's side of the context, after it has taken the commands that are due.
  ContextRenderer& rendered() {
    committed().take_commands();
    return renderer_.context(context_.name());
  }

  [[nodiscard]] const Renderer& renderer() const { return renderer_; }

 private:
  al::Context& start(const spatial::OutputFormat& format) {
    renderer_.set_mixer(renderer_.make_mixer(format), state_);
    return state_.create_context();
  }

  /// The renderer, after all the calls so far have been made visible to it.
  Renderer& committed() {
    schedule(al::kAtOnce);
    state_.outbox().commit();
    return renderer_;
  }

  al::Device state_;
  Renderer renderer_;
  al::Context& context_;
};

}  // namespace earshot::engine
