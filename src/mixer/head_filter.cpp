#include "mixer/head_filter.h"

#include <algorithm>
#include <utility>

namespace earshot::mixer {

HeadFilter::HeadFilter(const Hrtf& hrtf, const Vec3& direction)
    : hrtf_(&hrtf),
      past_(hrtf.designer().longest()),
      old_direction_(direction),
      direction_(direction) {}

int HeadFilter::ring_frames() const { return hrtf_->designer().longest(); }

void HeadFilter::glide_to(Frame begin, Frame end, const Vec3& direction) {
  begin_ = begin;
  end_ = end;
  old_direction_ = std::exchange(direction_, direction);
  if (old_direction_ == direction_) return;
  has_old_filters_ = std::exchange(has_filters_, false);
  std::swap(old_filters_, filters_);
}

float* HeadFilter::Taps::reset(int from, int to) {
  std::fill(values.begin() + first, values.begin() + last, 0.0F);
  if (std::ssize(values) < to) values.resize(to);
  first = from;
  last = to;
  return values.data() + from;
}

void HeadFilter::place(const Vec3& direction, const dsp::Kernels& kernels, Filters& filters) {
  hrtf_->blend(direction, hint_, blended_);
  for (int ear = 0; ear < 2; ++ear) {
    const EarFilter& filter = blended_[ear];
    const auto whole = static_cast<int>(filter.delay);
    const auto count = static_cast<int>(filter.early.size());
    const auto shift = hrtf_->designer().shift().taps(filter.delay - whole);
    float* early = filters[ear].reset(whole, whole + count + kShiftTaps - 1);
    for (int tap = 0; tap < kShiftTaps; ++tap)
      kernels.add_scaled(filter.early.data(), {shift[tap]}, 0, count, early + tap);
    std::ranges::copy(filter.late, filters[2 + ear].reset(0, static_cast<int>(filter.late.size())));
  }
}

void HeadFilter::add_to(Bus& bus, Frame from, int count) {
  const bool moves = old_direction_ != direction_;
  if (moves && !std::exchange(has_old_filters_, true))
    place(old_direction_, bus.kernels(), old_filters_);
  if (!std::exchange(has_filters_, true)) place(direction_, bus.kernels(), filters_);
  for (int part = 0; part < 4; ++part) {
    Taps& taps = filters_[part];
    Taps& old = moves ? old_filters_[part] : taps;
    const int first = std::min(old.first, taps.first);
    const int last = std::max(old.last, taps.last);
    for (Taps* both : {&old, &taps}) {
      if (std::ssize(both->values) < last) both->values.resize(last);
    }
    const int spacing = part < 2 ? 1 : hrtf_->designer().spacing();
    const dsp::Crossfade filter{
        old.values.data() + first,       taps.values.data() + first,     last - first, spacing,
        static_cast<int>(from - begin_), static_cast<int>(end_ - begin_)};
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
