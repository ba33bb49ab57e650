#include "effects/reverb.h"

#include <algorithm>
#include <bit>
#include <optional>

#include "containers/aligned.h"
#include "effects/reverb_design.h"
#include "simd/vectorized.h"

namespace earshot::effects::reverb {
// Runs the reverb whose delays, gains and filters reverb_design.cpp computes. The input passes a
// tone filter into a delay line. Taps on that line are the early reflections. Other taps pass two
// diffusion stages into a feedback delay network (FDN) of 16 lines, which makes the late
// reverberation. An optional echo loop is added to the network's output, and the sum passes a
// modulated delay. Each stage processes a block of frames at a time, so that it vectorises.

namespace {

/// One block of one signal.
using Row = std::array<float, dsp::kMaxRun>;
using Rows = std::array<Row, kLines>;

constexpr double kFadeSeconds = 0.03;  ///< the crossfade after a change of parameters
/// 120 dB over full scale. Input is clipped to this, so that nothing overflows.
constexpr float kMaxInput = 1e6F;

/// The block of frames being processed. It never crosses a multiple of dsp::kMaxRun.
struct Block {
  /// The first frame's number; it may wrap around, as ring sizes are powers of 2.
  std::uint32_t start;
  int count;
};

/// A delay line for each of several signals, as ring buffers. Each ring is followed by a copy of
/// its beginning, so that any block can be read from contiguous memory.
class DelayLines {
 public:
  DelayLines(int signals, double seconds, int rate)
      : size_(std::bit_ceil(static_cast<std::uint32_t>(seconds * rate) + 2 * dsp::kMaxRun)),
        signals_(signals),
        samples_(signals * stride()) {}

  EARSHOT_VECTOR_INLINE void write(const Row* rows, Block now) {
    const std::uint32_t place = now.start & (size_ - 1);
    for (int signal = 0; signal < signals_; ++signal) {
      float* ring = &samples_[signal * stride()];
      for (int i = 0; i < now.count; ++i) (ring + place)[i] = flushed(rows[signal][i]);
      if (place < kOverlap) std::copy_n(ring + place, now.count, ring + size_ + place);
    }
  }

  [[nodiscard]] const float* from(int signal, std::uint32_t frame) const {
    return &samples_[signal * stride() + (frame & (size_ - 1))];
  }

  EARSHOT_VECTOR_INLINE void read(int signal, Tap tap, Block now, Row& out) const {
    const float* in = from(signal, now.start - tap.delay);
    for (int i = 0; i < now.count; ++i) out[i] = tap.gain * in[i];
  }

  EARSHOT_VECTOR_INLINE void add(int signal, Tap tap, Block now, Row& out) const {
    const float* in = from(signal, now.start - tap.delay);
    for (int i = 0; i < now.count; ++i) out[i] += tap.gain * in[i];
  }

  void clear() { std::ranges::fill(samples_, 0.0F); }

 private:
  /// The length of the copy that follows each ring: one block, plus what an interpolation reads
  /// beyond it.
  static constexpr std::uint32_t kOverlap = 2 * dsp::kMaxRun;

  [[nodiscard]] std::size_t stride() const { return size_ + kOverlap; }

  std::uint32_t size_;
  int signals_;
  AlignedFloats samples_;
};

/// Two butterfly stages of `mix_lines`: rotates four rows, `Step` apart, in pairs and then across
/// the pairs. `tangent` is the tangent of the angle of rotation.
template <int Step>
EARSHOT_VECTOR_INLINE void mix_four(float tangent, Row* rows, int count) {
  for (int i = 0; i < count; ++i) {
    const float a = rows[0][i] + tangent * rows[Step][i];
    const float b = rows[Step][i] - tangent * rows[0][i];
    const float c = rows[2 * Step][i] + tangent * rows[3 * Step][i];
    const float d = rows[3 * Step][i] - tangent * rows[2 * Step][i];
    rows[0][i] = a + tangent * c;
    rows[Step][i] = b + tangent * d;
    rows[2 * Step][i] = c - tangent * a;
    rows[3 * Step][i] = d - tangent * b;
  }
}

/// The network's feedback matrix. It is orthogonal apart from a scale factor, which the taps' gains
/// undo. It is the identity at a tangent of 0, and a Hadamard matrix at 1.
EARSHOT_VECTOR_INLINE void mix_lines(float tangent, Rows& rows, int count) {
  for (int i = 0; i < 4; ++i) mix_four<1>(tangent, &rows[4 * i], count);
  for (int i = 0; i < 4; ++i) mix_four<4>(tangent, &rows[i], count);
}

/// The delay line whose output feeds `line`. With this permutation, the lines form one long loop
/// when nothing mixes them, and not sixteen separate comb filters.
constexpr int line_before(int line) { return (5 * line + 7) % kLines; }

/// Reads the late reverberation's channels at the modulated delay (the vibrato), by cubic Lagrange
/// interpolation.
EARSHOT_VECTOR_INLINE void read_with_vibrato(const DelayLines& late, const Vibrato& vibrato,
                                             Block now, Rows& out) {
  // Not initialised: the loop below sets all that is read.
  std::array<int, dsp::kMaxRun> whole_delays;
  std::array<Row, 4> weights;
  for (int i = 0; i < now.count; ++i) {
    // The phase counts 2^32 to a turn.
    const auto phase = static_cast<std::int32_t>(vibrato.phase + i * vibrato.step);
    // The extra frame of delay is there because the interpolation reads one frame ahead.
    const double delay = 1 + vibrato.swing * (1 - portable::sincos_turns(phase * 0x1p-32).cos);
    whole_delays[i] = static_cast<int>(delay);
    const auto x = static_cast<float>(delay - whole_delays[i]);
    weights[0][i] = (x + 1) * x * (x - 1) / 6;
    weights[1][i] = (x + 1) * x * (2 - x) / 2;
    weights[2][i] = (x + 1) * (x - 1) * (x - 2) / 2;
    weights[3][i] = x * (x - 1) * (2 - x) / 6;
  }
  // While the delay's integer part stays the same, the frames to read are contiguous.
  for (int begin = 0, end = 0; begin < now.count; begin = end) {
    while (end < now.count && whole_delays[end] == whole_delays[begin]) ++end;
    for (int channel = 0; channel < kLateChannels; ++channel) {
      // The four samples are read oldest first. The oldest is 2 frames beyond the whole delay.
      const float* in = late.from(channel, now.start - whole_delays[begin] - 2);
      for (int i = begin; i < end; ++i) {
        out[channel][i] = (weights[0][i] * in[i] + weights[1][i] * in[i + 1]) +
                          (weights[2][i] * in[i + 2] + weights[3][i] * in[i + 3]);
      }
    }
  }
}

/// The reverb effect. A Design holds the delays, gains and filters for one set of parameters. A
/// change of parameters is a crossfade: each stage runs under both the old Design and the new, on
/// shared delay lines, and the two results are blended. Parameters that arrive during a crossfade
/// wait for its end.
class Reverb final : public Effect {
 public:
  Reverb(const Parameters& parameters, int rate)
      : rate_(rate),
        fade_frames_(static_cast<int>(kFadeSeconds * rate)),
        faded_(fade_frames_),
        latest_(parameters),
        design_(parameters, rate),
        old_(design_),
        input_(1, kInputSeconds, rate),
        diffusers_{DelayLines(kLines, kDiffuserSeconds, rate),
                   DelayLines(kLines, kDiffuserSeconds, rate)},
        lines_(kLines, kLineSeconds, rate),
        echo_(1, kEchoSeconds, rate),
        late_(kLateChannels, kVibratoSeconds, rate) {
    update_directions();
  }

  void set(const Parameters& parameters) override {
    if (parameters.type == latest_.type && parameters.values == latest_.values) return;
    latest_ = parameters;
    if (started_) {
      waiting_.emplace(parameters, rate_);
    } else {
      design_ = Design(parameters, rate_);
      update_directions();
    }
  }

  void process(const float* in, int count, dsp::Planes out) override {
    for (int done = 0; done < count;) {
      started_ = true;
      if (!is_fading()) begin_fade();
      now_.count = std::min(count - done, longest_block());
      simd::vectorized([&] { run(in + done, out.after(done)); });
      done += now_.count;
      advance();
    }
  }

  [[nodiscard]] std::span<const Vec3> directions() const override { return directions_; }

  [[nodiscard]] double ring_out_seconds() const override {
    if (!waiting_) return design_.ring_out_seconds + (is_fading() ? kFadeSeconds : 0);
    return waiting_->ring_out_seconds + 2 * kFadeSeconds;
  }

 private:
  [[nodiscard]] bool is_fading() const { return faded_ < fade_frames_; }

  /// The new design's weight at a frame of the crossfade: a smoothstep, so neither end has a
  /// corner.
  [[nodiscard]] float share_at(int frame) const {
    const float x = static_cast<float>(frame) / static_cast<float>(fade_frames_);
    return x * x * (3 - 2 * x);
  }

  void update_directions() {
    const double share = share_at(faded_);
    directions_ =
        directions_for(old_.late_pan * (1 - share) + design_.late_pan * share,
                       old_.reflections_pan * (1 - share) + design_.reflections_pan * share);
  }

  /// Starts the crossfade to the waiting design, if there is one.
  void begin_fade() {
    if (!waiting_) return;
    old_ = design_;
    design_ = *waiting_;
    waiting_.reset();
    design_.continue_from(old_);
    if (design_.echo.is_on() && !old_.echo.is_on()) echo_.clear();
    faded_ = 0;
  }

  /// A block cannot be longer than the shortest feedback delay, or it would need its own output.
  /// Line 0 has that delay.
  [[nodiscard]] int longest_block() const {
    const int most = std::min(dsp::kMaxRun - static_cast<int>(now_.start % dsp::kMaxRun),
                              design_.lines[0].delay);
    return is_fading() ? std::min({most, old_.lines[0].delay, fade_frames_ - faded_}) : most;
  }

  /// Moves on past the block that was just processed. Every dsp::kMaxRun frames, it zeroes filter
  /// states that have decayed to silence.
  void advance() {
    now_.start += now_.count;
    for (Design* design : {&design_, &old_}) {
      design->vibrato.phase += now_.count * design->vibrato.step;
      if (now_.start % dsp::kMaxRun == 0) design->flush();
    }
    if (!is_fading()) return;
    faded_ += now_.count;
    update_directions();
  }

  /// Runs `stage(design, rows)`, which writes `used` rows, and leaves the result in `rows_`. During
  /// a crossfade, it runs the stage for both designs and blends them.
  template <class Stage>
  EARSHOT_VECTOR_INLINE void run_stage(int used, const Stage& stage) {
    const int designs = is_fading() ? 2 : 1;
    for (int i = 0; i < designs; ++i) stage(i == 0 ? design_ : old_, i == 0 ? rows_ : old_rows_);
    if (!is_fading()) return;
    for (int row = 0; row < used; ++row) {
      for (int i = 0; i < now_.count; ++i)
        rows_[row][i] = old_rows_[row][i] + shares_[i] * (rows_[row][i] - old_rows_[row][i]);
    }
  }

  EARSHOT_VECTOR_INLINE void run(const float* in, dsp::Planes out) {
    const Block now = now_;
    if (is_fading()) {
      for (int i = 0; i < now.count; ++i) shares_[i] = share_at(faded_ + i);
    }
    run_stage(1, [&](Design& design, Rows& rows) EARSHOT_VECTOR_INLINE {
      for (int i = 0; i < now.count; ++i)
        rows[0][i] = flushed(bounded(in[i], -kMaxInput, kMaxInput));
      design.tone.run(rows.data(), now.count);
    });
    input_.write(rows_.data(), now);
    run_network(now);
    if (design_.echo.is_on() || (is_fading() && old_.echo.is_on())) run_echo(now);
    run_outputs(now);
    for (int channel = 0; channel < kChannels; ++channel)
      std::copy_n(rows_[channel].begin(), now.count, out[channel]);
  }

  /// Runs three stages: the two that diffuse the input, and then the feedback delay network.
  EARSHOT_VECTOR_INLINE void run_network(Block now) {
    run_stage(kLines, [&](Design& design, Rows& rows) EARSHOT_VECTOR_INLINE {
      for (int i = 0; i < kLines; ++i) input_.read(0, design.feeds[i], now, rows[i]);
      design.feed_absorption.run(rows.data(), now.count);
      mix_lines(design.mixing, rows, now.count);
    });
    diffusers_[0].write(rows_.data(), now);
    run_stage(kLines, [&](const Design& design, Rows& rows) EARSHOT_VECTOR_INLINE {
      for (int i = 0; i < kLines; ++i) diffusers_[0].read(i, design.diffusers[0][i], now, rows[i]);
      mix_lines(design.mixing, rows, now.count);
    });
    diffusers_[1].write(rows_.data(), now);
    run_stage(kLines, [&](Design& design, Rows& rows) EARSHOT_VECTOR_INLINE {
      for (int i = 0; i < kLines; ++i) lines_.read(line_before(i), design.lines[i], now, rows[i]);
      design.line_absorption.run(rows.data(), now.count);
      for (int i = 0; i < kLines; ++i) diffusers_[1].add(i, design.diffusers[1][i], now, rows[i]);
      mix_lines(design.mixing, rows, now.count);
    });
    lines_.write(rows_.data(), now);
  }

  EARSHOT_VECTOR_INLINE void run_echo(Block now) {
    run_stage(1, [&](Design& design, Rows& rows) EARSHOT_VECTOR_INLINE {
      echo_.read(0, design.echo.loop, now, rows[0]);
      design.echo.absorption.run(rows.data(), now.count);
      input_.add(0, design.echo.feed, now, rows[0]);
    });
    echo_.write(rows_.data(), now);
  }

  /// Leaves the output in `rows_`: the late channels, and then the early ones.
  EARSHOT_VECTOR_INLINE void run_outputs(Block now) {
    run_stage(kLateChannels, [&](const Design& design, Rows& rows) EARSHOT_VECTOR_INLINE {
      for (int i = 0; i < kLateChannels; ++i) {
        lines_.read(i, design.outputs[i], now, rows[i]);
        lines_.add(i + kLateChannels, design.outputs[i + kLateChannels], now, rows[i]);
        if (design.echo.is_on()) echo_.add(0, design.echo.outputs[i], now, rows[i]);
      }
    });
    late_.write(rows_.data(), now);
    run_stage(kChannels, [&](const Design& design, Rows& rows) EARSHOT_VECTOR_INLINE {
      if (design.vibrato.swing > 0) {
        read_with_vibrato(late_, design.vibrato, now, rows);
      } else {
        for (int i = 0; i < kLateChannels; ++i)
          late_.read(i, {.delay = 0, .gain = 1}, now, rows[i]);
      }
      // The taps of the early reflections are dealt out in turn to the early channels.
      Row* early = &rows[kLateChannels];
      for (int i = 0; i < kEarlyChannels; ++i) input_.read(0, design.reflections[i], now, early[i]);
      for (int i = kEarlyChannels; i < kLines; ++i)
        input_.add(0, design.reflections[i], now, early[i % kEarlyChannels]);
    });
  }

  alignas(64) Rows rows_{};
  Rows old_rows_{};
  Row shares_{};  ///< the new design's weight at each frame of the block

  int rate_;
  int fade_frames_;
  int faded_;  ///< frames of the crossfade that are done
  bool started_ = false;
  Block now_{};
  Parameters latest_;
  Design design_;
  Design old_;
  std::optional<Design> waiting_;  ///< the design to fade to next
  std::array<Vec3, kChannels> directions_;

  DelayLines input_;  ///< the input, after the tone filter
  std::array<DelayLines, 2> diffusers_;
  DelayLines lines_;  ///< the feedback delay network
  DelayLines echo_;
  DelayLines late_;  ///< the late channels, before the modulated delay
};

}  // namespace
}  // namespace earshot::effects::reverb

namespace earshot::effects {

std::unique_ptr<Effect> make_reverb(const Parameters& parameters, int rate) {
  return std::make_unique<reverb::Reverb>(parameters, rate);
}

}  // namespace earshot::effects
