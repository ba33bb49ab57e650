#pragma once

#include <array>
#include <vector>

#include "containers/aligned.h"
#include "dsp/float_transform.h"
#include "dsp/kernels.h"
#include "dsp/planes.h"
#include "math/frame.h"

namespace earshot::dsp {

/// How long impulse responses are cut up for a VaryingConvolver. A response is cut into pieces of
/// one period each. Each piece is one partition, except the first, which is cut into smaller ones
/// so that the convolution has no latency.
class Partitioning {
 public:
  /// The first taps of a response, which are taken to be 0.
  static constexpr int kSilentTaps = kMaxRun;

  /// One period's taps of a response, for each channel.
  struct Piece {
    AlignedFloats values;  ///< for each channel two periods of floats: the taps, then spectra
    int lead = 0;          ///< how many of the first taps are 0 in every channel
  };

  /// `period` is a power of two, and at least 1024 frames.
  explicit Partitioning(int period);

  [[nodiscard]] int period() const { return static_cast<int>(transforms_.back().size()); }
  /// A transform for each size of partition, from the smallest.
  [[nodiscard]] const std::array<FloatTransform, 3>& transforms() const { return transforms_; }

  /// Clears a piece, and returns the place for its taps.
  Planes clear(Piece& piece, int channels) const;
  /// Turns the taps of a response's piece with the number `index` into spectra.
  void transform(Piece& piece, int index) const;

 private:
  std::array<FloatTransform, 3> transforms_;
};

/// Convolves one signal with an impulse response for each of several channels, while those
/// responses change.
///
/// Time is cut into periods, on a grid from frame 0, and there is a response for the start of each.
/// The input is crossfaded from one response to the next, so a sound keeps the responses of its own
/// time for as long as it rings. Each piece of a response is asked for only when sound first needs
/// it, and that work is spread over the period. No sample depends on how the frames are split among
/// calls. While the responses stay the same, this is a plain convolution.
class VaryingConvolver {
 public:
  /// Supplies the responses. Each is known by the number of the period at whose start it holds.
  class Responses {
   public:
    /// Fixes the response `number` as that of the time `frame`. Returns its correlation with the
    /// response before, from 0 to 1, with which the crossfade keeps its power. If `is_onset`, the
    /// sound follows a silence and goes to the new response with no crossfade.
    virtual double choose(Frame number, Frame frame, bool is_onset) = 0;

    /// A piece of a response that has been chosen, or null past that response's end. For each
    /// `index`, `number` never falls from call to call. The piece must stay as it is until `number`
    /// has grown by 2, or by 3 for the first piece.
    virtual const Partitioning::Piece* piece(Frame number, int index) = 0;

   protected:
    ~Responses() = default;
  };

  /// No response has more than `pieces` pieces. `partitioning` must outlive the convolver.
  VaryingConvolver(const Partitioning& partitioning, int channels, int pieces);

  /// Takes the next `count` frames, from `frame` on, which lie within one tick of 64 frames.
  /// Returns the output for them, which is valid until the next call. The first call may begin at
  /// any frame.
  Planes process(Frame frame, const float* in, int count, Responses& responses);

 private:
  using Piece = Partitioning::Piece;

  /// What is known of a period in which the input has sounded.
  struct Crossfade {
    Frame period = -1;
    bool is_onset = false;
    float correlation = 1;
    /// The first pieces of the earlier and the later response.
    std::array<const Piece*, 2> first_pieces{};
  };

  /// A block of input, as long as a partition.
  struct Block {
    bool is_sounding = false;
    Crossfade crossfade;
    AlignedFloats spectra;  ///< of the input to the earlier response, and then to the later
  };

  /// The partitions of one size. Partition p begins p times that size into the response, from 1.
  struct Stage {
    const FloatTransform* transform;
    Frame size;
    std::vector<Block> blocks;  ///< a ring buffer, with a block for each partition
    AlignedFloats sums;         ///< for each channel, the spectrum of the next block of output
    bool has_sums = false;
  };

  void begin_period(Frame frame, Responses& responses);
  void weigh(Frame frame, const float* in, int count);
  void advance(Stage& stage, Frame frame, Responses& responses);
  void take_block(Stage& stage, Frame number);
  void add_partition(Stage& stage, Frame output_block, int partition, Responses& responses);
  void deliver(Stage& stage, Frame frame);
  [[nodiscard]] Planes pending_at(Frame frame);

  Frame period_;
  int channels_;
  std::array<Stage, 3> stages_;
  Crossfade crossfade_;          ///< of the latest period that has sounded
  Frame silent_from_ = -kNever;  ///< the frame after the input's last sample that was not 0
  /// The current period's input to the earlier response, and then to the later.
  AlignedFloats inputs_;
  AlignedFloats whole_;    ///< the sum of a block's two spectra
  AlignedFloats pending_;  ///< for each channel, a ring buffer of output that has yet to play
};

}  // namespace earshot::dsp
