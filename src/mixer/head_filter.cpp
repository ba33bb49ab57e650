#include "mixer/head_filter.h"

#include <algorithm>
#include <utility>

#include "math/vectorized.h"

namespace earshot::mixer {
namespace {

using Shares = std::array<float, dsp::kMaxRun>;

/// How far a crossfade of `frames` frames has come at each frame from `index` on.
constexpr Shares shares_from(int index, int frames) {
  Shares shares{};
  const float per_frame = 1 / static_cast<float>(frames);
  for (int i = 0; i < dsp::kMaxRun; ++i)
    shares[i] = lesser(static_cast<float>(index + i) * per_frame, 1.0F);
  return shares;
}

alignas(64) constexpr Shares kWholeGlide = shares_from(0, dsp::kMaxRun);

}  // namespace

HeadFilter::HeadFilter(const Hrtf& hrtf, const Vec3& direction)
    : hrtf_(&hrtf),
      past_(ring_frames()),
      old_bearing_{direction},
      bearing_{direction},
      early_(2 * (hrtf.row_size() + 3 * dsp::kDelayTaps)) {
  for (Filters& filters : filters_) {
    for (int part = 0; part < 4; ++part)
      filters.parts[part].values.resize((part < 2 ? ring_frames() : hrtf.row_size()) +
                                        dsp::kBlendMultiple);
  }
}

int HeadFilter::ring_frames() const { return hrtf_->designer().longest(); }

void HeadFilter::plan(const Glides& __restrict glides, Bearings& __restrict bearings) {
  const int count = glides.count;
  Vec3Series turns;
  turns.set(0, glides.direction[0] - bearing_.direction);
  for (int i = 1; i < count; ++i) turns.set(i, glides.direction[i] - glides.direction[i - 1]);
  const auto note = [&](int i, const Vec3& last_turn) {
    const Vec3 turn = turns[i];
    const Vec3 change = turn - last_turn;
    const double size = dot(turn, turn);
    const double limit = size < 0.01 ? size / 4 : 0;
    bearings.direction.set(i, glides.direction[i]);
    bearings.sweep.set(i, turn * (dot(change, change) < limit ? 1 : 0));
  };
  note(0, turn_);
  for (int i = 1; i < count; ++i) note(i, turns[i - 1]);
  bearings.frames = glides.frames;
  bearings.first = bearing_;
  turn_ = turns[count - 1];
}

void HeadFilter::enter(const Bearings& bearings, int glide, Frame begin) {
  begin_ = begin;
  frames_ = bearings.frames;
  old_bearing_ = bearings.before(glide);
  bearing_ = bearings.after(glide);
}

float* HeadFilter::Taps::reset(int from, int to) {
  for (int tap = first; tap < std::min(from, last); ++tap) values[tap] = 0;
  for (int tap = std::max(to, first); tap < last; ++tap) values[tap] = 0;
  first = from;
  last = to;
  return values.data() + from;
}

void HeadFilter::place(const Hrtf::Blend& blend, const dsp::Kernels& kernels, Filters& filters) {
  dsp::Recipe recipe;
  recipe.rows = blend.rows();
  recipe.part_size = hrtf_->row_size();
  for (int ear = 0; ear < 2; ++ear) {
    const int count = recipe.counts[ear] = blend.counts[ear] + dsp::kDelayTaps - 1;
    const auto whole = static_cast<int>(blend.delays[ear]);
    recipe.shifts[ear] = hrtf_->designer().shift().taps(blend.delays[ear] - whole);
    recipe.scratch[ear] = &early_[ear * early_.size() / 2 + dsp::kDelayTaps];
    recipe.outs[ear] = filters.parts[ear].reset(whole, whole + count);
    recipe.counts[2 + ear] = blend.counts[2 + ear];
    recipe.outs[2 + ear] = filters.parts[2 + ear].reset(0, blend.counts[2 + ear]);
  }
  kernels.make_filters(recipe);
}

HeadFilter::Filters& HeadFilter::filters_at(const Bearing& bearing, const dsp::Kernels& kernels) {
  if (filters_[newest_].bearing != bearing) newest_ ^= 1;
  Filters& filters = filters_[newest_];
  if (std::exchange(filters.bearing, bearing) != bearing) {
    Hrtf::Blend blend;
    hrtf_->blend_at(bearing, hint_, blend);
    place(blend, kernels, filters);
  }
  return filters;
}

void HeadFilter::convolve(const Filters& old_filters, const Filters& filters, const float* shares,
                          const float* signal, Frame from, int count, Bus& bus) const {
  std::array<dsp::Convolution, 4> parts;
  for (int part = 0; part < 4; ++part) {
    const Taps& taps = filters.parts[part];
    const Taps& old = old_filters.parts[part];
    const int first = std::min(old.first, taps.first);
    parts[part] = {signal - first,
                   bus.at(kEarlyChannels + part, from),
                   &old.values[first],
                   &taps.values[first],
                   std::max(old.last, taps.last) - first,
                   part < 2 ? 1 : hrtf_->designer().spacing()};
  }
  bus.kernels().convolve(parts, shares, count);
}

void HeadFilter::add_to(Bus& bus, const float* signal, Frame from, int count) {
  const Filters& old_filters = filters_at(old_bearing_, bus.kernels());
  const Shares shares = shares_from(static_cast<int>(from - begin_), frames_);
  convolve(old_filters, filters_at(bearing_, bus.kernels()), shares.data(), signal, from, count,
           bus);
}

EARSHOT_VECTORIZED void HeadFilter::add_to(Bus& bus, const float* signal, Frame from, int count,
                                           const Bearings& bearings, int first) {
  const int glides = (count + dsp::kMaxRun - 1) / dsp::kMaxRun;
  const Filters* old_filters = &filters_at(bearings.before(first), bus.kernels());
  // In a pass of their own, where their long chains of dependent operations overlap.
  std::array<Hrtf::Blend, dsp::kMaxRuns> blends;
  for (int i = 0; i < glides; ++i) {
    const Bearing bearing = bearings.after(first + i);
    if (bearing != bearings.before(first + i)) hrtf_->blend_at(bearing, hint_, blends[i]);
  }
  const bool whole = bearings.frames == dsp::kMaxRun;
  Shares partial;
  if (!whole) partial = shares_from(0, bearings.frames);
  for (int i = 0, done = 0; i < glides; ++i, done += dsp::kMaxRun) {
    if (blends[i].size != 0) {
      newest_ ^= 1;
      place(blends[i], bus.kernels(), filters_[newest_]);
      filters_[newest_].bearing = bearings.after(first + i);
    }
    convolve(*old_filters, filters_[newest_], whole ? kWholeGlide.data() : partial.data(),
             signal + done, from + done, std::min(dsp::kMaxRun, count - done), bus);
    old_filters = &filters_[newest_];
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
      const dsp::Convolution filter{newest,      bus.at(channel - 2, from), taps.data(),
                                    taps.data(), std::ssize(taps),          1};
      bus.kernels().convolve({&filter, 1}, nullptr, run);
    }
  }
}

}  // namespace earshot::mixer
