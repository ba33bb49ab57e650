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
  /// With `keeps_copy`, all that it fetches waits for `take_copy`.
  CallbackStream(const BufferCallback& callback, const Storage& storage, bool keeps_copy = false);

  /// Swaps an empty vector for the interleaved frames that were fetched since the last call. Any
  /// thread may call.
  void take_copy(std::vector<float>& frames) const {
    const std::lock_guard lock(copying_);
    frames.swap(copy_);
  }
  void stop_copying() const { keeps_copy_ = false; }

  [[nodiscard]] Frame frames() const override { return end_; }
  [[nodiscard]] bool is_open_ended() const override { return true; }

  /// Frames that are long past, or that were not fetched before `close`, are silent.
  void copy(int channel, Frame first, Frame count, float* out) const override;

  void look_past(Frame frame) const override { pull_until(frame + 1); }

  /// The function is never called again.
  void close() { closed_ = true; }

  /// Returns once the function is not running, unless that function is the caller.
  void wait_for_function() const { const std::lock_guard lock(calling_); }

 private:
  void pull_until(Frame frame) const;

  BufferCallback callback_;
  Storage storage_;
  Frame chunk_frames_;
  Frame ring_frames_;
  mutable std::atomic<bool> keeps_copy_;
  mutable std::mutex copying_;
  mutable std::vector<float> copy_;
  mutable std::recursive_mutex calling_;
  std::atomic<bool> closed_ = false;
  mutable std::atomic<Frame> end_ = Frame{1} << 46;  // beyond any playing
  mutable Frame pulled_ = 0;
  mutable Frame padded_until_ = 0;
  mutable std::vector<std::byte> bytes_;
  mutable std::vector<float> chunk_;
  std::unique_ptr<float[]> ring_;  ///< the latest frames, one channel after the other
};

}  // namespace earshot::al
