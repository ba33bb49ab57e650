#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <vector>

#include "al/formats.h"

namespace earshot::al {

/// A program's function that gives a buffer's samples as they are needed (AL_SOFT_callback_buffer).
struct BufferCallback {
  using Function = int (*)(void* user, void* data, int bytes);

  Function function = nullptr;
  void* user = nullptr;
  const SampleFormat* format = nullptr;
};

/// One playing of such a buffer. It ends where the function first gives less than it is asked for.
class CallbackStream final : public sound::SampleStore {
 public:
  CallbackStream(const BufferCallback& callback, const Storage& storage);

  [[nodiscard]] Frame frames() const override { return end_; }
  [[nodiscard]] bool is_open_ended() const override { return true; }

  /// Frames that are long past, or that were not fetched before `close`, are silent.
  void copy(int channel, Frame first, Frame count, float* out) const override;

  void look_past(Frame frame) const override { pull_until(frame + 1); }

  /// The function is not running once this returns, and is never called again.
  void close() {
    const std::lock_guard lock(calling_);
    closed_ = true;
  }

 private:
  void pull_until(Frame frame) const;

  BufferCallback callback_;
  Storage storage_;
  Frame chunk_frames_;
  Frame ring_frames_;
  mutable std::mutex calling_;
  bool closed_ = false;
  mutable std::atomic<Frame> end_ = Frame{1} << 46;  // beyond any playing
  mutable Frame pulled_ = 0;
  mutable std::vector<std::byte> bytes_;
  mutable std::vector<float> chunk_;
  std::unique_ptr<float[]> ring_;  ///< the latest frames, one channel after the other
};

}  // namespace earshot::al
