#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>

#include "math/frame.h"
#include "spatial/output_format.h"

namespace earshot::output {

/// Measures the integrated loudness of ITU-R BS.1770, in memory that does not grow with the
/// signal's length.
///
/// libebur128 filters and weights the channels, and gives the loudness of each block of 400 ms. The
/// standard's gates leave out the blocks under -70 LUFS, and then those 10 LU under the mean of the
/// rest. This class applies the gates itself, for two reasons. libebur128 drops a block under -70
/// LUFS at once, so it cannot tell what the loudness would be after a gain. And its constant-memory
/// mode rounds each block to 0.1 LU.
class LoudnessMeter {
 public:
  /// Gains and gates are whole numbers of steps, with this many to a decibel.
  static constexpr int kStepsPerDecibel = 100;

  /// Throws InputError if the standard cannot measure that layout or rate.
  explicit LoudnessMeter(const spatial::OutputFormat& format);
  ~LoudnessMeter();
  LoudnessMeter(const LoudnessMeter&) = delete;
  LoudnessMeter& operator=(const LoudnessMeter&) = delete;

  void add(std::span<const float> interleaved);

  /// A signal of fewer frames has no loudness.
  [[nodiscard]] Frame block_frames() const { return 4 * hop_frames_; }

  /// The loudness in LUFS of the blocks that would pass the gates after a gain of `gain_steps`. The
  /// result itself is without that gain. Empty if no block would pass.
  [[nodiscard]] std::optional<double> lufs_gated_for(int gain_steps) const;

 private:
  struct Library;

  /// A count of blocks, and the sum of their powers. A block of 0 LUFS has a power of 1.
  struct Blocks {
    std::int64_t count = 0;
    double power = 0;
  };

  void count_block();
  [[nodiscard]] std::optional<double> mean_lufs_from(int lowest_step) const;

  std::unique_ptr<Library> library_;
  int channels_;
  Frame hop_frames_;  ///< from the start of one block to the start of the next
  Frame frames_ = 0;
  std::map<int, Blocks> histogram_;  ///< by loudness, rounded down to steps
};

}  // namespace earshot::output
