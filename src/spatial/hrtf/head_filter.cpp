#include "spatial/hrtf/head_filter.h"

#include <algorithm>
#include <utility>

#include "dsp/crossfade.h"
#include "simd/vectorized.h"

namespace earshot::spatial {

HeadScratch::HeadScratch(const dsp::Kernels& its_kernels, std::pmr::memory_resource* memory)
    : kernels(its_kernels), spares(dsp::kMaxRuns, BlendedFilters(memory)) {}

HeadFilter::HeadFilter(const FittedHrtf& hrtf, const Vec3& direction,
                       std::pmr::memory_resource* memory)
    : hrtf_(&hrtf),
      past_(ring_frames(), memory),
      track_(direction),
      filters_{BlendedFilters(memory), BlendedFilters(memory)} {}

int HeadFilter::ring_frames() const { return hrtf_->designer().longest(); }

void HeadFilter::enter(const Incidences& incidences, int segment, Frame begin) {
  begin_ = begin;
  frames_ = incidences.frames;
  track_.enter(incidences, segment);
}

const BlendedFilters& HeadFilter::filters_at(const Incidence& incidence,
                                             const dsp::Kernels& kernels) {
  // `filters_` is a cache of two entries. A miss overwrites the older entry.
  if (filters_[newest_].incidence != incidence) newest_ ^= 1;
  if (filters_[newest_].incidence != incidence) {
    dsp::Recipe recipe;
    hrtf_->prepare(incidence, hint_, filters_[newest_], recipe);
    kernels.make_filters({&recipe, 1});
  }
  return filters_[newest_];
}

/// Filters one run with all four filters (early left and right, then late left and right), each
/// into its own channel of `out`. `shares` is the weight of `filters` against `old` at each frame.
void HeadFilter::convolve(const BlendedFilters& old, const BlendedFilters& filters,
                          const float* shares, const float* signal, int count, dsp::Planes out,
                          const dsp::Kernels& kernels) const {
  if (is_idle_) return;
  std::array<dsp::Convolution, 8> list;
  std::size_t size = 0;
  for (int row = 0; row < 4; ++row) {
    const std::ptrdiff_t offset = dsp::Recipe::offset(row, hrtf_->row_size());
    const float* old_taps = &old.taps[offset];
    const float* taps = &filters.taps[offset];
    const int old_delay = old.delays[row];
    const int delay = filters.delays[row];
    const int spacing = row < 2 ? 1 : hrtf_->designer().spacing();
    float* channel = out[kEarlyChannels + row];
    // A filter is `count` taps that begin after `delay` frames. One pass can run the old and the
    // new filter together, over the span that covers both. Each filter has Recipe::kMargin zeros on
    // either side, so the pass may read that far beyond a filter's own taps.
    const int span_delay = std::min(old_delay, delay);
    const int span_taps =
        std::max(old_delay + old.counts[row], delay + filters.counts[row]) - span_delay;
    if (span_taps <= std::min(old.counts[row], filters.counts[row]) + dsp::Recipe::kMargin) {
      list[size++] = {signal - span_delay,         channel,   old_taps - (old_delay - span_delay),
                      taps - (delay - span_delay), span_taps, spacing};
    } else {
      // The two filters differ too much in delay or length to share one pass over the signal, so
      // one pass fades the old filter out, and another fades the new one in.
      list[size++] = {signal - old_delay, channel,         old_taps,
                      hrtf_->zeros(),     old.counts[row], spacing};
      list[size++] = {signal - delay, channel, hrtf_->zeros(), taps, filters.counts[row], spacing};
    }
  }
  kernels.convolve({list.data(), size}, shares, count);
}

void HeadFilter::add_to(dsp::Planes out, const float* signal, Frame from, int count,
                        const dsp::Kernels& kernels) {
  const BlendedFilters& old = filters_at(track_.before(), kernels);
  const dsp::Shares shares = dsp::shares_from(static_cast<int>(from - begin_), frames_);
  convolve(old, filters_at(track_.after(), kernels), shares.data(), signal, count, out, kernels);
}

// The work has three steps: choose the filters, make them, and convolve. Each step is done for all
// segments before the next, so that the processor can overlap their chains of dependent operations.
void HeadFilter::add_to(dsp::Planes out, const float* signal, int count,
                        const Incidences& incidences, int first, HeadScratch& scratch) {
  simd::vectorized([&] {
    // Here each segment is one run. Only a segment that comes alone can be shorter than a full run.
    const int segments = (count + dsp::kMaxRun - 1) / dsp::kMaxRun;
    std::array<const BlendedFilters*, dsp::kMaxRuns + 1> filters;
    filters[0] = &filters_at(incidences.before(first), scratch.kernels);
    std::array<dsp::Recipe, dsp::kMaxRuns> recipes;
    int made = 0;
    for (int i = 0; i < segments; ++i) {
      const Incidence incidence = incidences.after(first + i);
      filters[i + 1] = filters[i];
      if (incidence == incidences.before(first + i)) continue;
      hrtf_->prepare(incidence, hint_, scratch.spares[made], recipes[made]);
      filters[i + 1] = &scratch.spares[made++];
    }
    scratch.kernels.make_filters(std::span(recipes).first(made));

    const bool whole = incidences.frames == dsp::kMaxRun;
    dsp::Shares partial;
    if (!whole) partial = dsp::shares_from(0, incidences.frames);
    for (int i = 0, done = 0; i < segments; ++i, done += dsp::kMaxRun) {
      convolve(*filters[i], *filters[i + 1], whole ? dsp::kWholeRun.data() : partial.data(),
               signal + done, std::min(dsp::kMaxRun, count - done), out.after(done),
               scratch.kernels);
    }
    // Keep the last two filters that were made, for the next call.
    for (int i = std::max(0, made - 2); i < made; ++i)
      std::swap(filters_[newest_ ^= 1], scratch.spares[i]);
  });
}

EarStage::EarStage(const FittedHrtf& hrtf) : designer_(&hrtf.designer()) {
  // Two lines for the early channels, and then two for the late ones.
  lines_.resize(2, dsp::DelayLine(static_cast<int>(designer_->common().size())));
  lines_.resize(4, dsp::DelayLine(static_cast<int>(designer_->smoother().size())));
}

void EarStage::apply(dsp::Planes bus, int count, const dsp::Kernels& kernels) {
  constexpr int kEars = 2;
  for (int from = 0; from < count; from += dsp::kMaxRun) {
    const int run = std::min(dsp::kMaxRun, count - from);
    // Each channel is filtered and added to the same ear's channel in the pair before it. The late
    // pair goes first, so it passes through the early pair's filter too.
    for (int channel = kBinauralChannels - 1; channel >= kEarlyChannels; --channel) {
      const std::vector<float>& taps =
          channel >= kLateChannels ? designer_->smoother() : designer_->common();
      float* newest = lines_[channel - kEarlyChannels].append(run);
      std::copy_n(bus[channel] + from, run, newest);
      const dsp::Convolution filter{
          newest, bus[channel - kEars] + from, taps.data(), taps.data(), std::ssize(taps), 1};
      kernels.convolve({&filter, 1}, /*shares=*/nullptr, run);
    }
  }
}

}  // namespace earshot::spatial
