#pragma once

#include <memory>
#include <span>
#include <vector>

#include "al/device.h"
#include "engine/context_renderer.h"

namespace earshot::engine {

/// Turns an OpenAL device's command log into frames of audio. Its clock is virtual: it moves only
/// when frames are asked for. Use a renderer from one thread at a time, which need not be the
/// thread that writes the log.
class Renderer {
 public:
  /// `log` must outlive the renderer.
  Renderer(al::CommandLog& log, const mixer::Execution& execution,
           propagation::Site site = propagation::Site());
  Renderer(const Renderer&) = delete;
  Renderer& operator=(const Renderer&) = delete;

  /// Makes a mixer for `set_mixer`. This can be slow, and any thread may call it at any time.
  [[nodiscard]] std::unique_ptr<mixer::Mixer> make_mixer(const spatial::OutputFormat& format) const;

  /// Sets the output, which must be done before a context is created. Sources keep their states and
  /// offsets, and fade in again. `state` is the device that writes the log; it is made to recreate
  /// its effects for the new format.
  void set_mixer(std::unique_ptr<mixer::Mixer> mixer, al::Device& state);

  /// Does the slow work that would otherwise delay the first audible frame.
  void warm_up();

  /// Carries out the commands that are due, and renders nothing.
  void take_commands();

  /// Fills `out` with whole interleaved frames. The samples do not depend on how the frames are
  /// split among calls. It throws Cancelled if the execution's cancellation is requested.
  void render(std::span<float> out) {
    advance(std::ssize(out) / mixer_->panner().channels(), out.data());
  }

  /// Moves on as `render` does, without the cost of making the sound.
  void skip(Frame frames) { advance(frames, nullptr); }

  /// The next frame to be rendered. Any thread may ask. The commands before that frame have been
  /// released to the log's writer.
  [[nodiscard]] Frame clock() const { return shared_clock_.load(std::memory_order_acquire); }

  /// How many samples so far were NaN or infinite, and had to be made finite.
  [[nodiscard]] std::int64_t repaired_samples() const { return repaired_samples_; }

  /// The renderer of a context. The command that created the context must have been taken.
  ContextRenderer& context(al::ContextName name);

 private:
  void take_context_command(const al::Command& command);
  Frame hand_out_commands(Frame end);
  void advance(Frame frames, float* out);

  al::CommandLog* log_;
  mixer::Execution execution_;
  propagation::Site site_;
  std::unique_ptr<std::pmr::memory_resource> own_memory_;
  std::pmr::memory_resource* memory_;
  std::unique_ptr<mixer::Mixer> mixer_;
  std::pmr::vector<Pooled<ContextRenderer>> contexts_;  ///< in order of creation
  Frame clock_ = 0;
  std::atomic<Frame> shared_clock_ = 0;  ///< a copy of `clock_` for other threads
  std::int64_t repaired_samples_ = 0;
};

}  // namespace earshot::engine
