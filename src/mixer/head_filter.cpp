#include "mixer/head_filter.h"

#include <algorithm>
#include <utility>

namespace earshot::mixer {

HeadFilter::HeadFilter(const Hrtf& hrtf, const Vec3& direction)
    : hrtf_(&hrtf),
      past_(ring_frames()),
      old_direction_(direction),
      direction_(direction),
      early_(hrtf.row_size() + 2 * kShiftTaps + dsp::kBlendMultiple) {
  for (Filters* filters : {&old_filters_, &filters_}) {
    for (int part = 0; part < 4; ++part)
      (*filters)[part].values.resize((part < 2 ? ring_frames() : hrtf.row_size()) +
                                     dsp::kBlendMultiple);
  }
}

int HeadFilter::ring_frames() const { return hrtf_->designer().longest(); }

void HeadFilter::glide_to(Frame begin, Frame end, const Vec3& direction) {
  begin_ = begin;
  end_ = end;
  old_direction_ = std::exchange(direction_, direction);
  const Vec3 turn = direction_ - old_direction_;
  const Vec3 change = turn - std::exchange(turn_, turn);
  const bool steady = dot(change, change) < dot(turn, turn) / 4 && dot(turn, turn) < 0.01;
  old_sweep_ = std::exchange(sweep_, steady ? turn : Vec3{});
  moves_ = turn != Vec3{} || old_sweep_ != Vec3{};
  if (!moves_) return;
  has_old_filters_ = std::exchange(has_filters_, false);
  std::swap(old_filters_, filters_);
}

float* HeadFilter::Taps::reset(int from, int to) {
  for (int tap = first; tap < std::min(from, last); ++tap) values[tap] = 0;
  for (int tap = std::max(to, first); tap < last; ++tap) values[tap] = 0;
  first = from;
  last = to;
  return values.data() + from;
}

/// A blend has a corner at each measurement, which a moving tone turns into sidebands. Averaging
/// over a glide before and after rounds the corner off, and changes nothing elsewhere.
void HeadFilter::find_shares(const Vec3& direction, const Vec3& sweep) {
  constexpr double kReach = 1.15;  // glides; it puts the average's nulls at 220 and 430 Hz
  shares_.clear();
  hrtf_->find_shares(direction, 1, hint_, shares_);
  const std::array sides{direction - sweep * kReach, direction + sweep * kReach};
  if (hrtf_->is_near(sides[0], hint_) && hrtf_->is_near(sides[1], hint_)) return;
  for (Hrtf::Share& share : shares_) share.weight /= 3;
  for (const Vec3& side : sides) hrtf_->find_shares(side, 1.0 / 3, hint_, shares_);
}

void HeadFilter::place(const Vec3& direction, const Vec3& sweep, const dsp::Kernels& kernels,
                       Filters& filters) {
  find_shares(direction, sweep);
  rows_.resize(shares_.size());
  for (int part = 0; part < 4; ++part) {
    int count = 0;
    double delay = 0;
    for (std::size_t i = 0; i < shares_.size(); ++i) {
      const auto& [ears, weight] = shares_[i];
      rows_[i] = {ears->taps.data() + part * hrtf_->row_size(), static_cast<float>(weight)};
      count = std::max(count, ears->counts[part]);
      delay += weight * ears->delays[part % 2];
    }
    if (part >= 2) {
      kernels.blend(rows_, count, filters[part].reset(0, count));
      continue;
    }
    float* early = early_.data() + kShiftTaps;
    count += kShiftTaps - 1;
    kernels.blend(rows_, count, early);
    const auto whole = static_cast<int>(delay);
    const auto shift = hrtf_->designer().shift().taps(delay - whole);
    std::array<dsp::Weighted, kShiftTaps> shifted;
    for (int tap = 0; tap < kShiftTaps; ++tap) shifted[tap] = {early - tap, shift[tap]};
    kernels.blend(shifted, count, filters[part].reset(whole, whole + count));
  }
}

void HeadFilter::add_to(Bus& bus, Frame from, int count) {
  if (moves_ && !std::exchange(has_old_filters_, true))
    place(old_direction_, old_sweep_, bus.kernels(), old_filters_);
  if (!std::exchange(has_filters_, true)) place(direction_, sweep_, bus.kernels(), filters_);
  for (int part = 0; part < 4; ++part) {
    const Taps& taps = filters_[part];
    const Taps& old = moves_ ? old_filters_[part] : taps;
    const int first = std::min(old.first, taps.first);
    const int spacing = part < 2 ? 1 : hrtf_->designer().spacing();
    const dsp::Crossfade filter{old.values.data() + first,
                                taps.values.data() + first,
                                std::max(old.last, taps.last) - first,
                                spacing,
                                static_cast<int>(from - begin_),
                                static_cast<int>(end_ - begin_)};
    bus.kernels().add_filtered(newest_ - first * spacing, filter, count,
                               bus.at(kEarlyChannels + part, from));
  }
}

EarStage::EarStage(const Hrtf& hrtf) : designer_(&hrtf.designer()) {
  lines_.resize(2, DelayLine(static_cast<int>(designer_->common().size())));
  lines_.resize(4, DelayLine(static_cast<int>(designer_->smoother().size())));
}

void EarStage::apply(Bus& bus, Frame begin, int count) {
  for (Frame from = begin; from < begin + count; from += dsp::kMaxRun) {
    const auto run = static_cast<int>(std::min<Frame>(dsp::kMaxRun, begin + count - from));
    // Each late channel goes into its early one, and that into its direct one.
    for (int channel = kBinauralChannels - 1; channel >= kEarlyChannels; --channel) {
      const std::vector<float>& taps =
          channel >= kLateChannels ? designer_->smoother() : designer_->common();
      float* newest = lines_[channel - kEarlyChannels].append(run);
      std::copy_n(bus.at(channel, from), run, newest);
      bus.kernels().add_filtered(newest, {taps.data(), taps.data(), static_cast<int>(taps.size())},
                                 run, bus.at(channel - 2, from));
    }
  }
}

}  // namespace earshot::mixer
