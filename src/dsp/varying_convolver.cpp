#include "dsp/varying_convolver.h"

#include <algorithm>
#include <cmath>

#include "simd/vectorized.h"

namespace earshot::dsp {
namespace {

void add_floats(const float* in, Frame count, float* out) {
  simd::vectorized([=] {
    for (Frame i = 0; i < count; ++i) out[i] += in[i];
  });
}

}  // namespace

Partitioning::Partitioning(int period)
    : transforms_{FloatTransform(kSilentTaps), FloatTransform(period / 8), FloatTransform(period)} {
}

Planes Partitioning::clear(Piece& piece, int channels) const {
  piece.values.assign(std::size_t{2} * period() * channels, 0);
  return {piece.values.data(), 2 * period()};
}

// The spectrum of the partition that begins at tap t is stored from float 2t on.
void Partitioning::transform(Piece& piece, int index) const {
  piece.lead = period();
  for (std::size_t first = 0; first < piece.values.size(); first += std::size_t{2} * period()) {
    float* const taps = &piece.values[first];
    piece.lead = static_cast<int>(
        std::find_if(taps, taps + piece.lead, [](float tap) { return tap != 0; }) - taps);
    if (index > 0) {
      transforms_.back().forward(taps);
      continue;
    }
    // The last partition moves first, so that no taps are overwritten before they are read.
    for (int stage = 1, end = period(); stage >= 0; --stage) {
      const auto size = static_cast<int>(transforms_[stage].size());
      for (; end > size; end -= size) {
        float* const spectrum = taps + 2 * (end - size);
        std::fill_n(std::copy_n(taps + end - size, size, spectrum), size, 0.F);
        transforms_[stage].forward(spectrum);
      }
    }
  }
}

VaryingConvolver::VaryingConvolver(const Partitioning& partitioning, int channels, int pieces)
    : period_(partitioning.period()),
      channels_(channels),
      inputs_(2 * period_),
      whole_(2 * period_),
      pending_(channels * (2 * period_ + kMaxRun)) {
  const auto& transforms = partitioning.transforms();
  for (std::size_t i = 0; i < stages_.size(); ++i) {
    const auto size = static_cast<Frame>(transforms[i].size());
    const Frame end = i + 1 < stages_.size() ? static_cast<Frame>(transforms[i + 1].size())
                                             : std::max(pieces, 2) * period_;
    stages_[i] = {&transforms[i], size, std::vector<Block>(end / size - 1),
                  AlignedFloats(2 * size * channels)};
  }
}

/// Each channel's ring buffer has a tick to spare, as kernels read whole ticks.
Planes VaryingConvolver::pending_at(Frame frame) {
  return {&pending_[frame & (2 * period_ - 1)], 2 * period_ + kMaxRun};
}

Planes VaryingConvolver::process(Frame frame, const float* in, int count, Responses& responses) {
  if (frame % kMaxRun == 0) {
    const Planes played = pending_at(frame - kMaxRun);
    for (int channel = 0; channel < channels_; ++channel)
      std::fill_n(played[channel], kMaxRun, 0.F);
    for (Stage& stage : stages_) advance(stage, frame, responses);
  }
  const auto is_sound = [](float sample) { return sample != 0; };
  if (const float* first = std::find_if(in, in + count, is_sound); first != in + count) {
    if (crossfade_.period != frame / period_) begin_period(frame + (first - in), responses);
    int end = count;
    while (in[end - 1] == 0) --end;
    silent_from_ = frame + end;
  }
  weigh(frame, in, count);
  return pending_at(frame);
}

/// Chooses the later response of the period whose first sound is at `frame`.
void VaryingConvolver::begin_period(Frame frame, Responses& responses) {
  const Frame period = frame / period_;
  const bool is_onset = frame >= silent_from_ + kMaxRun;
  const double correlation =
      responses.choose(period + 1, is_onset ? frame : (period + 1) * period_, is_onset);
  const Piece* const earlier = is_onset ? nullptr : responses.piece(period, 0);
  crossfade_ = {
      period, is_onset, static_cast<float>(correlation), {earlier, responses.piece(period + 1, 0)}};
}

/// Shares the input between the period's two responses.
void VaryingConvolver::weigh(Frame frame, const float* in, int count) {
  const auto first = static_cast<int>(frame & (period_ - 1));
  float* const earlier = &inputs_[first];
  float* const later = earlier + period_;
  const float per_frame = 1 / static_cast<float>(period_);
  const float least_share = crossfade_.is_onset ? 1 : 0;
  const float unlikeness = 1 - crossfade_.correlation;
  simd::vectorized([=] {
    for (int i = 0; i < count; ++i) {
      // The share's first two derivatives are 0 at both ends, so the fade's sidebands fall fast.
      const float x = static_cast<float>(first + i) * per_frame;
      const float share = greater(x * x * x * (10 + x * (6 * x - 15)), least_share);
      const float sample = in[i] / std::sqrt(1 - 2 * share * (1 - share) * unlikeness);
      earlier[i] = sample * (1 - share);
      later[i] = sample * share;
    }
  });
}

// Does one tick's work for a stage. The first partition needs the block of input that has just
// ended, so it comes last in each block of output. The other partitions need only older input, and
// are spread over the ticks before.
void VaryingConvolver::advance(Stage& stage, Frame frame, Responses& responses) {
  const Frame number = frame / stage.size;
  if (frame % stage.size == 0 && number > 0) {
    take_block(stage, number - 1);
    add_partition(stage, number, 1, responses);
    deliver(stage, frame);
  }
  // An odd factor visits every remainder once, and keeps neighbouring partitions far apart.
  constexpr Frame kSpread = 41;
  const Frame ticks = stage.size / kMaxRun;
  for (Frame partition = frame / kMaxRun * kSpread & (ticks - 1);
       partition <= std::ssize(stage.blocks); partition += ticks) {
    if (partition > 1) add_partition(stage, number + 1, static_cast<int>(partition), responses);
  }
}

void VaryingConvolver::take_block(Stage& stage, Frame number) {
  Block& block = stage.blocks[number % std::ssize(stage.blocks)];
  const auto reaches_stage = [&](const Piece* piece) {
    return piece != nullptr && piece->lead < (std::ssize(stage.blocks) + 1) * stage.size;
  };
  block.is_sounding =
      silent_from_ > number * stage.size &&
      (stage.size == period_ || std::ranges::any_of(crossfade_.first_pieces, reaches_stage));
  if (!block.is_sounding) return;
  block.crossfade = crossfade_;
  block.spectra.resize(4 * stage.size);
  // The input carries the scaling that the transforms leave out.
  const float scale = 1 / static_cast<float>(stage.size);
  for (int side = crossfade_.is_onset ? 1 : 0; side < 2; ++side) {
    const float* const input = &inputs_[side * period_ + number * stage.size % period_];
    float* const spectrum = &block.spectra[side * 2 * stage.size];
    std::fill_n(std::transform(input, input + stage.size, spectrum,
                               [scale](float sample) { return sample * scale; }),
                stage.size, 0.F);
    stage.transform->forward(spectrum);
  }
}

/// Adds a partition's share of the block of output with the number `output_block`.
void VaryingConvolver::add_partition(Stage& stage, Frame output_block, int partition,
                                     Responses& responses) {
  if (output_block < partition) return;
  const Block& block = stage.blocks[(output_block - partition) % std::ssize(stage.blocks)];
  if (!block.is_sounding) return;
  const Crossfade& crossfade = block.crossfade;
  std::array<const Piece*, 2> pieces = crossfade.first_pieces;
  Frame first_tap = partition * stage.size;
  if (stage.size == period_) {
    pieces[0] = crossfade.is_onset ? nullptr : responses.piece(crossfade.period, partition);
    pieces[1] = responses.piece(crossfade.period + 1, partition);
    first_tap = 0;
  }
  const Frame floats = 2 * stage.size;
  const auto add = [&](const float* spectrum, const Piece* piece) {
    if (piece == nullptr || piece->lead >= first_tap + stage.size) return;
    if (!stage.has_sums) std::ranges::fill(stage.sums, 0);
    stage.has_sums = true;
    for (int channel = 0; channel < channels_; ++channel)
      stage.transform->add_product(spectrum, &piece->values[2 * (channel * period_ + first_tap)],
                                   &stage.sums[channel * floats]);
  };
  if (pieces[0] != pieces[1]) {
    add(block.spectra.data(), pieces[0]);
    add(&block.spectra[floats], pieces[1]);
  } else if (pieces[0] != nullptr) {
    std::copy_n(block.spectra.begin(), floats, whole_.begin());
    add_floats(&block.spectra[floats], floats, whole_.data());
    add(whole_.data(), pieces[0]);
  }
}

/// Turns a stage's sums into two blocks of output, from `frame` on.
void VaryingConvolver::deliver(Stage& stage, Frame frame) {
  if (!stage.has_sums) return;
  stage.has_sums = false;
  for (int channel = 0; channel < channels_; ++channel) {
    float* const sum = &stage.sums[channel * 2 * stage.size];
    stage.transform->inverse(sum);
    add_floats(sum, stage.size, pending_at(frame)[channel]);
    add_floats(sum + stage.size, stage.size, pending_at(frame + stage.size)[channel]);
  }
}

}  // namespace earshot::dsp
