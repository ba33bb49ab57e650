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
    : hrtf_(&hrtf), past_(ring_frames()), old_bearing_{direction}, bearing_{direction} {}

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

const BearingFilters& HeadFilter::filters_at(const Bearing& bearing, const dsp::Kernels& kernels) {
  if (filters_[newest_].bearing != bearing) newest_ ^= 1;
  if (filters_[newest_].bearing != bearing) {
    dsp::Recipe recipe;
    hrtf_->prepare(bearing, hint_, filters_[newest_], recipe);
    kernels.make_filters({&recipe, 1});
  }
  return filters_[newest_];
}

void HeadFilter::convolve(const BearingFilters& old, const BearingFilters& filters,
                          const float* shares, const float* signal, Frame from, int count,
                          Bus& bus) const {
  std::array<dsp::Convolution, 8> list;
  std::size_t size = 0;
  for (int part = 0; part < 4; ++part) {
    const std::ptrdiff_t offset = dsp::Recipe::offset(part, hrtf_->row_size());
    const float* old_taps = &old.taps[offset];
    const float* taps = &filters.taps[offset];
    const int old_delay = old.delays[part];
    const int delay = filters.delays[part];
    const int spacing = part < 2 ? 1 : hrtf_->designer().spacing();
    float* out = bus.at(kEarlyChannels + part, from);
    const int first = std::min(old_delay, delay);
    const int both = std::max(old_delay + old.counts[part], delay + filters.counts[part]) - first;
    if (both <= std::min(old.counts[part], filters.counts[part]) + dsp::Recipe::kMargin) {
      list[size++] = {signal - first,         out,  old_taps - (old_delay - first),
                      taps - (delay - first), both, spacing};
    } else {
      // Too unlike to be read side by side: one fades out, and the other in.
      list[size++] = {signal - old_delay, out, old_taps, hrtf_->zeros(), old.counts[part], spacing};
      list[size++] = {signal - delay, out, hrtf_->zeros(), taps, filters.counts[part], spacing};
    }
  }
  bus.kernels().convolve({list.data(), size}, shares, count);
}

void HeadFilter::add_to(Bus& bus, const float* signal, Frame from, int count) {
  const BearingFilters& old = filters_at(old_bearing_, bus.kernels());
  const Shares shares = shares_from(static_cast<int>(from - begin_), frames_);
  convolve(old, filters_at(bearing_, bus.kernels()), shares.data(), signal, from, count, bus);
}

// Each step is done for all glides before the next, so that their chains of dependent operations
// overlap.
EARSHOT_VECTORIZED void HeadFilter::add_to(Bus& bus, const float* signal, Frame from, int count,
                                           const Bearings& bearings, int first) {
  const int glides = (count + dsp::kMaxRun - 1) / dsp::kMaxRun;
  std::array<const BearingFilters*, dsp::kMaxRuns + 1> filters;
  filters[0] = &filters_at(bearings.before(first), bus.kernels());
  std::array<dsp::Recipe, dsp::kMaxRuns> recipes;
  int made = 0;
  for (int i = 0; i < glides; ++i) {
    const Bearing bearing = bearings.after(first + i);
    filters[i + 1] = filters[i];
    if (bearing == bearings.before(first + i)) continue;
    hrtf_->prepare(bearing, hint_, bus.spare_filters(made), recipes[made]);
    filters[i + 1] = &bus.spare_filters(made++);
  }
  bus.kernels().make_filters(std::span(recipes).first(made));

  const bool whole = bearings.frames == dsp::kMaxRun;
  Shares partial;
  if (!whole) partial = shares_from(0, bearings.frames);
  for (int i = 0, done = 0; i < glides; ++i, done += dsp::kMaxRun) {
    convolve(*filters[i], *filters[i + 1], whole ? kWholeGlide.data() : partial.data(),
             signal + done, from + done, std::min(dsp::kMaxRun, count - done), bus);
  }
  for (int i = std::max(0, made - 2); i < made; ++i)
    std::swap(filters_[newest_ ^= 1], bus.spare_filters(i));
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
