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

/// The samples of a callback buffer for one play, fetched from the program's function as the
/// renderer reads them and kept in a ring buffer. The sound ends where the function first gives
/// fewer bytes than it was asked for.
class CallbackStream final : public sound::SampleStore {
 public:
  /// With `keeps_copy`, every fetched frame is also kept for `take_copy`, so that the sound can be
  /// saved with a recording of the program's calls.
  CallbackStream(const BufferCallback& callback, const Storage& storage, bool keeps_copy = false);

  /// Swaps `frames`, which must be empty, for the interleaved frames that were fetched since the
  /// last call. Any thread may call it.
  void take_copy(std::vector<float>& frames) const {
    const std::lock_guard lock(copying_);
    frames.swap(copy_);
  }
  void stop_copying() const { keeps_copy_ = false; }

  [[nodiscard]] Frame frames() const override { return end_; }
  [[nodiscard]] bool is_open_ended() const override { return true; }

  /// Fetches what is needed, and writes one channel's frames [first, first + count) to `out`.
  /// Frames that have left the ring buffer, or that were not fetched before `close`, are silent.
  void copy(int channel, Frame first, Frame count, float* out) const override;

  void look_past(Frame frame) const override { pull_until(frame + 1); }

  /// After this, no new call of the program's function begins.
  void close() { closed_ = true; }

  /// Waits until the program's function is not running. Called from that function, it returns at
  /// once.
  void wait_for_function() const { const std::lock_guard lock(calling_); }

 private:
  /// Calls the program's function until the frames before `frame` are fetched or the sound ends.
  void pull_until(Frame frame) const;

  BufferCallback callback_;
  Storage storage_;
  Frame chunk_frames_;  ///< a chunk is what one call of the function is asked for
  Frame ring_frames_;
  mutable std::atomic<bool> keeps_copy_;
  mutable std::mutex copying_;            ///< guards `copy_`
  mutable std::vector<float> copy_;       ///< the frames that wait for `take_copy`
  mutable std::recursive_mutex calling_;  ///< held while the program's function runs
  std::atomic<bool> closed_ = false;
  mutable std::atomic<Frame> end_ = Frame{1} << 46;  // out of reach until the end is known
  mutable Frame pulled_ = 0;                         ///< how many frames have been fetched
  mutable Frame padded_until_ = 0;                   ///< the end of the silence added to the copy
  mutable std::vector<std::byte> bytes_;             ///< one chunk, as the function gave it
  mutable std::vector<float> chunk_;                 ///< the same chunk, decoded
  std::unique_ptr<float[]> ring_;  ///< the latest frames, one channel after the other
};

}  // namespace earshot::al
