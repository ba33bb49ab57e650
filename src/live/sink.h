#pragma once

#include <span>

namespace earshot::live {

/// A destination for frames in real time, such as a sound device. It sets the pace of its caller.
/// Failures throw OutputError.
class Sink {
 public:
  virtual ~Sink() = default;

  /// Returns once the frames are taken, which paces the caller.
  virtual void write(std::span<const float> interleaved) = 0;

  /// Takes the place of `write` during a pause, and paces the caller too. A sink that cannot pause
  /// plays the block of silence.
  virtual void rest(std::span<const float> silence) { write(silence); }

  /// Whether frames of an earlier `write` still wait for the device, as they do while a server has
  /// suspended the device. This call first waits a moment for them to go. A caller that writes only
  /// once this is false is never blocked for long.
  virtual bool is_held_up() { return false; }

  /// How long it is until a frame that is rendered now is heard. Any thread may ask.
  [[nodiscard]] virtual double latency_seconds() const { return 0; }
};

}  // namespace earshot::live
